namespace BcNotebooks;

/// <summary>
/// The records of a line with their faulty traces repaired, their gains evened out, and their direct wave and noise
/// known. Both the conversion and a fit of the traces begin here.
/// </summary>
internal sealed class CalibratedRecords
{
    private readonly bool _isDirectWaveGiven;

    public CalibratedRecords(ShotRecords given, Top top, ConversionOptions options)
    {
        ShotChecks.RequireUsable(given, top);
        LineDepth = LineDepthOf(given, top);
        var records = FaultyTraces.Repaired(StrayTraces.LeftOut(Raised(given)), options.Skip);
        ShotChecks.RequireLiveShots(records);
        var fit = FitOf(records, top, options);

        _isDirectWaveGiven = options.LineSpeed is not null || options.Gain is not null;
        Noise = new(records, fit);
        var gains = new Gains(records, fit, Noise.Density);
        bool evensGains = !options.Skip.HasFlag(Repairs.Gain);
        Records = evensGains ? gains.Balanced(records) : records;
        Fit = evensGains ? fit.WithRecordsLouderBy(gains.OfWhole) : fit;
        Findings = [.. ConversionFindings.OfRecords(this, gains, options.Skip)];
    }

    public ShotRecords Records { get; }

    /// <summary>The depth in the given records that is 0 in <see cref="Records"/>.</summary>
    public double LineDepth { get; }

    public LineFit Fit { get; }

    public RecordNoise Noise { get; }

    public IReadOnlyList<Finding> Findings { get; }

    /// <summary>Whether the closed form explains the first arrivals as well as it does a fine solver's.</summary>
    private bool IsClosedFormExact => Fit.Direct.Misfit < LineFit.FineSolverError;

    /// <summary>Takes the direct wave out of every trace for which it is known.</summary>
    public EchoTraces EchoTraces(CancellationToken cancellation)
    {
        // Allows for the rounding of positions.
        const double NearlyOne = 1.001;
        var splitter = new TraceSplitter(Records, Fit);
        var direct = Fit.Direct;
        double longestInReference = Records.Reference?.Traces.Max(trace => trace.Distance) ?? double.PositiveInfinity;

        // Beyond the reference only the closed form is left. That will not do under a sponge, or for a coarse solver.
        bool HasKnownDirectWave(RecordedTrace trace) => (IsClosedFormExact && direct.Top != Top.Open)
            || trace.Distance <= NearlyOne * longestInReference
            || trace.Distance > direct.Speed * Records.Times.End;
        var known = Records.WithTraces(Records.Traces.Where(HasKnownDirectWave));

        var gathers = Work.Map(known.Gathers.Count, shot => EchoesOf(known.Gathers[shot], splitter), cancellation);
        var times = splitter.Times with { Start = 0 };
        var echoes = new ShotRecords(gathers, times, splitter.Sent, Records.SourceDepth, Records.ReceiverDepth);
        double power = Math.Pow(Records.Rms() / direct.Gain, 2) * Records.Times.Step;
        return new(echoes, direct.Top, direct.Speed, Fit.Unevenness, power, Noise.Density)
        {
            Reference = Records.Reference is null ? null : ReferenceGather(splitter, longestInReference),
            DirectWaveMisfit = _isDirectWaveGiven ? 0 : direct.Misfit,
        };
    }

    /// <summary>The depth at which the result begins. It is 0 unless the line lies deep under an open top.</summary>
    /// <remarks>
    /// An open top reflects nothing, so the boundary of the survey may lie at any depth. It is put half a spacing above
    /// a deep line, where the waves of single sources have merged.
    /// </remarks>
    public static double LineDepthOf(ShotRecords records, Top top)
    {
        double depth = Math.Min(records.SourceDepth, records.ReceiverDepth);
        double spacing = RecordedTrace.ReceiverSpacing(records);
        return top == Top.Open && depth > spacing ? depth - spacing / 2 : 0;
    }

    /// <summary>The records and their reference, with depths that count from <see cref="LineDepth"/>.</summary>
    private ShotRecords Raised(ShotRecords records)
    {
        if (LineDepth == 0) return records;
        var reference = records.Reference is { } given ? Raised(given) : null;
        return records.WithDepths([records.DepthReadings[0].RaisedBy(LineDepth)]).WithReference(reference);
    }

    /// <summary>A late start fails every check of the direct wave, so a refusal names it as the cause.</summary>
    private static LineFit FitOf(ShotRecords records, Top top, ConversionOptions options)
    {
        try
        {
            var fit = new LineFit(records, top, options);
            ShotChecks.RequireKnownDirectWave(records, fit);
            return fit;
        }
        catch (InputException refusal) when (ShotChecks.LateStart(records) is { } cause)
        {
            throw new InputException(cause, refusal);
        }
    }

    /// <summary>
    /// The wave of the reference, in traces half a wavelength apart. They end at half its longest offset, since the
    /// sides of a solver's box are heard beyond that.
    /// </summary>
    private Gather ReferenceGather(TraceSplitter splitter, double longestOffset)
    {
        const int MostTraces = 20;
        double spacing = Fit.Wavelength / 2;
        int count = Math.Clamp((int)(longestOffset / 2 / spacing), 2, MostTraces);
        double[] distances = new Axis(spacing, spacing, count).ToArray();
        return new(0, distances, splitter.DirectWaves(distances));
    }

    private Gather EchoesOf(Gather gather, TraceSplitter splitter)
    {
        // A Ricker wavelet has died away so many periods after its centre.
        const double WaveletTail = 1.5;
        RecordedTrace[] traces = [.. RecordedTrace.Of(gather)];
        double[][] echoes = splitter.Echoes(traces);
        double period = Fit.Wavelet.Period, waveletEnd = Fit.WaveletCentre + WaveletTail * period;
        double[] mute = Array.ConvertAll(splitter.Times.ToArray(), time => Ramp.At((time - waveletEnd) / (period / 2)));
        foreach (var (trace, echo) in traces.Zip(echoes))
            if (NeedsMuting(trace, splitter.Uniform.HasMeasured(trace))) Simd.Multiply(echo, mute);
        return new(gather.Source, gather.Receivers, echoes);
    }

    /// <summary>
    /// Next to a source the direct wave depends on the solver, and what is left of it can be far louder than the
    /// echoes. So there the start of a trace is muted, unless it can be trusted and holds the echo of an uneven line.
    /// </summary>
    /// <param name="trace">The trace.</param>
    /// <param name="isMeasured">Whether the reference has a trace at this very distance.</param>
    private bool NeedsMuting(RecordedTrace trace, bool isMeasured)
    {
        if (trace.Distance < Fit.NearField) return !isMeasured || Fit.IsUniform;

        // If the reference shows that the solver is coarse, its wave cannot be interpolated within a wavelength.
        bool isCoarse = Records.Reference is not null && !IsClosedFormExact;
        return isCoarse && !isMeasured && trace.Distance < Fit.Wavelength;
    }
}
