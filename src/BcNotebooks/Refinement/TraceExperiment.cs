namespace BcNotebooks;

/// <summary>The echo traces of shot records, as an experiment to fit. A line and a ring each add their own geometry.</summary>
internal abstract record TraceExperiment : IExperiment
{
    /// <summary>From this unevenness of the first arrivals on, the model is free right up to the sources.</summary>
    protected const double ClearlyUneven = 0.03;

    /// <param name="echoes">The traces.</param>
    /// <param name="aperture">The part of the boundary whose sources are used.</param>
    /// <param name="observationTime">T.</param>
    /// <param name="longestPath">The travel time after which nothing is fitted.</param>
    /// <param name="findings">What is known about the records.</param>
    protected TraceExperiment(
        EchoTraces echoes, Aperture aperture, double observationTime, double longestPath, IReadOnlyList<Finding> findings)
    {
        (Echoes, Aperture, ObservationTime, Findings) = (echoes, aperture, observationTime, findings);
        var times = echoes.Records.Times;
        var wavelet = new WaveletBand([.. echoes.Records.Wavelet!], times);
        double end = Math.Min(times.End, longestPath + wavelet.Centre + wavelet.Period);
        (FittedTimes, Period) = (times with { Count = (int)times.IndexOf(end) + 1 }, wavelet.Period);
    }

    public Aperture Aperture { get; }

    public Bath? Bath => Echoes.Bath;

    public double ObservationTime { get; }

    public double SurfaceSpeed => Echoes.LineSpeed;

    public IReadOnlyList<Finding> Findings { get; }

    public IReadOnlyList<FitBand> Bands { get; protected init; } = [];

    public IReadOnlyList<Gather> Gathers => Echoes.Records.Gathers;

    /// <summary>Whether the grids stay coarse, however small the misfit gets.</summary>
    public bool IsRough { get; init; }

    /// <summary>How often the filter integrates the traces.</summary>
    public int Integrations { get; init; }

    /// <summary>So many make the echoes' spectrum about level.</summary>
    public abstract int MostIntegrations { get; }

    /// <summary>A brief fit ends after the opening stages and so many further steps.</summary>
    public abstract int StepsOfBriefFit { get; }

    /// <summary>What a sentence calls the constant speed from which a fit can start.</summary>
    public abstract string ConstantStart { get; }

    public Top Top => Echoes.Top;

    protected EchoTraces Echoes { get; init; }

    protected abstract string CureIfTooLarge { get; }

    /// <summary>The cells to the width of the filtered wavelet, beyond which a finer grid only costs time.</summary>
    protected abstract double MostCellsPerWidth { get; }

    protected Axis FittedTimes { get; }

    /// <summary>The period of the wavelet.</summary>
    protected double Period { get; }

    /// <summary>What damps the waves above a line, if anything does.</summary>
    protected Sponge? Sponge { get; init; }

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

    /// <summary>The same traces in one band, which keeps nearly all of the wavelet's.</summary>
    public TraceExperiment InWholeBand() =>
        this with { Bands = [Bands[^1] with { FilterWidth = Period / 6, IsNeeded = true, Rounds = 2 }] };

    /// <summary>The experiment under another top that gives the same direct wave; null if there is no such doubt.</summary>
    public virtual TraceExperiment? UnderLookalikeTop() => null;

    public abstract double FreedomAt(double x1, double x2);

    public abstract ErrorScales ErrorScalesFor(double unexplained);

    public IEnumerable<double[]> Fingerprint()
    {
        var records = Echoes.Records;
        yield return [(int)Echoes.Top, SurfaceSpeed, records.SourceDepth, records.ReceiverDepth, records.Times.Step];
        yield return [.. records.Wavelet!, .. Bath?.ToArray() ?? []];
        foreach (var trace in records.Traces) yield return [trace.Source, trace.Receiver, .. trace.Values()];
    }

    public GridPlan Plan(StagePlan stage, Medium model, double slow, CancellationToken cancellation)
    {
        double width = WidthOf(stage.Band), cell = slow * width / CellsPerWidth(IsRough ? 1 : stage.Unexplained);

        // A wave must come back to the receivers, so the walls need be only half the record away.
        var box = BoxFor(model, cell, time: 1.1 * stage.Part * FittedTimes.End / 2, cancellation);
        double timeStep = GridPlan.LongestStep(cell, stage.RoomToSpeedUp * box.Fastest);
        double steps = stage.Steps(FittedTimes.End, Bands[stage.Band].FilterWidth, timeStep);
        int waves = Mixture.CountFor(Echoes.Records);
        return new(box, timeStep, steps, 2 * waves, WaveMemory.ValuesKept(box, waves, steps * timeStep, width), CureIfTooLarge);
    }

    public IWaveSet Waves(StagePlan stage, GridPlan grid, double slow, CancellationToken cancellation)
    {
        double smoothing = SurfaceSpeed * WidthOf(stage.Band) / 2;
        return Waves(Mixture.Draw(Echoes.Records, smoothing, seed: stage.Number), stage, grid, cancellation);
    }

    public ShotWaves Waves(Mixture[] mixtures, StagePlan stage, GridPlan grid, CancellationToken cancellation)
    {
        // Echoes are derivatives of the wavelet, and so a little sharper than it is.
        var band = new Band(FittedTimes, grid.Steps, FilterOf(stage.Band), 0.8 * WidthOf(stage.Band));
        return new(Echoes, mixtures, grid.Box, Sponge, band, cancellation);
    }

    /// <summary>A box whose walls lie further from every source and receiver than waves travel in this time.</summary>
    protected abstract Box BoxFor(Medium model, double cell, double time, CancellationToken cancellation);

    /// <summary>Two or more bands, down to the first filter that is narrow enough.</summary>
    protected static List<FitBand> BandsBetween(double widest, double narrowEnough, bool areAllNeeded)
    {
        List<FitBand> bands = [new(widest, SolverError: 0.003, IsNeeded: true)];
        do bands.Add(new(bands[^1].FilterWidth / 1.6, SolverError: 0.03, areAllNeeded));
        while (bands[^1].FilterWidth > narrowEnough);
        return bands;
    }

    protected BandFilter FilterOf(int band) => new(Bands[band].FilterWidth, BandFilter.CornerFor(ObservationTime), Integrations);

    /// <summary>The width of the filtered wavelet. That of a Ricker wavelet's Gaussian is a quarter of its period.</summary>
    protected double WidthOf(int band) => double.Hypot(Bands[band].FilterWidth, Period / 4);

    /// <summary>
    /// So many that the solver's error, which falls as the fourth power of the cell, is a quarter of the misfit that is left.
    /// </summary>
    /// <remarks>That error was measured as 2 % with 3.3 cells.</remarks>
    private double CellsPerWidth(double misfit) => Math.Clamp(3.3 * Math.Pow(0.02 / (misfit / 4), 0.25), 2.4, MostCellsPerWidth);
}
