namespace BcNotebooks;

/// <summary>The echo traces of shot records, as an experiment to fit. A line and a ring add their geometry.</summary>
internal abstract record TraceExperiment : IExperiment
{
    /// <summary>The misfits that are put down to our solver, in the lowest band and in the others.</summary>
    protected const double SolverErrorInLowBand = 0.003, SolverErrorInHighBand = 0.03;

    /// <param name="echoes">The traces.</param>
    /// <param name="aperture">The part of the boundary whose sources are used.</param>
    /// <param name="observationTime">The paper's T.</param>
    /// <param name="longestPath">The travel time after which nothing is fitted.</param>
    /// <param name="findings">What is known about the records.</param>
    protected TraceExperiment(EchoTraces echoes, Aperture aperture, double observationTime, double longestPath,
        IReadOnlyList<Finding> findings)
    {
        (Echoes, Aperture, ObservationTime, Findings) = (echoes, aperture, observationTime, findings);
        var times = echoes.Records.Times;
        var wavelet = new WaveletBand([.. echoes.Records.Wavelet!], times);
        double end = Math.Min(times.End, longestPath + wavelet.Centre + wavelet.Period);
        FittedTimes = times with { Count = (int)times.IndexOf(end) + 1 };
        Period = wavelet.Period;
    }

    public Aperture Aperture { get; }

    public Bath? Bath => Echoes.Bath;

    public double ObservationTime { get; }

    public double SurfaceSpeed => Echoes.LineSpeed;

    public IReadOnlyList<Finding> Findings { get; }

    public IReadOnlyList<FitBand> Bands { get; protected init; } = [];

    public IReadOnlyList<Gather> Gathers => Echoes.Records.Gathers;

    public Top Top => Echoes.Top;

    /// <summary>Whether the grids stay coarse, however small the misfit gets. That keeps a brief fit quick.</summary>
    public bool KeepsGridsCoarse { get; init; }

    /// <summary>How often the filter integrates the traces.</summary>
    public int Integrations { get; init; }

    /// <summary>The number of integrations that makes the spectrum of the echoes about level.</summary>
    public abstract int MostIntegrations { get; }

    /// <summary>The steps of a brief fit after its windowed stages. The number was chosen by trial.</summary>
    public abstract int StepsOfBriefFit { get; }

    /// <summary>What a message calls the constant speed from which a fit can start.</summary>
    public abstract string NameOfConstantStart { get; }

    protected EchoTraces Echoes { get; init; }

    /// <summary>The layer that damps the waves above a line, if there is one.</summary>
    protected Sponge? Sponge { get; init; }

    /// <summary>The period of the wavelet.</summary>
    protected double Period { get; }

    /// <summary>The width of a filter that is narrow enough to pass the wavelet's own band.</summary>
    protected double FilterOfOwnBand => Period / 3;

    /// <summary>The advice to a user whose fit exceeds the limits.</summary>
    protected abstract string CureIfTooLarge { get; }

    /// <summary>The cells per pulse width beyond which a finer grid only costs time. Found by trial.</summary>
    protected abstract double MostCellsPerWidth { get; }

    private Axis FittedTimes { get; }

    /// <summary>The traces that a converted survey has kept.</summary>
    public static TraceExperiment Of(Survey survey, CancellationToken cancellation)
    {
        var echoes = survey.Conversion!.Echoes!.Get(cancellation);
        return echoes.Bath is null
            ? new LineExperiment(echoes, survey.Aperture, survey.ObservationTime, survey.FindingList, cancellation)
            : new RingExperiment(echoes, survey.FindingList);
    }

    /// <summary>The same traces with the most weight on their lowest frequencies.</summary>
    public virtual TraceExperiment InLowestBands() => this;

    /// <summary>The same traces in a single band, which keeps nearly all of the wavelet's.</summary>
    public TraceExperiment InWholeBand() =>
        this with { Bands = [Bands[^1] with { FilterWidth = FilterOfOwnBand / 2, IsNeeded = true, Rounds = 2 }] };

    /// <summary>The experiment under another top that gives the same direct wave; null if there is none.</summary>
    public virtual TraceExperiment? UnderLookalikeTop() => null;

    public abstract double MaskAt(double x1, double x2);

    public abstract ErrorScales ErrorScalesFor(double unexplained);

