namespace BcNotebooks;

/// <summary>
/// Sets up the fit of shot records. It converts them and finds their direct result if they allow one, and otherwise
/// starts from a constant speed.
/// </summary>
internal sealed class RecordsFitSetup(
    ConversionOptions options, IProgress<WorkStatus>? progress, CancellationToken cancellation)
{
    public FitSetup For(ShotRecords records, Top top)
    {
        if (records.Ring is not null)
            return Guesses.ShownOnRefusal(records.Guesses, () => InRing(ShotChecks.InOpenWater(records, top)));
        return ShotChecks.AllowsDirectResult(records)
            ? FromDirectResult(records.Convert(top, options, progress, cancellation))
            : DepthChoice.Using(records, top, settled => OfFewShots(settled, top));
    }

    private FitSetup FromDirectResult(ConvertedShots converted)
    {
        var direct = Reconstruction.From(converted.Survey, progress: progress, cancellation: cancellation);
        var setup = Refining.SetupOf(direct, direct.Speed, cancellation);
        return setup with { Warnings = [.. converted.WarningsOfRecords, .. setup.Warnings] };
    }

    private FitSetup OfFewShots(ShotRecords records, Top top)
    {
        var line = new CalibratedRecords(records, top, options);
        var aperture = ConversionPlan.ApertureOf(line.Records, options);
        double time = ConversionPlan.TimeOf(line.Records, line.Fit, options, least: line.Fit.Wavelet.Period);
        var traces = new LineExperiment(line.EchoTraces(cancellation), aperture, time, line.Findings, cancellation);
        var setup = new StartingModelChoice(traces, line.LineDepth, cancellation).Constant();
        return setup with { Warnings = line.Findings.Warnings };
    }

    private FitSetup InRing(ShotRecords records)
    {
        var ring = new CalibratedRing(records, options, cancellation);
        if (RingChecks.ReasonAgainstDirectResult(ring) is not { } reason)
            return FromDirectResult(RingConversion.Convert(records, ring, options, progress, cancellation));
        var traces = new RingExperiment(ring.Echoes, ring.Findings);
        var setup = new StartingModelChoice(traces, lineDepth: 0, cancellation).Constant();
        return setup with { Warnings = [.. ring.Findings.Warnings, reason] };
    }
}
