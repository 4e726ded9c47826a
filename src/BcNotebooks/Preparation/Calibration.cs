using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Undoes the gain and the delay of the recording. Frequencies that it filtered out cannot be brought back.</summary>
internal static class Calibration
{
    public static PreparedSurvey Repair(PreparedSurvey prepared, CancellationToken cancellation)
    {
        var given = prepared.Survey;
        given.Projections.Get(cancellation);
        var (lag, lost) = LostStart.Find(given);
        // The response of a very coarse grid begins early too, but its ripples are on time, and at most 15 % weak.
        var unshifted = Instrument.Of(given);
        bool coarse = unshifted is { IsLowCut: false, Gain.Value: > -0.17 and < 0.03 }
            && Math.Abs(unshifted.Delay.Value) < 0.3 * lost * given.Times.Step;
        if (coarse) lost = 0;
        double samples = -lost;
        var found = lost == 0 ? unshifted : Measured();
        // A strong low cut makes a response look early too, and what is then made up for its start does not mend it.
        if (samples < 0 && found is not { IsLowCut: false, Delay.IsClear: false } && unshifted is { IsLowCut: true })
            found = unshifted;
        // Some solvers' young response lags, and others' ripples do, so only both together show a delay. It makes the surface
        // seem faster, which leaves the first reading a little short.
        if (found is { IsLowCut: false } && samples == 0 && found.Delay.IsClear && found.Delay.Value * lag > 0)
        {
            samples += found.Delay.Value / given.Times.Step;
            found = Measured() ?? found;
            samples += found.Delay.Value / given.Times.Step;
        }
        if (found is null)
            prepared = prepared.With(
                Finding.Note("The shapes are too wide for this T to check the gain and the timing of the response."));
        if (found is { IsLowCut: true })
            return prepared.With(Finding.Fault(
                "The low frequencies are missing from the response but not from the pulse, below about "
                + Invariant($"{found.Corner.Value / 2 / Math.PI:G2} cycles per unit of time. The method needs them. ")
                + "Use the records as they were before any high-pass filter, "
                + "or pass the pulse through the same filter."));
        bool scaled = found is { Gain.IsClear: true } && !coarse;
        if (found is not null && (scaled || found.Sign < 0))
        {
            double gain = found.Sign * (scaled ? Math.Exp(found.Gain.Value) : 1);
            prepared = prepared.Repaired(Repairs.Gain,
                Invariant($"The response has a gain of {gain:G3} against the normal derivative."),
                "It was divided by that.",
                survey => [.. survey.Samples.Select(row => Array.ConvertAll(row, value => (float)(value / gain)))]);
        }
        if (Math.Abs(samples) > 0.4)
            prepared = prepared.Repaired(Repairs.Delay,
                Invariant($"The response has a delay of {samples:0.#} samples ({samples * given.Times.Step:G3}): ")
                + $"it is {(samples > 0 ? "late" : "early")} against the pulse.", "It was shifted back.",
                survey => Shifted(survey, samples, cancellation));
        if (lost > 0 && prepared.Applied.HasFlag(Repairs.Delay))
            prepared = prepared.With(Finding.Fault(
                "The start of the response is lost and had to be made up, which may tilt the trend of the speed. "
                + "Begin the record before the pulse."));
        return prepared;

        Instrument? Measured() => Instrument.Of(given.WithSamples(Shifted(given, samples, cancellation)));
    }

    /// <summary>
    /// By a windowed sinc, which for whole samples only moves them. An early response has lost its start, which is made up;
    /// the end of a late one is held.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[][] Shifted(Survey survey, double samples, CancellationToken cancellation)
    {
        samples = Math.Abs(samples - Math.Round(samples)) < 0.15 ? Math.Round(samples) : samples;
        int receivers = survey.Receivers.Count, last = survey.Times.Count - 1, whole = (int)Math.Floor(samples);
        double[] weights = [.. Enumerable.Range(-5, 12).Select(m => Sinc.Weight(m - (samples - whole), window: 2))];
        float[][] shifted = [.. survey.Samples.Select(row => new float[row.Length])];
        Work.For(shifted.Length, () => (Sum: new double[receivers], One: new double[receivers]), (l, rows) =>
        {
            for (int n = 0; n <= last; n++)
            {
                Array.Clear(rows.Sum);
                for (int m = 0; m < weights.Length; m++)
                {
                    Simd.Widen(survey.Snapshot(l, Math.Clamp(n + whole + m - 5, 0, last)), rows.One);
                    Simd.AddScaled(rows.Sum, weights[m] / weights.Sum(), rows.One);
                }
                for (int i = 0; i < receivers; i++) shifted[l][n * receivers + i] = (float)rows.Sum[i];
            }
        }, cancellation);
        if (whole < 0) LostStart.Restore(survey, shifted, -whole);
        return shifted;
    }
}
