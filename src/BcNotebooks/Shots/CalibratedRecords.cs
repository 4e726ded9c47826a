namespace BcNotebooks;

/// <summary>
/// Shot records with their faulty traces mended, their gains evened out, and their direct wave and noise known. Both
/// the conversion and a fit of the traces begin here.
/// </summary>
internal sealed class CalibratedRecords
{
    private readonly bool _isDirectWaveGiven;

    public CalibratedRecords(ShotRecords given, Top top, ConversionOptions options)
    {
        ShotChecks.Usable(given, top);
        LineDepth = LineDepthOf(given, top);
        var records = FaultyTraces.Repaired(StrayTraces.LeftOut(Raised(given)), options.Skip);
        ShotChecks.HasLiveTraces(records);
        var fit = FitOf(records, top, options);

        _isDirectWaveGiven = options.LineSpeed is not null || options.Gain is not null;
        Noise = new(records, fit);
        var gains = new Gains(records, fit, Noise.Density);
        bool mends = !options.Skip.HasFlag(Repairs.Gain);
        Records = mends ? gains.Balanced(records) : records;
        Fit = mends ? fit.WithRecordsLouderBy(gains.OfWhole) : fit;
        Findings = [.. ConversionFindings.OfRecords(Records, Fit, Noise), .. ConversionFindings.OfGains(gains, mends)];
        if (LineDepth > 0)
            Findings = [.. Findings, ConversionFindings.OfDeepLine(LineDepth)];
    }

    public ShotRecords Records { get; }

    /// <summary>The depth in the given records that is 0 in <see cref="Records"/>.</summary>
    public double LineDepth { get; }

    public LineFit Fit { get; }

    public RecordNoise Noise { get; }

    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>Whether the closed form explains the first arrivals as well as a fine solver gives them.</summary>
    private bool IsClosedFormExact => Fit.Direct.Misfit < LineFit.Tolerance / 10;

    /// <summary>Takes the direct wave out of every trace for which it is known.</summary>
    public EchoTraces EchoTraces(CancellationToken cancellation)
    {
        var (splitter, direct) = (new TraceSplitter(Records, Fit), Fit.Direct);
        double measured = Records.Reference?.Traces.Max(trace => trace.Distance) ?? double.PositiveInfinity;

        // Beyond the reference only the closed form is left. That will not do under a sponge, or for a coarse solver.
        bool knowsAll = IsClosedFormExact && direct.Top != Top.Open;
        var known = Records.WithTraces(Records.Traces.Where(trace =>
            knowsAll || trace.Distance <= 1.001 * measured || trace.Distance > direct.Speed * Records.Times.End));

        var gathers = Work.Map(known.Gathers.Count, shot => EchoesOf(known.Gathers[shot], splitter), cancellation);
        var times = splitter.Times with { Start = 0 };
        var echoes = new ShotRecords(gathers, times, splitter.Sent, Records.SourceDepth, Records.ReceiverDepth);
        double power = Math.Pow(Records.Rms() / direct.Gain, 2) * Records.Times.Step;
        return new(echoes, direct.Top, direct.Speed, Fit.Unevenness, power, Noise.Density)
        {
            Reference = Records.Reference is null ? null : ReferenceGather(splitter, measured),
            DirectWaveMisfit = _isDirectWaveGiven ? 0 : direct.Misfit,
        };
    }

    /// <summary>
    /// An open top is no place, so the boundary follows a deep line down. It stays half a spacing above the line, where the
    /// waves of single sources have merged.
    /// </summary>
    public static double LineDepthOf(ShotRecords records, Top top)
    {
        double depth = Math.Min(records.SourceDepth, records.ReceiverDepth), spacing = RecordedTrace.ReceiverSpacing(records);
        return top == Top.Open && depth > spacing ? depth - spacing / 2 : 0;
    }

    private ShotRecords Raised(ShotRecords records) => LineDepth == 0 ? records : records
        .WithDepths([records.DepthReadings[0].RaisedBy(LineDepth)])
        .WithReference(records.Reference is { } reference ? Raised(reference) : null);

    /// <summary>A late start spoils every check of the direct wave, so it is named in place of what they find.</summary>
    private static LineFit FitOf(ShotRecords records, Top top, ConversionOptions options)
    {
        try
        {
            var fit = new LineFit(records, top, options);
            ShotChecks.DirectWaveKnown(records, fit);
            return fit;
        }
        catch (InputException refusal) when (ShotChecks.LateStart(records) is { } cause)
        {
            throw new InputException(cause, refusal);
        }
    }

    /// <summary>Traces half a wavelength apart. Beyond half the longest offset, the sides of a solver's box are heard.</summary>
    private Gather ReferenceGather(TraceSplitter splitter, double longest)
    {
        const int MostTraces = 20;
        double spacing = Fit.Direct.Speed * Fit.Wavelet.Period / 2;
        double[] distances = new Axis(spacing, spacing, Math.Clamp((int)(longest / 2 / spacing), 2, MostTraces)).ToArray();
        return new(0, distances, splitter.DirectWaves(distances));
    }

    private Gather EchoesOf(Gather gather, TraceSplitter splitter)
    {
        RecordedTrace[] traces = [.. RecordedTrace.Of(gather)];
        double[][] echoes = splitter.Echoes(traces);
        double period = Fit.Wavelet.Period, waveletOver = Fit.WaveletCentre + 1.5 * period;
        double[] mute = Array.ConvertAll(splitter.Times.ToArray(), time => Ramp.At((time - waveletOver) / (period / 2)));
        foreach (var (trace, echo) in traces.Zip(echoes))
            if (NeedsMuting(trace, splitter.HasMeasuredDirectWaveOf(trace))) Simd.Multiply(echo, mute);
        return new(gather.Source, gather.Receivers, echoes);
    }

    /// <summary>
    /// Next to a source the direct wave depends on the solver, and what is left of it can be far louder than the echoes.
    /// So there the start of a trace is muted, unless it can be trusted and holds the echo of an uneven line.
    /// </summary>
    private bool NeedsMuting(RecordedTrace trace, bool isMeasured)
    {
        if (trace.Distance < Fit.NearField) return !isMeasured || Fit.Unevenness < LineFit.Tolerance;

        // If the reference shows that the solver is coarse, its wave cannot be interpolated within a wavelength.
        bool isCoarse = Records.Reference is not null && !IsClosedFormExact;
        return isCoarse && !isMeasured && trace.Distance < Fit.Direct.Speed * Fit.Wavelet.Period;
    }
}
