using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Undoes the gain and the delay of the recording, as its <see cref="TransferFunction"/> shows them. Frequencies that
/// the recording filtered out cannot be brought back, so a low cut is only reported.
/// </summary>
internal static class Calibration
{
    public static PreparedSurvey Repair(PreparedSurvey prepared, CancellationToken cancellation)
    {
        // The projections are the long part of the work, so they are made here, where they can be cancelled.
        var given = prepared.Survey;
        given.Projections.Get(cancellation);

        var (lag, lost) = ResponseOnset.Find(given);
        var unshifted = TransferFunction.Of(given);
        bool isCoarse = IsFromCoarseGrid(unshifted, lead: lost * given.Times.Step);
        if (isCoarse) lost = 0;
        var (filter, delay) = FilterAndDelay(given, unshifted, lag, lost, cancellation);

        if (filter is null)
            prepared = prepared.With(
                Finding.Note("The shapes are too wide for this T to check the gain and the timing of the response."));
        else if (filter.IsLowCut)
            return prepared.With(LowCutFault(cutoff: filter.Corner.Value / 2 / Math.PI));
        else
            prepared = WithoutGain(prepared, filter, isCoarse);

        if (Math.Abs(delay) <= TransferFunction.LeastDelayInSamples) return prepared;
        prepared = prepared.Repaired(Repairs.Delay,
            Invariant($"The response has a delay of {delay:0.#} samples ({delay * given.Times.Step:G3}): ")
            + $"it is {(delay > 0 ? "late" : "early")} against the pulse.",
            "It was shifted back.", survey => Shifted(survey, delay, cancellation));
        if (lost == 0 || !prepared.Applied.HasFlag(Repairs.Delay)) return prepared;
        return prepared.With(Finding.Fault(
            "The start of the response is lost and had to be made up, which may tilt the trend of the speed. "
            + "Begin the record before the pulse."));
    }

    /// <summary>
    /// The response of a very coarse grid begins early, as that of a faulty recording does. But its transfer function
    /// shows little of that lead, and is at most 15 % weak. The bounds are empirical.
    /// </summary>
    private static bool IsFromCoarseGrid(TransferFunction? filter, double lead)
    {
        const double LeastLogGain = -0.17, MostShareOfLead = 0.3;
        return filter is { IsLowCut: false, LogGain.Value: > LeastLogGain and < TransferFunction.LeastGainError }
            && Math.Abs(filter.Delay.Value) < MostShareOfLead * lead;
    }

    /// <summary>The delay of the response in samples, and the transfer function that is left without it.</summary>
    private static (TransferFunction? Filter, double Delay) FilterAndDelay(
        Survey survey, TransferFunction? unshifted, int lagOfOnset, int lost, CancellationToken cancellation)
    {
        if (lost > 0)
        {
            // A strong low cut makes a response look early too, but a shift does not cure that.
            var shifted = AfterShift(-lost);
            bool isCured = shifted is { IsLowCut: false, Delay.IsSignificant: false };
            return (!isCured && unshifted is { IsLowCut: true } ? unshifted : shifted, -lost);
        }

        // In some solvers the onset lags, and in others the transfer function. Only both together show a delay.
        if (unshifted is not { IsLowCut: false, Delay.IsSignificant: true } || unshifted.Delay.Value * lagOfOnset <= 0)
            return (unshifted, 0);

        // A delay makes the surface seem faster, so the first estimate falls a little short. A second adds the rest.
        double first = unshifted.Delay.Value / survey.Times.Step;
        var rest = AfterShift(first) ?? unshifted;
        return (rest, first + rest.Delay.Value / survey.Times.Step);

        TransferFunction? AfterShift(double delay) =>
            TransferFunction.Of(survey.WithSamples(Shifted(survey, delay, cancellation)));
    }

    private static Finding LowCutFault(double cutoff) => Finding.Fault(
        "The low frequencies are missing from the response but not from the pulse, "
        + Invariant($"below about {cutoff:G2} cycles per unit of time. The method needs them. ")
        + "Use the records as they were before any high-pass filter, or pass the pulse through the same filter.");

    private static PreparedSurvey WithoutGain(PreparedSurvey prepared, TransferFunction filter, bool isCoarse)
    {
        bool isScaled = filter.LogGain.IsSignificant && !isCoarse;
        if (!isScaled && filter.Sign > 0) return prepared;
        double gain = filter.Sign * (isScaled ? Math.Exp(filter.LogGain.Value) : 1);
        return prepared.Repaired(Repairs.Gain,
            Invariant($"The response has a gain of {gain:G3} against the normal derivative."),
            "It was divided by that.", survey => survey.MapSamples((_, _, value) => (float)(value / gain)));
    }

    /// <summary>
    /// Takes a delay, given in samples, off the response by interpolating with a windowed sinc. The start that an early
    /// response lacks is extrapolated, and a late one keeps its last value at the end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[][] Shifted(Survey survey, double delay, CancellationToken cancellation)
    {
        // A delay this near to whole samples is taken as whole. The samples are then only moved, not interpolated.
        const double NearlyWhole = 0.15;
        if (Math.Abs(delay - Math.Round(delay)) < NearlyWhole) delay = Math.Round(delay);

        // The taps reach three standard deviations of the window to either side.
        const int Window = 2, Taps = 6 * Window, FirstTap = 1 - Taps / 2;
        int receivers = survey.Receivers.Count, last = survey.Times.Count - 1, whole = (int)Math.Floor(delay);
        double[] weights = [.. Enumerable.Range(FirstTap, Taps).Select(m => Sinc.Weight(m - (delay - whole), Window))];
        double total = weights.Sum();
        float[][] shifted = [.. survey.Samples.Select(samples => new float[samples.Length])];
        Work.For(shifted.Length, l =>
        {
            double[] sum = new double[receivers], row = new double[receivers];
            for (int n = 0; n <= last; n++)
            {
                Array.Clear(sum);
                for (int m = 0; m < Taps; m++)
                {
                    Simd.Widen(survey.Snapshot(l, Math.Clamp(n + whole + FirstTap + m, 0, last)), row);
                    Simd.AddScaled(sum, weights[m] / total, row);
                }
                for (int i = 0; i < receivers; i++) shifted[l][n * receivers + i] = (float)sum[i];
            }
        }, cancellation);
        return whole < 0 ? ResponseOnset.Extrapolated(survey.WithSamples(shifted), lost: -whole) : shifted;
    }
}
