namespace BcNotebooks;

/// <summary>What is found in shot records, and chosen for their conversion.</summary>
internal static class ConversionFindings
{
    /// <summary>Gains that differ by less are those of a solver's interpolation, and need no warning.</summary>
    private const double NotableGain = 1e-3;

    /// <summary>What the files, the repairs and the first arrivals have shown.</summary>
    public static IEnumerable<Finding> OfRecords(ShotRecords records, LineFit fit, RecordNoise noise)
    {
        foreach (var finding in records.FindingList.Union(records.Reference?.FindingList ?? [])) yield return finding;
        if (ShotChecks.LateStart(records) is { } late) yield return Finding.Caution(late);

        var direct = fit.Direct;
        yield return Finding.Note(
            Invariant($"The speed at the line is {direct.Speed:G5}, and the gain {direct.Gain:G4}. ")
            + Invariant($"The direct wave explains all but {100 * direct.Misfit:0.###} % of the first arrivals")
            + (records.Reference is null ? "." : " in the reference."));
        if (fit.Unevenness > LineFit.Tolerance)
            yield return Finding.Note("The medium at the line is not uniform: "
                + Invariant($"the first arrivals differ by {100 * fit.Unevenness:F0} % from those in one that is."));

        double samples = direct.Delay / records.Times.Step;
        if (Math.Abs(direct.Delay) > Math.Max(0.5 * records.Times.Step, 0.03 * fit.Wavelet.Period))
            yield return Finding.Repair(
                Invariant($"The records have a delay of {samples:0.#} samples ({direct.Delay:G3}): ")
                + $"they are {(direct.Delay > 0 ? "late" : "early")} against the wavelet. That was allowed for.");
        if (Math.Abs(fit.Reference.Gain / direct.Gain - 1) > NotableGain)
            yield return Finding.Note(Invariant($"The reference has another gain, {fit.Reference.Gain:G4}."));
        if (noise.Level > 0)
            yield return Finding.Note(Invariant($"The noise is {100 * noise.Level:G2} % of the RMS of the records."));
    }

    public static Finding OfDeepLine(double depth) =>
        Finding.Note(Invariant($"The result begins just above the line, at the depth {depth:G6}. T counts from there."));

    public static IEnumerable<Finding> OfGains(Gains gains, bool wereMended)
    {
        foreach (var (kind, worst) in new[] { ("shots", gains.WorstShot), ("receivers", gains.WorstReceiver) })
        {
            if (worst < NotableGain) continue;
            string sentence = Invariant($"The gains of the {kind} differ, by up to {100 * worst:G2} %.");
            yield return wereMended ? Finding.Repair($"{sentence} They were evened out.") : Faults.Left(sentence);
        }
    }

    public static Finding OfPlan(ConversionPlan plan)
    {
        var aperture = plan.Shapes.Aperture;
        return Finding.Note(
            Invariant($"The survey has {plan.Shapes.Count} shapes from {aperture.From:G7} to {aperture.To:G7}, ")
            + Invariant($"T = {plan.Time:G4}, and {plan.Shifts} shifts of a pulse of width {plan.PulseWidth:G3}. ")
            + "Where traces are missing, as beside the line, the medium is taken to go on as at the nearest midpoint.");
    }

    public static Finding OfMuting(double time) => Finding.Note(
        "With no reference, the direct wave was taken in closed form, "
        + Invariant($"and what it left was muted up to t = {time:G3}."));

    public static IEnumerable<Finding> OfLowCut(LowCut filter, WaveletBand wavelet)
    {
        if (filter.Corner == 0) yield break;

        double highest = wavelet.Highest / 2 / Math.PI;
        string band = Invariant($"The usable band of frequencies is {filter.Lowest:G2} to {highest:G2} ")
            + "(Hz, if times are in seconds).";
        string cure = $"{Argument.Refine} fits the traces, and needs fewer of them. "
            + "For a better direct result, use a wavelet with more low frequencies, or stack more shots.";
        yield return Finding.Caution(filter.IsHopeless
            ? $"The low frequencies are missing: noise has drowned them. {band} The direct result shows where the "
                + $"speed changes quickly, but not its trend with depth, which may be quite wrong. {cure}"
            : $"The low frequencies, which carry the direct result, are weak against the noise. {band} {cure}");
    }
}
