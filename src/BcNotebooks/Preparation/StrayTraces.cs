namespace BcNotebooks;

/// <summary>Traces whose position is a slip, such as a header that was never set.</summary>
internal static class StrayTraces
{
    /// <summary>At most one trace in so many is taken for a stray. More of them are a part of the spread.</summary>
    private const int Rarity = 50;

    /// <summary>Leaves out the few traces that are more than twice as far from their source as all others.</summary>
    public static ShotRecords LeftOut(ShotRecords records)
    {
        double[] distances = [.. records.Traces.Select(trace => trace.Distance).OrderDescending()];
        int count = Enumerable.Range(1, distances.Length / Rarity)
            .LastOrDefault(rank => distances[rank - 1] > 2 * distances[rank] && distances[rank] > 0);
        if (count == 0) return records;

        double longest = distances[count];
        var first = records.Traces.First(trace => trace.Distance > longest);
        string others = count > 1 ? Invariant($", and so do {count - 1} more") : "";
        var finding = Finding.Repair(
            Invariant($"A trace of the shot at {first.Source:G7} has a stray position, {first.Receiver:G7}{others}. ")
            + Invariant($"All others lie within {longest:G4} of their source. What strays was left out."));
        return records.WithTraces(records.Traces.Where(trace => trace.Distance <= longest), finding);
    }
}
