namespace BcNotebooks;

/// <summary>The echo traces of shot records, as an experiment to fit.</summary>
internal sealed record TraceExperiment : IExperiment
{
    private readonly Sponge? _sponge;
    private readonly Axis _recordedTimes;
    private readonly double _period;

    /// <param name="echoes">The traces. Those that lie too far from the aperture, or come after 2T, are not used.</param>
    /// <param name="aperture">The part of the line whose sources are used.</param>
    /// <param name="observationTime">T.</param>
    /// <param name="findings">What is known about the records.</param>
    /// <param name="cancellation">Stops the work.</param>
    public TraceExperiment(EchoTraces echoes, Aperture aperture, double observationTime, IReadOnlyList<Finding> findings,
        CancellationToken cancellation)
    {
        (Aperture, ObservationTime, Findings) = (aperture, observationTime, findings);
        var (all, times) = (echoes.Records, echoes.Records.Times);
        var wavelet = new WaveletBand([.. all.Wavelet!], times);
        double end = Math.Min(times.End, 2 * observationTime + wavelet.Centre + wavelet.Period);
        (_recordedTimes, _period) = (times with { Count = (int)times.IndexOf(end) + 1 }, wavelet.Period);

        // A filter of half a period leaves about half the wavelet's frequency. Noise and faults of the reference weigh
        // least in the wavelet's own band, so the fit always goes up to that.
        Bands = BandsBetween(Math.Max(_period / 2, observationTime / 24), _period / 3, areAllNeeded: true);

        double spacing = RecordedTrace.SourceSpacing(all), reach = 3 * echoes.LineSpeed * observationTime;
        var used = all.Traces.Where(trace => Beyond(trace.Source) < spacing / 2 && Beyond(trace.Receiver) < reach).ToArray();
        Check.That(used.Length >= ShotWaves.HeldOutEvery,
            $"Only {used.Length} traces can be fitted. Record more, or widen the aperture ({Argument.ConvertedAperture}).");

        // A sponge returns the low frequencies most, so those must decide what it is like.
        var filter = FilterOf(band: 0) with { Integrations = echoes.Top == Top.Open ? 2 : 0 };
        (Echoes, _sponge) =
            ReferenceFit.Of(echoes with { Records = all.WithTraces(used) }, filter, WidthOf(band: 0), cancellation);

        double Beyond(double x1) => Math.Abs(x1 - aperture.Center) - aperture.HalfWidth;
    }

    public Aperture Aperture { get; }

    public double ObservationTime { get; }

    public double SurfaceSpeed => Echoes.LineSpeed;

    public IReadOnlyList<Finding> Findings { get; }

    public IReadOnlyList<FitBand> Bands { get; private init; }

    public IReadOnlyList<Gather> Gathers => Echoes.Records.Gathers;

    /// <summary>Whether the grids stay coarse, however small the misfit gets.</summary>
    public bool IsRough { get; init; }

    /// <summary>How often the filter integrates the traces.</summary>
    public int Integrations { get; init; }

    /// <summary>So many make the echoes' spectrum about level. The echo of a free top has differentiated them twice.</summary>
    public int MostIntegrations => Top == Top.Free ? 3 : 1;

    public Top Top => Echoes.Top;

    private EchoTraces Echoes { get; init; }

    /// <summary>The traces that a converted survey has kept.</summary>
    public static TraceExperiment Of(Survey survey, CancellationToken cancellation) => new(
        survey.Conversion!.Echoes!.Get(cancellation), survey.Aperture, survey.ObservationTime, survey.FindingList, cancellation);

    /// <summary>The same traces with the most weight on their lowest frequencies.</summary>
    public TraceExperiment InLowestBands() => this with
    {
        Integrations = MostIntegrations,
        Bands = BandsBetween(Math.Max(_period, ObservationTime / 16), ObservationTime / 16, areAllNeeded: false),
    };

    /// <summary>
    /// With the line on it, a rigid top gives the direct wave of a perfectly open one, only twice as loud. So just the
    /// echoes tell the two apart. This is the experiment under the other of them; null if there is no such doubt.
    /// </summary>
    public TraceExperiment? UnderLookalikeTop()
    {
        var records = Echoes.Records;
        bool isOnTop = records.SourceDepth + records.ReceiverDepth < 0.05 * _period * SurfaceSpeed;
        if (Top == Top.Free || !isOnTop || _sponge is not null) return null;
        var (other, gain) = Top == Top.Open ? (Top.Rigid, 0.5) : (Top.Open, 2);
        return this with { Echoes = Echoes.WithWavelet(gain * records.Wavelet!) with { Top = other } };
    }

