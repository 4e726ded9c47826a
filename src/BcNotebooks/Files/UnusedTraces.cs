using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// Programs that need equally many traces in every shot fill up with unused ones. They mark these with an absurd position,
/// or leave them silent at the position of another.
/// </summary>
internal static class UnusedTraces
{
    /// <summary>No source or receiver of one line is so many times further from its middle than all those before it.</summary>
    private const double WildGap = 50;

    /// <summary>Tells the points of the spread from those that lie absurdly far from it.</summary>
    public static Func<PlaneVector, bool> WildAmong(IEnumerable<PlaneVector> points, List<string> notes)
    {
        PlaneVector[] distinct = [.. points.Where(point => double.IsFinite(point.X1 + point.X2)).Distinct()];
        var middle = new PlaneVector(distinct.Select(point => point.X1).Median(), distinct.Select(point => point.X2).Median());
        double[] distances = Array.ConvertAll(distinct, Distance);
        Array.Sort(distances, distinct);
        int first = Enumerable.Range(0, distances.Length)
            .FirstOrDefault(rank => rank > Math.Max(2, distances.Length / 2) && distances[rank] > WildGap * distances[rank - 1]);
        if (first == 0) return _ => false;

        notes.Add(Invariant($"Traces with a stray position, such as x = {distinct[first].X1:G7}, were left out as unused. ")
            + Invariant($"All other sources and receivers lie within {distances[first - 1]:G4} of x = {middle.X1:G7}."));
        return point => Distance(point) >= distances[first];

        double Distance(PlaneVector point) => double.Hypot(point.X1 - middle.X1, point.X2 - middle.X2);
    }

    /// <summary>A gather without the silent traces that repeat the position of another.</summary>
    public static Gather GatherOf(double source, double[] receivers, float[][] traces, List<string> notes)
    {
        if (receivers.Distinct().Count() == receivers.Length) return new(source, receivers, traces);
        RecordedTrace[] kept = [.. receivers.Zip(traces, (receiver, samples) => new RecordedTrace(source, receiver, samples))
            .GroupBy(trace => trace.Receiver)
            .SelectMany(same => same.Where(trace => !trace.IsSilent).DefaultIfEmpty(same.First()))];
        const string Note = "Silent traces at the position of another trace were left out as unused.";
        if (kept.Length < traces.Length && !notes.Contains(Note)) notes.Add(Note);
        return new(source, kept.Select(trace => trace.Receiver), Array.ConvertAll(kept, trace => trace.Samples));
    }
}
