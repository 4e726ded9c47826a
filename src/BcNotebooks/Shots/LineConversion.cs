namespace BcNotebooks;

/// <summary>The step from the records of a line to a survey: finds the echoes, and turns them into the map.</summary>
internal static class LineConversion
{
    /// <summary>About the part of the work that is done when the echoes are begun, and when they are known.</summary>
    private const double EchoesBegun = 0.1, EchoesDone = 0.8;

    public static ConvertedShots Convert(ShotRecords records, Top top, ConversionOptions options,
        IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        ShotChecks.RequireEnoughSources(records);
        Report(0, "direct wave");
        var calibrated = new CalibratedRecords(records, top, options);

        // The repairs may have left shots out.
        ShotChecks.RequireEnoughSources(calibrated.Records);
        var (fit, noise) = (calibrated.Fit, calibrated.Noise);
        var plan = new ConversionPlan(calibrated.Records, fit, options);
        List<Finding> findings = [.. calibrated.Findings, ConversionFindings.OfPlan(plan)];

        var uniform = new UniformRecord(calibrated.Records, fit, plan.Contour);
        var echoes = new ProjectedEchoes(calibrated, uniform, plan,
            part => Report(double.Lerp(EchoesBegun, EchoesDone, part), "echoes"), cancellation);
        if (records.Reference is null && fit.IsUniform)
            findings.Add(ConversionFindings.OfMuting(echoes.MuteDirectWave(fit.WaveletCentre, fit.Wavelet.Period)));
        Report(EchoesDone, "boundary map");
        var map = new BoundaryMap(echoes.At, uniform, plan, cancellation);

        // A random draw of the noise takes the same steps. It shows what the division by the wavelet makes of noise.
        var noiseMap = noise.Draw(plan) is { } drawn ? new BoundaryMap(drawn, uniform, plan, cancellation) : null;
        var lowCut = LowCut.Against(noiseMap, plan.Timing);
        if (lowCut.Corner > 0) findings.Add(ConversionFindings.OfLowCut(lowCut, fit.Wavelet));
        double noiseInSurvey = noiseMap?.ToSurvey(lowCut.EchoPulse, cancellation).HarmfulNoise ?? 0;

        var conversion = new Conversion(noiseInSurvey, new(calibrated.EchoTraces))
        {
            SkipsCheck = options.SkipCheck,
            LineDepth = calibrated.LineDepth,
        };
        var survey = map.ToSurvey(lowCut.EchoPulse, cancellation);
        new WorkStatus("Converting", 1).SendTo(progress);
        return new(records, top, survey, conversion, findings)
        {
            LineSpeed = fit.Direct.Speed,
            Gain = fit.Direct.Gain,
            PulseWidth = plan.Timing.Pulse.Width,
            NoiseLevel = noise.Level,
            WarningsOfRecords = calibrated.Findings.Warnings,
            Echoes = (echoes.MiddleShot(plan.Timing.Times), plan.Timing.Times),
        };

        void Report(double part, string stage) => new WorkStatus("Converting", part, stage).SendTo(progress);
    }
}
