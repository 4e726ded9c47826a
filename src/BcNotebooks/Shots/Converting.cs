using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The step from shot records to a survey.</summary>
public static class Converting
{
    /// <summary>
    /// Finds what controls on x² = 0 would have recorded, so that every later step applies. It takes out the direct
    /// wave, divides by the wavelet, and undoes the echo of the top. The medium must be nearly uniform from the top
    /// down to the line. The survey has the units of the records, which are typically metres and seconds.
    /// </summary>
    /// <remarks>The survey keeps the traces too. Its direct result is checked against them, and a refinement fits them.</remarks>
    /// <param name="records">The records, with their wavelet, and with their reference if there is one.</param>
    /// <param name="top">What lies above the line.</param>
    /// <param name="options">Choices in place of those that are found from the records.</param>
    /// <param name="progress">Receives the part that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><code>var fromShots = Reconstruction.From(records.Convert(Top.Free).Survey);</code></example>
    /// <seealso href="docs/shots.md">Shot records</seealso>
    public static ConvertedShots Convert(this ShotRecords records, Top top, ConversionOptions? options = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        if (records.Ring is not null) return ShotChecks.InOpenWater(records, top).Convert(options, progress, cancellation);
        return DepthChoice.Using(records, top, settled => OnLine(settled, top, options ?? new(), progress, cancellation));
    }

    /// <summary>
    /// Finds what controls on the circle of a ring would have recorded, so that every later step applies. It subtracts the
    /// water scan, divides by the wavelet, and takes away the water outside the ring.
    /// </summary>
    /// <param name="records">The records of a ring, with their water scan as the reference.</param>
    /// <param name="options">Choices in place of those that are found from the records.</param>
    /// <param name="progress">Receives the part that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><c>ShotRecords.Load("ring.npz").WithReference(ShotRecords.Load("water.npz")).Convert()</c></example>
    [OverloadResolutionPriority(1)] // So that "new() { … }" means the options, and not a top.
    public static ConvertedShots Convert(this ShotRecords records, ConversionOptions? options = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        ShotChecks.NeedNoTop(records);
        options ??= new();
        new WorkStatus("Converting", 0, "water scan").SendTo(progress);
        return Guesses.ShownOnRefusal(records.Guesses,
            () => RingConversion.Convert(records, new(records, options, cancellation), options, progress, cancellation));
    }

    private static ConvertedShots OnLine(
        ShotRecords records, Top top, ConversionOptions options, IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        ShotChecks.HasEnoughSources(records);
        new WorkStatus("Converting", 0, "direct wave").SendTo(progress);
        var calibrated = new CalibratedRecords(records, top, options);
        ShotChecks.HasEnoughSources(calibrated.Records);
        var (fit, noise) = (calibrated.Fit, calibrated.Noise);
        var plan = new ConversionPlan(calibrated.Records, fit, options);
        List<Finding> findings = [.. calibrated.Findings, ConversionFindings.OfPlan(plan)];

        var uniform = new UniformRecord(calibrated.Records, fit, plan.Contour);
        var echoes = new ProjectedEchoes(calibrated, uniform, plan, progress, cancellation);
        if (records.Reference is null && fit.Unevenness < LineFit.Tolerance)
            findings.Add(ConversionFindings.OfMuting(echoes.MuteDirectWave(fit.WaveletCentre, fit.Wavelet.Period)));
        new WorkStatus("Converting", 0.8, "boundary map").SendTo(progress);
        var map = new BoundaryMap(echoes.At, uniform, plan, cancellation);

        // A draw of the noise goes the same way, and shows what the division by the wavelet makes of it.
        var draw = noise.Draw(plan, fit.Fading) is { } drawn ? new BoundaryMap(drawn, uniform, plan, cancellation) : null;
        var lowCut = LowCut.Against(draw, plan);
        findings.AddRange(ConversionFindings.OfLowCut(lowCut, fit.Wavelet));
        double noiseLevel = draw?.ToSurvey(lowCut.EchoPulse, cancellation).HarmfulNoise ?? 0;

        var conversion = new Conversion(noiseLevel, new(calibrated.EchoTraces))
        {
            SkipsCheck = options.SkipCheck,
            LineDepth = calibrated.LineDepth,
        };
        var survey = map.ToSurvey(lowCut.EchoPulse, cancellation)
            .With(conversion, [.. findings.Where(finding => finding.IsWarning)]);
        new WorkStatus("Converting", 1).SendTo(progress);
        return new(records, top, survey, findings)
        {
            LineSpeed = plan.Direct.Speed,
            Gain = plan.Direct.Gain,
            PulseWidth = plan.PulseWidth,
            NoiseLevel = noise.Level,
            WarningsOfRecords = calibrated.Findings.Warnings,
            Echoes = (echoes.Middle(plan.Times), plan.Times),
        };
    }
}
