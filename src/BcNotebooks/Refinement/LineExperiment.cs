namespace BcNotebooks;

/// <summary>The echo traces of a line of sources and receivers, as an experiment to fit.</summary>
internal sealed record LineExperiment : TraceExperiment
{
    /// <summary>Receivers count up to this many times T from the aperture, at the speed of the line.</summary>
    /// <remarks>That is generous: in the 2T that are fitted, only a wave through a faster medium gets so far.</remarks>
    private const double FarthestReceiver = 3;

    /// <param name="echoes">The traces. Those too far from the aperture, and times after 2T, are not used.</param>
    /// <param name="aperture">The part of the line whose sources are used.</param>
    /// <param name="observationTime">The paper's T.</param>
    /// <param name="findings">What is known about the records.</param>
    /// <param name="cancellation">Stops the work.</param>
    public LineExperiment(EchoTraces echoes, Aperture aperture, double observationTime, IReadOnlyList<Finding> findings,
        CancellationToken cancellation)
        : base(echoes, aperture, observationTime, longestPath: 2 * observationTime, findings)
    {
        // A filter of half a period leaves about half the wavelet's frequency. Noise and faults of the reference weigh
        // least in the wavelet's own band, so the fit always goes up to that.
        Bands = BandsFrom(Math.Max(Period, WidestFilter) / 2, FilterOfOwnBand, areAllNeeded: true);

        double spacing = RecordedTrace.SourceSpacing(echoes.Records);
        double reach = FarthestReceiver * echoes.LineSpeed * observationTime;
        RecordedTrace[] used = [.. echoes.Records.Traces
            .Where(trace => BeyondAperture(trace.Source) < spacing / 2 && BeyondAperture(trace.Receiver) < reach)];
        Check.That(used.Length >= IWaveSet.HeldOutEvery, $"Only {used.Length} traces can be fitted. " +
            $"Record more, or widen the aperture ({Argument.ConvertedAperture}).");

        // A sponge returns the low frequencies most, so those must decide what it is like.
        var filter = FilterOf(band: 0) with { Integrations = echoes.Top == Top.Open ? 2 : 0 };
        var usedEchoes = echoes with { Records = echoes.Records.WithTraces(used) };
        (Echoes, Sponge) = ReferenceFit.Of(usedEchoes, filter, PulseWidth(band: 0), cancellation);

        double BeyondAperture(double x1) => Math.Abs(x1 - aperture.Center) - aperture.HalfWidth;
    }

    /// <summary>The mirror images in a free top differentiate the echoes twice more than other tops do.</summary>
    public override int MostIntegrations => Top == Top.Free ? 3 : 1;

    public override int StepsOfBriefFit => 20;

    public override string NameOfConstantStart => "the speed at the line";

    protected override double MostCellsPerWidth => 4.8;

    protected override string CureIfTooLarge =>
        $"Use a shorter time ({Argument.ConvertedTime}) or a narrower aperture ({Argument.ConvertedAperture})";

    private double Wavelength => Period * SurfaceSpeed;

    private double WidestFilter => FitBand.WidestFilter(ObservationTime);

    public override TraceExperiment InLowestBands()
    {
        // These bands reach down to a filter of this part of T, which was chosen by trial.
        const double NarrowFilter = 1.0 / 16;
        double narrowEnough = NarrowFilter * ObservationTime;
        var bands = BandsFrom(Math.Max(Period, narrowEnough), narrowEnough, areAllNeeded: false);
        return this with { Integrations = MostIntegrations, Bands = bands };
    }

    /// <summary>
    /// With the line on it, a rigid top gives the direct wave of a perfectly open one, only twice as loud. So just the
    /// echoes tell the two apart.
    /// </summary>
    public override TraceExperiment? UnderLookalikeTop()
    {
        // Depths that add up to less than this part of a wavelength hardly delay the reflection from the top.
        const double NegligibleDepth = 0.05;
        var records = Echoes.Records;
        bool isOnTop = records.SourceDepth + records.ReceiverDepth < NegligibleDepth * Wavelength;
        if (Top == Top.Free || !isOnTop || Sponge is not null) return null;
        var (other, gain) = Top == Top.Open ? (Top.Rigid, 0.5) : (Top.Open, 2);
        return this with { Echoes = Echoes.WithWavelet(gain * records.Wavelet!) with { Top = other } };
    }

    /// <summary>The model is held at the sources, and set free over the first wavelength below them.</summary>
    public override double MaskAt(double x1, double x2) => Mask((-x2 - Echoes.Records.SourceDepth) / Wavelength);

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

    private List<FitBand> BandsFrom(double widest, double narrowEnough, bool areAllNeeded) =>
        BandsBetween(Math.Min(widest, WidestFilter), narrowEnough, areAllNeeded);
}
