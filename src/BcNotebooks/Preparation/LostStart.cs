namespace BcNotebooks;

/// <summary>A response that was recorded early lacks its first samples.</summary>
internal static class LostStart
{
    /// <summary>
    /// Summed along the boundary, the young response is the slope of the pulse. The best match of the two gives its lag in whole
    /// samples. If it is under way at the time 0, that many are lost.
    /// </summary>
    public static (int Lag, int Lost) Find(Survey survey)
    {
        double[] pulse = [.. survey.Pulse];
        int length = Math.Min(2 * Survey.NonZero(pulse).End, survey.RecordLength / 2);
        var areas = survey.Shapes.RowSums();
        double[] flux = [.. Enumerable.Range(0, length).Select(n =>
            areas.Select((area, l) => area * survey.Snapshot(l, n).ToArray().Sum()).Sum())];
        int lag = Enumerable.Range(-length / 4, length / 2 + 1).MaxBy(shift =>
        {
            double[] slope =
                [.. flux.Select((_, n) => pulse.ElementAtOrDefault(n - shift + 1) - pulse.ElementAtOrDefault(n - shift - 1))];
            return Math.Abs(Simd.Dot(flux, slope)) / Math.Sqrt(Simd.Dot(slope, slope));
        });
        return (lag, lag < 0 && Math.Abs(flux[0]) > 0.1 * Simd.Peak(flux) ? -lag : 0);
    }

    /// <summary>
    /// So young a response is a short sum of the pulse's derivatives and integrals. That is fitted to the rest of the pulse at
    /// each receiver, and gives the samples that are lost.
    /// </summary>
    public static void Restore(Survey survey, float[][] samples, int lost)
    {
        int receivers = survey.Receivers.Count,
            end = Math.Min(Survey.NonZero([.. survey.Pulse]).End + 2, survey.RecordLength / 4);
        List<double[]> terms = [[.. survey.Pulse.Take(end + 4)]];
        for (int order = 0; order < 2; order++)
            terms.Insert(0,
                [.. terms[0].Select((_, n) => terms[0].ElementAtOrDefault(n + 1) - terms[0].ElementAtOrDefault(n - 1))]);
        for (int order = 0; order < 2; order++)
            terms.Add([.. terms[^1].Select((value, n) => terms[^1].Take(n).Sum() + value / 2)]);
        if (end < lost + terms.Count) return;
        var all = Matrix<double>.Build.DenseOfColumnArrays(terms).NormalizeColumns(2);
        var weights = all.SubMatrix(0, lost, 0, terms.Count) * all.SubMatrix(lost, end - lost, 0, terms.Count).PseudoInverse();
        foreach (float[] row in samples)
            for (int at = 0; at < lost * receivers; at++)
                row[at] = (float)Enumerable.Range(0, end - lost)
                    .Sum(n => weights.At(at / receivers, n) * row[(lost + n) * receivers + at % receivers]);

        // The method integrates the response twice, so their sum must be right to a part in a thousand. Slow ripples tell it.
        float[][] more =
            [.. samples.Select(row => row.Select((value, at) => at < lost * receivers ? 1.01f * value : value).ToArray())];
        double? surplus = Instrument.Of(survey.WithSamples(samples))?.Surplus;
        double? change = 0.01 * surplus / (surplus - Instrument.Of(survey.WithSamples(more))?.Surplus);
        foreach (float[] row in Math.Abs(change ?? 1) < 0.6 ? samples : [])
            for (int at = 0; at < lost * receivers; at++) row[at] *= (float)(1 + change!.Value);
    }
}
