namespace BcNotebooks;

/// <summary>The echo traces of a line of sources and receivers, as an experiment to fit.</summary>
internal sealed record LineExperiment : TraceExperiment
{
    /// <param name="echoes">The traces. Those that lie too far from the aperture, or come after 2T, are not used.</param>
    /// <param name="aperture">The part of the line whose sources are used.</param>
    /// <param name="observationTime">T.</param>
    /// <param name="findings">What is known about the records.</param>
    /// <param name="cancellation">Stops the work.</param>
    public LineExperiment(EchoTraces echoes, Aperture aperture, double observationTime, IReadOnlyList<Finding> findings,
        CancellationToken cancellation)
        : base(echoes, aperture, observationTime, longestPath: 2 * observationTime, findings)
    {
        // A filter of half a period leaves about half the wavelet's frequency. Noise and faults of the reference weigh
        // least in the wavelet's own band, so the fit always goes up to that.
        Bands = BandsFrom(Math.Max(Period / 2, observationTime / 24), Period / 3, areAllNeeded: true);

        var all = echoes.Records;
        double spacing = RecordedTrace.SourceSpacing(all), reach = 3 * echoes.LineSpeed * observationTime;
        var used = all.Traces.Where(trace => Beyond(trace.Source) < spacing / 2 && Beyond(trace.Receiver) < reach).ToArray();
        Check.That(used.Length >= ShotWaves.HeldOutEvery,
            $"Only {used.Length} traces can be fitted. Record more, or widen the aperture ({Argument.ConvertedAperture}).");

        // A sponge returns the low frequencies most, so those must decide what it is like.
        var filter = FilterOf(band: 0) with { Integrations = echoes.Top == Top.Open ? 2 : 0 };
        (Echoes, Sponge) =
            ReferenceFit.Of(echoes with { Records = all.WithTraces(used) }, filter, WidthOf(band: 0), cancellation);

        double Beyond(double x1) => Math.Abs(x1 - aperture.Center) - aperture.HalfWidth;
    }

    /// <summary>The echo of a free top has differentiated the echoes twice.</summary>
    public override int MostIntegrations => Top == Top.Free ? 3 : 1;

    public override int StepsOfBriefFit => 20;

    public override string ConstantStart => "the speed at the line";

    protected override double MostCellsPerWidth => 4.8;

    protected override string CureIfTooLarge =>
        $"Use a shorter time ({Argument.ConvertedTime}) or a narrower aperture ({Argument.ConvertedAperture})";

    public override TraceExperiment InLowestBands() => this with
    {
        Integrations = MostIntegrations,
        Bands = BandsFrom(Math.Max(Period, ObservationTime / 16), ObservationTime / 16, areAllNeeded: false),
    };

    /// <summary>
    /// With the line on it, a rigid top gives the direct wave of a perfectly open one, only twice as loud. So just the
    /// echoes tell the two apart.
    /// </summary>
    public override TraceExperiment? UnderLookalikeTop()
    {
        var records = Echoes.Records;
        bool isOnTop = records.SourceDepth + records.ReceiverDepth < 0.05 * Period * SurfaceSpeed;
        if (Top == Top.Free || !isOnTop || Sponge is not null) return null;
        var (other, gain) = Top == Top.Open ? (Top.Rigid, 0.5) : (Top.Open, 2);
        return this with { Echoes = Echoes.WithWavelet(gain * records.Wavelet!) with { Top = other } };
    }

    /// <summary>
    /// The direct wave is far stronger than the echoes, and feels any change near the line. If the first arrivals are those
    /// of a uniform medium, there is none to find, so the model is held there and set free over a wavelength.
    /// </summary>
    public override double FreedomAt(double x1, double x2)
    {
        double wavelengths = (-x2 - Echoes.Records.SourceDepth) / (Period * SurfaceSpeed);
        return double.Lerp(Ramp.At(wavelengths), 1, Math.Min(1, Echoes.Unevenness / ClearlyUneven));
    }

    /// <summary>
    /// The misfit is relative to the echoes, whose phase turns by ten radians or more on their way, so it stands for a
    /// far smaller error. But the echoes of the bottom are faint, and whatever is left unexplained can drown them.
    /// </summary>
    public override ErrorScales ErrorScalesFor(double unexplained) =>
        new(Everywhere: unexplained / 10, AtBottom: 0.05 + 6 * unexplained, PerChange: 0.2);

    protected override Box BoxFor(Medium model, double cell, double time, CancellationToken cancellation)
    {
        double from = Gathers.Min(gather => Math.Min(gather.Source, gather.Receivers[0]));
        double to = Gathers.Max(gather => Math.Max(gather.Source, gather.Receivers[^1]));
        double depth = Math.Max(Echoes.Records.SourceDepth, Echoes.Records.ReceiverDepth);
        var line = new Aperture(from - cell, to + cell);
        var box = Box.Around(model, line, Aperture.Center, time, cell, ActiveRegion.Tile, depth, cancellation);
        return Top == Top.Open ? box.Opened(Math.Min(box.FastestOnTop * time, Sponge?.End ?? double.MaxValue)) : box;
    }

    /// <summary>With a wider filter than T / 12, the first part of the record would hold no echo yet.</summary>
    private List<FitBand> BandsFrom(double widest, double narrowEnough, bool areAllNeeded) =>
        BandsBetween(Math.Min(widest, ObservationTime / 12), narrowEnough, areAllNeeded);
}
