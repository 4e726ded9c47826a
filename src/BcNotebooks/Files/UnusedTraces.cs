using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// Leaves out unused traces. Programs that need equally many traces in every shot fill up with these, and either mark
/// them with an absurd position, or leave them silent at the position of another.
/// </summary>
internal static class UnusedTraces
{
    /// <summary>
    /// A point is stray if it lies this many times further from the middle than all nearer ones. That is a generous
    /// bound for a gap in a real line.
    /// </summary>
    private const double StrayGap = 50;

    /// <summary>Gives a test for the points that lie absurdly far from the others.</summary>
    public static Func<PlaneVector, bool> StrayAmong(IEnumerable<PlaneVector> points, List<string> notes)
    {
        PlaneVector[] distinct = [.. points.Where(point => double.IsFinite(point.X1 + point.X2)).Distinct()];
        double middleX = distinct.Select(point => point.X1).Median();
        double middleY = distinct.Select(point => point.X2).Median();
        double[] distances = Array.ConvertAll(distinct, Distance);
        Array.Sort(distances, distinct);

        // More than half of the points, and at least three, are the line itself.
        for (int rank = Math.Max(2, distances.Length / 2) + 1; rank < distances.Length; rank++)
        {
            double inner = distances[rank - 1], outer = distances[rank];
            if (outer <= StrayGap * inner) continue;
            notes.Add(Invariant($"Traces with a stray position, such as x = {distinct[rank].X1:G7}, ")
                + "were left out as unused. "
                + Invariant($"All other sources and receivers lie within {inner:G4} of x = {middleX:G7}."));
            return point => Distance(point) >= outer;
        }
        return _ => false;

        double Distance(PlaneVector point) => double.Hypot(point.X1 - middleX, point.X2 - middleY);
    }

    /// <summary>A gather without the silent traces that repeat the position of another.</summary>
    public static Gather GatherOf(double source, double[] receivers, float[][] traces, List<string> notes)
    {
        const string Note = "Silent traces at the position of another trace were left out as unused.";
        if (receivers.Distinct().Count() == receivers.Length) return new(source, receivers, traces);
        var all = receivers.Zip(traces, (receiver, samples) => new RecordedTrace(source, receiver, samples));
        RecordedTrace[] kept = [.. all.GroupBy(trace => trace.Receiver)
            .SelectMany(same => same.Where(trace => !trace.IsSilent).DefaultIfEmpty(same.First()))];
        if (kept.Length < traces.Length && !notes.Contains(Note)) notes.Add(Note);
        return new(source, kept.Select(trace => trace.Receiver), Array.ConvertAll(kept, trace => trace.Samples));
    }
}
