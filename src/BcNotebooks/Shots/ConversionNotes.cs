namespace BcNotebooks;

/// <summary>What a conversion found, in words, and how far its result must be doubted for it.</summary>
internal sealed class ConversionNotes
{
    public ConversionNotes(ShotRecords records, WaveletBand wavelet, LineFit fit, ConversionPlan plan)
    {
        var (direct, aperture) = (plan.Direct, plan.Shapes.Aperture);
        Warnings.AddRange(records.Warnings.Union(records.Reference?.Warnings ?? []));
        Findings.Add(Invariant($"The speed at the line is {direct.Speed:G5}, and the gain {direct.Gain:G4}. ")
            + Invariant($"The direct wave explains all but {100 * direct.Misfit:0.###} % of the first arrivals")
            + (records.Reference is null ? "." : " in the reference."));
        if (Math.Abs(direct.Delay) > Math.Max(0.5 * records.Times.Step, 0.03 * wavelet.Period))
            Warn(Invariant($"The records have a delay of {direct.Delay / records.Times.Step:0.#} samples ({direct.Delay:G3}): ")
                + $"they are {(direct.Delay > 0 ? "late" : "early")} against the wavelet. That was allowed for.", 0);
        if (fit.Reference.Gain != direct.Gain)
            Findings.Add(Invariant($"The reference has another gain, {fit.Reference.Gain:G4}."));
        Findings.Add(Invariant(
            $"The survey has {plan.Shapes.Count} shapes from {aperture.From:G7} to {aperture.To:G7}, T = {plan.Time:G4}, ")
            + Invariant($"and {plan.Shifts} shifts of a pulse of width {plan.PulseWidth:G3}. ")
            + "Where traces are missing, as beside the line, the medium is taken to go on as at the nearest midpoint.");

        double needed = Math.Min(aperture.To - aperture.From, 2 * direct.Speed * plan.Time);
        if (plan.LongestOffset < 0.9 * needed)
            Warn(Invariant(
                $"The longest offset is {plan.LongestOffset:G4}, but waves that are heard within 2T travel up to {needed:G4} ")
                + Invariant($"along the aperture. Expect larger errors, or lower T (--time) to ")
                + Invariant($"{plan.LongestOffset / direct.Speed / 2.5:G2}."), 0.05);
        if (records.Reference?.Gathers.SelectMany(RecordedTrace.Of).Max(trace => trace.Distance) is { } reach
            && reach < 0.9 * Math.Min(needed, plan.LongestOffset))
            Warn(Invariant($"The reference reaches offsets of {reach:G4} only, and the records {plan.LongestOffset:G4}. ")
                + "Beyond that the direct wave is taken in closed form. Give the reference more receivers.",
                direct.Top == Top.Open ? 0.3 : 0.1);

        // With a reference, a free or rigid top needs a uniform medium only down to the line. The others need it around it.
        bool exact = records.Reference is not null && direct.Top != Top.Open;
        if (fit.Unevenness > (exact ? 10 : 1) * LineFit.Tolerance)
            Warn(Invariant(
                $"The medium at the line is not uniform: the first arrivals differ by {100 * fit.Unevenness:F0} % from those ")
                + (records.Reference is null ? "in a uniform medium. A reference (--reference) would give a better picture."
                    : "of the reference. Expect errors of that size. "
                        + "The conversion is exact only under a uniform layer, such as water."),
                (exact ? 1 : 6) * fit.Unevenness);
        if (fit.Unevenness > LineFit.Tolerance && plan.ReceiverSpacing > 0.4 * direct.Speed * wavelet.Period)
            Warn(Invariant($"Receivers {plan.ReceiverSpacing:G3} apart are too sparse for a medium that is not uniform at the ")
                + Invariant($"line. Record them {0.25 * direct.Speed * wavelet.Period:G2} apart, or use a longer wavelet."),
                3 * fit.Unevenness);
        // No sampling can hold a jump, and only equal first arrivals cancel what that does to their lowest frequencies.
        if (direct.Top == Top.Free && fit.Unevenness > LineFit.Tolerance
            && wavelet.Jump > 0.003 * Contour.At(plan.Sent, 0).Magnitude)
            Warn("The wavelet starts with a small jump, which spoils its low frequencies where the medium at the line differs " +
                "from the reference. Delay the wavelet until it rises from zero: a Ricker wavelet should peak at 1.5 / f.",
                20 * fit.Unevenness);
    }

    public List<string> Findings { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>The relative error that these causes may make at the greatest depth.</summary>
    public double Doubt { get; private set; }

    public void Muted(double time) => Findings.Add(Invariant(
        $"With no reference, the direct wave was taken in closed form, and what it left was muted up to t = {time:G3}."));

    public void Noise(RecordNoise noise, LowCut filter, WaveletBand wavelet)
    {
        if (noise.Level > 0) Findings.Add(Invariant($"The noise is {100 * noise.Level:G2} % of the RMS of the records."));
        if (filter.Corner == 0) return;
        string band = Invariant($"The usable band of frequencies is {filter.Lowest:G2} to {wavelet.Highest / 2 / Math.PI:G2} ")
            + "(Hz, if times are in seconds). ";
        const string Cure =
            "Use a wavelet with more low frequencies, or stack more shots. --refine fits the waveforms, and needs fewer.";
        if (!filter.IsHopeless)
            Warn($"The low frequencies, which carry the result, are weak against the noise. {band}{Cure}", 0.1);
        else
            Warn($"The low frequencies are missing: noise has drowned them. {band}The direct result shows where the speed " +
                $"changes quickly, but not its trend with depth, which may be quite wrong. {Cure}", 0.6);
    }

    private void Warn(string warning, double doubt)
    {
        Warnings.Add(warning);
        Doubt = Math.Max(Doubt, doubt);
    }
}
