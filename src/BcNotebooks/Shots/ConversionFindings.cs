namespace BcNotebooks;

/// <summary>What a conversion finds, and the error that each cause may hide in the survey.</summary>
internal static class ConversionFindings
{
    /// <summary>All that is known before the work begins.</summary>
    public static IEnumerable<Finding> OfRecords(
        ShotRecords records, WaveletBand wavelet, LineFit fit, ConversionPlan plan) =>
    [
        .. records.FindingList.Union(records.Reference?.FindingList ?? []),
        .. OfDirectWave(records, wavelet, fit),
        OfPlan(plan),
        .. OfOffsets(records, plan),
        .. OfUnevenLine(records, wavelet, fit, plan),
    ];

    public static Finding OfMuting(double time) => Finding.Note(
        "With no reference, the direct wave was taken in closed form, "
        + Invariant($"and what it left was muted up to t = {time:G3}."));

    public static IEnumerable<Finding> OfNoise(RecordNoise noise, LowCut filter, WaveletBand wavelet)
    {
        if (noise.Level > 0)
            yield return Finding.Note(Invariant($"The noise is {100 * noise.Level:G2} % of the RMS of the records."));
        if (filter.Corner == 0) yield break;

        double highest = wavelet.Highest / 2 / Math.PI;
        string band = Invariant($"The usable band of frequencies is {filter.Lowest:G2} to {highest:G2} ")
            + "(Hz, if times are in seconds).";
        string cure = "Use a wavelet with more low frequencies, or stack more shots. "
            + $"{Argument.Refine} fits the waveforms, and needs fewer.";
        yield return filter.IsHopeless
            ? Finding.Caution(
                $"The low frequencies are missing: noise has drowned them. {band} The direct result shows where the "
                + $"speed changes quickly, but not its trend with depth, which may be quite wrong. {cure}",
                hiddenError: 0.6)
            : Finding.Caution(
                $"The low frequencies, which carry the result, are weak against the noise. {band} {cure}",
                hiddenError: 0.1);
    }

    private static IEnumerable<Finding> OfDirectWave(ShotRecords records, WaveletBand wavelet, LineFit fit)
    {
        var direct = fit.Direct;
        yield return Finding.Note(
            Invariant($"The speed at the line is {direct.Speed:G5}, and the gain {direct.Gain:G4}. ")
            + Invariant($"The direct wave explains all but {100 * direct.Misfit:0.###} % of the first arrivals")
            + (records.Reference is null ? "." : " in the reference."));
        double samples = direct.Delay / records.Times.Step;
        if (Math.Abs(direct.Delay) > Math.Max(0.5 * records.Times.Step, 0.03 * wavelet.Period))
            yield return Finding.Repair(
                Invariant($"The records have a delay of {samples:0.#} samples ({direct.Delay:G3}): ")
                + $"they are {(direct.Delay > 0 ? "late" : "early")} against the wavelet. That was allowed for.");
        if (fit.Reference.Gain != direct.Gain)
            yield return Finding.Note(Invariant($"The reference has another gain, {fit.Reference.Gain:G4}."));
    }

    private static Finding OfPlan(ConversionPlan plan)
    {
        var aperture = plan.Shapes.Aperture;
        return Finding.Note(
            Invariant($"The survey has {plan.Shapes.Count} shapes from {aperture.From:G7} to {aperture.To:G7}, ")
            + Invariant($"T = {plan.Time:G4}, and {plan.Shifts} shifts of a pulse of width {plan.PulseWidth:G3}. ")
            + "Where traces are missing, as beside the line, the medium is taken to go on as at the nearest midpoint.");
    }

    private static IEnumerable<Finding> OfOffsets(ShotRecords records, ConversionPlan plan)
    {
        var (direct, longest) = (plan.Direct, plan.LongestOffset);
        double needed = Math.Min(2 * plan.Shapes.Aperture.HalfWidth, 2 * direct.Speed * plan.Time);
        if (longest < 0.9 * needed)
            yield return Finding.Caution(
                Invariant($"The longest offset is {longest:G4}, but waves that are heard within 2T travel up to ")
                + Invariant($"{needed:G4} along the aperture. Expect larger errors, ")
                + Invariant($"or lower T ({Argument.ConvertedTime}) to {longest / direct.Speed / 2.5:G2}."),
                hiddenError: 0.05);

        double? reach = records.Reference?.Gathers.SelectMany(RecordedTrace.Of).Max(trace => trace.Distance);
        if (reach < 0.9 * Math.Min(needed, longest))
            yield return Finding.Caution(
                Invariant($"The reference reaches offsets of {reach:G4} only, and the records {longest:G4}. ")
                + "Beyond that the direct wave is taken in closed form. Give the reference more receivers.",
                hiddenError: direct.Top == Top.Open ? 0.3 : 0.1);
    }

    private static IEnumerable<Finding> OfUnevenLine(
        ShotRecords records, WaveletBand wavelet, LineFit fit, ConversionPlan plan)
    {
        var (direct, unevenness) = (plan.Direct, fit.Unevenness);
        if (!(unevenness > LineFit.Tolerance)) yield break;

        // With a reference, a free or rigid top needs a uniform medium only down to the line.
        // The others need it around the line.
        bool exact = records.Reference is not null && direct.Top != Top.Open;
        string comparison = records.Reference is null
            ? $"in a uniform medium. A reference ({Argument.Reference}) would give a better picture."
            : "of the reference. Expect errors of that size. "
                + "The conversion is exact only under a uniform layer, such as water.";
        if (!exact || unevenness > 10 * LineFit.Tolerance)
            yield return Finding.Caution(
                "The medium at the line is not uniform: "
                + Invariant($"the first arrivals differ by {100 * unevenness:F0} % from those {comparison}"),
                hiddenError: (exact ? 1 : 6) * unevenness);

        double wavelength = direct.Speed * wavelet.Period;
        if (plan.ReceiverSpacing > 0.4 * wavelength)
            yield return Finding.Caution(
                Invariant($"Receivers {plan.ReceiverSpacing:G3} apart are too sparse for a medium that is not uniform ")
                + Invariant($"at the line. Record them {0.25 * wavelength:G2} apart, or use a longer wavelet."),
                hiddenError: 3 * unevenness);

        // No sampling can hold a jump. Only equal first arrivals cancel what that does to their lowest frequencies.
        if (direct.Top == Top.Free && wavelet.Jump > 0.003 * Contour.At(plan.Sent, 0).Magnitude)
            yield return Finding.Caution(
                "The wavelet starts with a small jump, which spoils its low frequencies where the medium at the line "
                + "differs from the reference. Delay the wavelet until it rises from zero: "
                + "a Ricker wavelet should peak at 1.5 / f.",
                hiddenError: 20 * unevenness);
    }
}