    public IEnumerable<double[]> Fingerprint()
    {
        var records = Echoes.Records;
        yield return [(int)Top, SurfaceSpeed, records.SourceDepth, records.ReceiverDepth, records.Times.Step];
        yield return [.. records.Wavelet!, .. Bath?.ToArray() ?? []];
        foreach (var trace in records.Traces) yield return [trace.Source, trace.Receiver, .. trace.Values()];
    }

    public GridPlan Plan(StagePlan stage, Medium model, double slowSpeed, CancellationToken cancellation)
    {
        double pulseWidth = PulseWidth(stage.Band);
        double cell = slowSpeed * pulseWidth / CellsPerWidth(KeepsGridsCoarse ? 1 : stage.Unexplained);

        // A wave must come back to the receivers, so the walls need be only half the window away.
        var box = BoxFor(model, cell, StagePlan.WallMargin * stage.Part * FittedTimes.End / 2, cancellation);
        int waves = Supershot.CountFor(Echoes.Records);
        return stage.Grid(box, cell, waves, FittedTimes.End, Bands[stage.Band].FilterWidth, pulseWidth, CureIfTooLarge);
    }

    public IWaveSet Waves(StagePlan stage, GridPlan grid, double slowSpeed, CancellationToken cancellation)
    {
        double smoothing = SurfaceSpeed * PulseWidth(stage.Band) / 2;
        return Waves(Supershot.Draw(Echoes.Records, smoothing, seed: stage.Number), stage, grid, cancellation);
    }

    public ShotWaves Waves(Supershot[] shots, StagePlan stage, GridPlan grid, CancellationToken cancellation)
    {
        // Echoes are derivatives of the wavelet, and so a little sharper than it is.
        const double Sharpening = 0.8;
        double echoWidth = Sharpening * PulseWidth(stage.Band);
        var filter = new ResamplingFilter(FittedTimes, grid.Steps, FilterOf(stage.Band), echoWidth);
        return new(Echoes, shots, grid.Box, Sponge, filter, cancellation);
    }

    /// <summary>A box whose walls lie further from every source and receiver than waves travel in this time.</summary>
    protected abstract Box BoxFor(Medium model, double cell, double time, CancellationToken cancellation);

    /// <summary>Two or more bands, from the widest filter down to the first that is narrow enough.</summary>
    protected static List<FitBand> BandsBetween(double widest, double narrowEnough, bool areAllNeeded)
    {
        // The ratio of the frequencies of successive bands was chosen by trial.
        const double Ratio = 1.6;
        List<FitBand> bands = [new(widest, SolverErrorInLowBand, IsNeeded: true)];
        do bands.Add(new(bands[^1].FilterWidth / Ratio, SolverErrorInHighBand, areAllNeeded));
        while (bands[^1].FilterWidth > narrowEnough);
        return bands;
    }

    /// <summary>The mask at a distance from the sources. It rises from 0 at the distance 0 to 1 at 1.</summary>
    /// <remarks>
    /// The direct wave is far stronger than the echoes, and feels any change near the sources. If the first arrivals
    /// are those of a uniform medium, there is none to find, so the model is held there. Uneven ones set it free.
    /// </remarks>
    protected double Mask(double distance)
    {
        // From this unevenness on, which was chosen by trial, the model is free right up to the sources.
        const double ClearlyUneven = 0.03;
        return double.Lerp(Ramp.At(distance), 1, Math.Min(1, Echoes.Unevenness / ClearlyUneven));
    }

    protected BandFilter FilterOf(int band) => BandFilter.For(ObservationTime, Bands[band].FilterWidth, Integrations);

    /// <summary>The width of the filtered wavelet. A Ricker wavelet's own is about a quarter of its period.</summary>
    protected double PulseWidth(int band) => double.Hypot(Bands[band].FilterWidth, Period / 4);

    /// <summary>The cells per pulse width that make the solver's error small beside the misfit that is left.</summary>
    private double CellsPerWidth(double misfit)
    {
        // The solver's error was measured on one grid, and falls as the fourth power of the cell.
        const double MeasuredError = 0.02, MeasuredCells = 3.3, Order = 4, PartOfMisfit = 0.25;
        double cells = MeasuredCells * Math.Pow(MeasuredError / (PartOfMisfit * misfit), 1 / Order);
        return Math.Clamp(cells, StagePlan.LeastCellsPerWidth, MostCellsPerWidth);
    }
}