    /// <summary>
    /// The direct wave is far stronger than the echoes, and feels any change near the line. If the first arrivals are those
    /// of a uniform medium, there is none to find, so the model is held there and set free over a wavelength.
    /// </summary>
    public double FreedomAt(double x2)
    {
        const double ClearlyUneven = 0.03;
        double wavelengths = (-x2 - Echoes.Records.SourceDepth) / (_period * SurfaceSpeed);
        return double.Lerp(Ramp.At(wavelengths), 1, Math.Min(1, Echoes.Unevenness / ClearlyUneven));
    }

    /// <summary>
    /// The misfit is relative to the echoes, whose phase turns by ten radians or more on their way, so it stands for a
    /// far smaller error. But the echoes of the bottom are faint, and whatever is left unexplained can drown them.
    /// </summary>
    public ErrorScales ErrorScalesFor(double unexplained) =>
        new(Everywhere: unexplained / 10, AtBottom: 0.05 + 6 * unexplained, PerChange: 0.2);

    public IEnumerable<double[]> Fingerprint()
    {
        var records = Echoes.Records;
        yield return [(int)Echoes.Top, SurfaceSpeed, records.SourceDepth, records.ReceiverDepth, records.Times.Step];
        yield return [.. records.Wavelet!];
        foreach (var trace in records.Traces) yield return [trace.Source, trace.Receiver, .. trace.Values()];
    }

    public GridPlan Plan(StagePlan stage, Medium model, double slow, CancellationToken cancellation)
    {
        var (records, width) = (Echoes.Records, WidthOf(stage.Band));
        double cell = slow * width / CellsPerWidth(IsRough ? 1 : stage.Unexplained);

        // A wave must come back to the line, so the walls need be only half the record away.
        double from = Gathers.Min(gather => Math.Min(gather.Source, gather.Receivers[0]));
        double to = Gathers.Max(gather => Math.Max(gather.Source, gather.Receivers[^1]));
        double reach = 1.1 * stage.Part * _recordedTimes.End / 2;
        var box = Box.Around(model, new(from - cell, to + cell), Aperture.Center, reach, cell, ActiveRegion.Tile,
            Math.Max(records.SourceDepth, records.ReceiverDepth), cancellation);
        if (Echoes.Top == Top.Open) box = box.Opened(Math.Min(box.FastestOnTop * reach, _sponge?.End ?? double.MaxValue));

        double timeStep = GridPlan.LongestStep(cell, stage.RoomToSpeedUp * box.Fastest);
        double steps = stage.Steps(_recordedTimes.End, Bands[stage.Band].FilterWidth, timeStep);
        int waves = Mixture.CountFor(records);
        string cure = $"Use a shorter time ({Argument.ConvertedTime}) or a narrower aperture ({Argument.ConvertedAperture})";
        return new(box, timeStep, steps, 2 * waves, WaveMemory.ValuesKept(box, waves, steps * timeStep, width), cure);
    }

    public IWaveSet Waves(StagePlan stage, GridPlan grid, double slow, CancellationToken cancellation)
    {
        double smoothing = SurfaceSpeed * WidthOf(stage.Band) / 2;
        return Waves(Mixture.Draw(Echoes.Records, smoothing, seed: stage.Number), stage, grid, cancellation);
    }

    public ShotWaves Waves(Mixture[] mixtures, StagePlan stage, GridPlan grid, CancellationToken cancellation)
    {
        // Echoes are derivatives of the wavelet, and so a little sharper than it is.
        var band = new Band(_recordedTimes, grid.Steps, FilterOf(stage.Band), 0.8 * WidthOf(stage.Band));
        return new(Echoes, mixtures, grid.Box, _sponge, band, cancellation);
    }

    /// <summary>
    /// So many that the solver's error, which falls as the fourth power of the cell, is a quarter of the misfit that is left.
    /// </summary>
    /// <remarks>That error was measured as 2 % with 3.3 cells. More than the upper bound only costs time.</remarks>
    private static double CellsPerWidth(double misfit) => Math.Clamp(3.3 * Math.Pow(0.02 / (misfit / 4), 0.25), 2.4, 4.8);

    /// <summary>Two or more bands, down to the first filter that is narrow enough.</summary>
    private List<FitBand> BandsBetween(double widest, double narrowEnough, bool areAllNeeded)
    {
        // With a wider filter than T / 12, the first part of the record would hold no echo yet.
        List<FitBand> bands = [new(Math.Min(widest, ObservationTime / 12), SolverError: 0.003, IsNeeded: true)];
        do bands.Add(new(bands[^1].FilterWidth / 1.6, SolverError: 0.03, areAllNeeded));
        while (bands[^1].FilterWidth > narrowEnough);
        return bands;
    }

    private BandFilter FilterOf(int band) => new(Bands[band].FilterWidth, BandFilter.CornerFor(ObservationTime), Integrations);

    /// <summary>The width of the filtered wavelet. That of a Ricker wavelet's Gaussian is a quarter of its period.</summary>
    private double WidthOf(int band) => double.Hypot(Bands[band].FilterWidth, _period / 4);
}
