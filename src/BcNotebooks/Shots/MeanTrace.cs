namespace BcNotebooks;

/// <summary>The mean of all live traces at one distance from their source.</summary>
/// <param name="Distance">That distance.</param>
/// <param name="Samples">The mean wave.</param>
/// <param name="Onset">The time at which its first wave arrives.</param>
internal sealed record MeanTrace(double Distance, double[] Samples, double Onset)
{
    /// <summary>Distances that differ by less than the receivers' spacing over this number are averaged.</summary>
    public const int BinsPerSpacing = 16;

    /// <summary>A few mean traces, up to about a wavelength from the sources, by ascending distance.</summary>
    /// <remarks>The wavelength is not known yet, so they are chosen by how late they start.</remarks>
    public static MeanTrace[] NearSources(ShotRecords records, double period)
    {
        const int MostTraces = 6;

        // As a part of the furthest distance. Nearer traces depend on the solver.
        const double Nearest = 0.3;
        double bin = RecordedTrace.ReceiverSpacing(records) / BinsPerSpacing;
        var byDistance = records.Traces.Where(trace => !trace.IsSilent)
            .GroupBy(trace => Math.Round(trace.Distance / bin)).OrderBy(group => group.Key);
        List<MeanTrace> traces = [];
        foreach (var group in byDistance)
        {
            var mean = new double[records.Times.Count];
            foreach (var trace in group) Simd.AddScaled(mean, 1.0 / group.Count(), trace.Values());
            traces.Add(new(group.Average(trace => trace.Distance), mean, OnsetOf(mean, records.Times, period)));
            if (traces.Count > 2 && traces[^1].Onset > traces[0].Onset + period) break;
        }
        Check.That(traces.Count > 2, $"The records need live traces at three or more distances from a source.");

        int firstFarEnough = traces.FindIndex(trace => trace.Distance > Nearest * traces[^1].Distance);
        var near = traces[Math.Min(traces.Count - 2, firstFarEnough)..];
        int last = near.Count - 1, stride = 1 + last / MostTraces;
        return [.. near.Where((_, i) => (last - i) % stride == 0)];
    }

    /// <summary>The time by which a quarter of the first wave has come, weighed by its fourth power.</summary>
    /// <remarks>That power lets only the strong part count. Under a free top a later echo can be stronger.</remarks>
    public static double OnsetOf(double[] signal, Axis times, double period)
    {
        // The first wave begins at this part of the peak, and lasts for so many periods. Both are empirical.
        const double Threshold = 0.15, Duration = 1.2;
        double peak = Simd.Peak(signal);
        if (peak == 0) return double.NaN;
        int start = Array.FindIndex(signal, value => Math.Abs(value) > Threshold * peak);
        double end = start + Duration * period / times.Step;
        double[] weights = [.. signal.Select((value, n) => n <= end ? Math.Pow(value / peak, 4) : 0)];

        double quarter = weights.Sum() / 4, sum = 0;
        int reached = Array.FindIndex(weights, weight => (sum += weight) >= quarter);
        return times[reached] + times.Step * (0.5 - (sum - quarter) / weights[reached]);
    }
}
