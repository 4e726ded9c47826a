namespace BcNotebooks;

/// <summary>
/// The onset of a response, while the pulse is being sent. It depends only on the surface, so it shows whether the
/// record is on time. If the response is early, the samples that it lacks can be extrapolated.
/// </summary>
internal static class ResponseOnset
{
    /// <summary>The lag of the onset behind the pulse, and the number of its samples that precede the record.</summary>
    /// <remarks>
    /// Summed along the boundary, the onset is the slope of the pulse. The best match of the two gives the lag.
    /// </remarks>
    public static (int Lag, int Lost) Find(Survey survey)
    {
        double[] pulse = [.. survey.Pulse];
        int length = Math.Min(2 * Survey.NonZero(pulse).End, survey.RecordLength / 2);
        var areas = survey.Shapes.RowSums();
        double[] flux = [.. Enumerable.Range(0, length).Select(FluxAt)];

        // Lags of up to half the pulse are tried, in both directions.
        int lag = Enumerable.Range(-length / 4, length / 2 + 1).MaxBy(Correlation);

        // A response that starts above this part of its peak was under way before the time 0.
        const double UnderWay = 0.1;
        return (lag, lag < 0 && Math.Abs(flux[0]) > UnderWay * Simd.Peak(flux) ? -lag : 0);

        double FluxAt(int n) => areas.Select((area, l) => area * survey.Snapshot(l, n).ToArray().Sum()).Sum();

        double Correlation(int shift)
        {
            double[] slope = Slope(pulse, length, shift);
            return Math.Abs(Simd.Dot(flux, slope)) / Math.Sqrt(Simd.Dot(slope, slope));
        }
    }

    /// <summary>The samples of a survey, with the first <paramref name="lost"/> of each trace made up.</summary>
    /// <remarks>
    /// The onset is nearly a sum of the pulse, its first two derivatives and its first two integrals. At each receiver
    /// that sum is fitted to the rest of the onset.
    /// </remarks>
    public static float[][] Extrapolated(Survey survey, int lost)
    {
        // Each of the two derivatives makes the pulse one sample longer.
        int end = Math.Min(Survey.NonZero([.. survey.Pulse]).End + 2, survey.RecordLength / 4);
        double[] pulse = [.. survey.Pulse.Take(end + 4)], slope = Slope(pulse, pulse.Length), sum = Integral(pulse);
        double[][] terms = [Slope(slope, slope.Length), slope, pulse, sum, Integral(sum)];
        if (end < lost + terms.Length) return survey.Samples;

        var basis = Matrix<double>.Build.DenseOfColumnArrays(terms).NormalizeColumns(2);
        var fit = basis.SubMatrix(lost, end - lost, 0, terms.Length).PseudoInverse();
        var weights = basis.SubMatrix(0, lost, 0, terms.Length) * fit;
        int receivers = survey.Receivers.Count;
        var extrapolated = survey.MapSamples((l, at, value) => at < lost * receivers ? Fitted(l, at) : value);
        return Rescaled(survey.WithSamples(extrapolated), lost * receivers);

        float Fitted(int l, int at) => (float)Enumerable.Range(0, end - lost)
            .Sum(n => weights.At(at / receivers, n) * survey.Samples[l][(lost + n) * receivers + at % receivers]);
    }

    /// <summary>
    /// The method integrates the response twice, so the sum of the made-up samples must be right to a part in a
    /// thousand. One secant step finds the factor on them at which the transfer function shows no gain.
    /// </summary>
    private static float[][] Rescaled(Survey survey, int madeUp)
    {
        // A change beyond the generous bound means that the secant step has failed.
        const double Increment = 0.01, MostChange = 0.6;
        double? residual = TransferFunction.Of(survey)?.GainResidual;
        double? nextResidual = TransferFunction.Of(survey.WithSamples(Times(1 + Increment)))?.GainResidual;
        double change = Increment * residual / (residual - nextResidual) ?? double.NaN;
        return Math.Abs(change) < MostChange ? Times(1 + change) : survey.Samples;

        float[][] Times(double factor) =>
            survey.MapSamples((_, at, value) => at < madeUp ? (float)factor * value : value);
    }

    /// <summary>Central differences, delayed by whole samples. The values are zero beyond their ends.</summary>
    private static double[] Slope(double[] values, int length, int delay = 0) =>
    [
        .. from n in Enumerable.Range(-delay, length)
           select values.ElementAtOrDefault(n + 1) - values.ElementAtOrDefault(n - 1),
    ];

    private static double[] Integral(double[] values) =>
        [.. values.Select((value, n) => values.Take(n).Sum() + value / 2)];
}
