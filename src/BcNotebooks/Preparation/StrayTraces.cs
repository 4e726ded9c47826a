using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>Leaves out traces whose position is a slip, such as a header that was never set.</summary>
internal static class StrayTraces
{
    /// <summary>At most one trace in so many is taken for a stray. More of them are a part of the spread.</summary>
    private const int Rarity = 50;

    /// <summary>A source is astray if it is so many times further from its receivers than is usual.</summary>
    private const double StraySourceFactor = 10;

    /// <summary>A receiver is astray if it is so many times further from its source than all others.</summary>
    private const double StrayReceiverFactor = 2;

    public static ShotRecords LeftOut(ShotRecords records) => WithoutStrayReceivers(WithoutStraySources(records));

    /// <summary>
    /// A source that was really fired far from its receivers gives faint traces, and is kept. One that is misplaced
    /// gives traces of at least half the usual peak, or none at all.
    /// </summary>
    private static ShotRecords WithoutStraySources(ShotRecords records)
    {
        double[] gaps = [.. records.Gathers.Select(gather => RecordedTrace.Of(gather).Min(trace => trace.Distance))];
        double usualGap = Math.Max(gaps.Median(), RecordedTrace.ReceiverSpacing(records));
        Gather[] far = [.. records.Gathers.Where((_, shot) => gaps[shot] > StraySourceFactor * usualGap)];
        if (far.Length == 0) return records;

        double usualPeak = records.Gathers.Select(Peak).Median();
        Gather[] stray = Array.FindAll(far, gather => Peak(gather) == 0 || Peak(gather) > usualPeak / 2);
        if (stray.Length == 0) return records;
        var finding = Report($"A source has a stray position, {stray[0].Source:G7}", stray.Length,
            $"Its traces were not recorded so far from it.");
        return records.With(records.Gathers.Except(stray), records.Wavelet, finding);

        static double Peak(Gather gather) => RecordedTrace.Of(gather).Max(trace => Simd.Peak(trace.Values()));
    }

    /// <summary>Looks for a jump among the few longest distances, and leaves out the traces beyond it.</summary>
    private static ShotRecords WithoutStrayReceivers(ShotRecords records)
    {
        double[] distances = [.. records.Traces.Select(trace => trace.Distance).OrderDescending()];
        int count = Enumerable.Range(1, distances.Length / Rarity)
            .LastOrDefault(rank => distances[rank - 1] > StrayReceiverFactor * distances[rank] && distances[rank] > 0);
        if (count == 0) return records;

        double longest = distances[count];
        var first = records.Traces.First(trace => trace.Distance > longest);
        var finding = Report($"A trace of the shot at {first.Source:G7} has a stray position, {first.Receiver:G7}",
            count, $"All others lie within {longest:G4} of their source.");
        return records.WithTraces(records.Traces.Where(trace => trace.Distance <= longest), finding);
    }

    private static Finding Report(FormattableString first, int count, FormattableString reason)
    {
        string others = count > 1 ? Invariant($", and so do {count - 1} more") : "";
        return Finding.Repair($"{Invariant(first)}{others}. {Invariant(reason)} What strays was left out.");
    }
}
