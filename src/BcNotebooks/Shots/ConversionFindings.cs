namespace BcNotebooks;

/// <summary>The sentences that say what was found in shot records, and what was chosen for their conversion.</summary>
internal static class ConversionFindings
{
    /// <summary>Gains that differ by less are those of a solver's interpolation, and need no warning.</summary>
    private const double NotableGain = 1e-3;

    /// <summary>In periods of the wavelet. A delay below this, or below half a sample, is not worth a word.</summary>
    private const double NotableDelay = 0.03;

    /// <summary>What the files, the repairs and the first arrivals of a line have shown.</summary>
    public static IEnumerable<Finding> OfRecords(CalibratedRecords calibrated, Gains gains, Repairs skip)
    {
        var (records, fit) = (calibrated.Records, calibrated.Fit);
        foreach (var finding in records.FindingList.Union(records.Reference?.FindingList ?? [])) yield return finding;
        if (ShotChecks.LateStart(records) is { } late) yield return Finding.Caution(late);

        var direct = fit.Direct;
        yield return Finding.Note(
            Invariant($"The speed at the line is {direct.Speed:G5}, and the gain {direct.Gain:G4}. ")
            + Invariant($"The direct wave explains all but {100 * direct.Misfit:0.###} % of the first arrivals")
            + (records.Reference is null ? "." : " in the reference."));
        if (!fit.IsUniform)
            yield return Finding.Note("The medium at the line is not uniform: "
                + Invariant($"the first arrivals differ by {100 * fit.Unevenness:F0} % from those in one that is."));

        double samples = direct.Delay / records.Times.Step;
        if (Math.Abs(direct.Delay) > Math.Max(records.Times.Step / 2, NotableDelay * fit.Wavelet.Period))
            yield return Finding.Repair(
                Invariant($"The records have a delay of {samples:0.#} samples ({direct.Delay:G3}): ")
                + $"they are {(direct.Delay > 0 ? "late" : "early")} against the wavelet. That was allowed for.");
        if (Math.Abs(fit.Reference.Gain / direct.Gain - 1) > NotableGain)
            yield return Finding.Note(Invariant($"The reference has another gain, {fit.Reference.Gain:G4}."));
        if (calibrated.Noise.Level > 0) yield return OfNoise(calibrated.Noise.Level);
        if (gains.WorstShot >= NotableGain) yield return OfGains("shots", gains.WorstShot, skip);
        if (gains.WorstReceiver >= NotableGain) yield return OfGains("receivers", gains.WorstReceiver, skip);
        if (calibrated.LineDepth > 0)
            yield return Finding.Note(
                Invariant($"The result begins just above the line, at the depth {calibrated.LineDepth:G6}. ")
                + "T counts from there.");
    }

    public static Finding OfNoise(double level) =>
        Finding.Note(Invariant($"The noise is {100 * level:G2} % of the RMS of the records."));

    public static Finding OfGains(string kind, double worst, Repairs skip)
    {
        string fault = Invariant($"The gains of the {kind} differ, by up to {100 * worst:G2} %.");
        return Faults.Report(fault, "They were evened out.", isSkipped: skip.HasFlag(Repairs.Gain));
    }

    public static Finding OfPlan(ConversionPlan plan)
    {
        var aperture = plan.Shapes.Aperture;
        return Finding.Note(
            Invariant($"The survey has {plan.Shapes.Count} shapes from {aperture.From:G7} to {aperture.To:G7}, ")
            + $"{plan.Timing}. Where traces are missing, as beside the line, "
            + "the medium is taken to go on as at the nearest midpoint.");
    }

    public static Finding OfMuting(double time) => Finding.Note(
        "With no reference, the direct wave was taken in closed form, "
        + Invariant($"and what it left was muted up to t = {time:G3}."));

    public static Finding OfLowCut(LowCut filter, WaveletBand wavelet)
    {
        double highest = wavelet.Highest / 2 / Math.PI;
        string band = Invariant($"The usable band of frequencies is {filter.Lowest:G2} to {highest:G2} ")
            + "(Hz, if times are in seconds).";
        string cure = $"{Argument.Refine} fits the traces, and needs fewer of them. "
            + "For a better direct result, use a wavelet with more low frequencies, or stack more shots.";
        return Finding.Caution(filter.IsApplied
            ? $"The low frequencies are missing: noise has drowned them. {band} The direct result shows where the "
                + $"speed changes quickly, but not its trend with depth, which may be quite wrong. {cure}"
            : $"The low frequencies, which carry the direct result, are weak against the noise. {band} {cure}");
    }
}
