namespace BcNotebooks;

/// <summary>
/// Gives every shot the same offsets, on both sides. One that a gather lacks is borrowed from the nearest midpoint that has it,
/// on either side. Where the midpoint is the same, that is exact by reciprocity; elsewhere it takes the medium to go on as it is.
/// </summary>
internal sealed class Coverage(ShotRecords records, double spacing, Func<RecordedTrace, bool> isUsable)
{
    /// <summary>
    /// The bins are a little off centre, so that offsets half-way between two do not fall either way by rounding.
    /// </summary>
    private readonly RecordedTrace[][] _byDistance = [.. records.Traces.Where(isUsable)
        .GroupBy(trace => Math.Round(trace.Distance / spacing + 0.01)).Select(group => group.ToArray())];

    /// <summary>By ascending offset.</summary>
    public RecordedTrace[] Completed(Gather gather)
    {
        List<RecordedTrace> traces = [.. RecordedTrace.Of(gather).Where(isUsable)];
        List<double> offsets = [.. traces.Select(trace => trace.Offset)];
        foreach (var bin in _byDistance)
            foreach (int side in (int[])[-1, 1])
            {
                if (Place(side * bin[0].Distance) < 0) continue;
                var nearest = bin.MinBy(other => Math.Abs(other.Midpoint - gather.Source - side * other.Distance / 2))!;
                if (Place(side * nearest.Distance) is not (>= 0 and var at)) continue;
                offsets.Insert(at, side * nearest.Distance);
                traces.Insert(at, nearest with { Offset = offsets[at] });
            }
        return [.. traces];

        // Negative if a trace lies near that offset already.
        int Place(double offset) => ~offsets.BinarySearch(offset - 0.6 * spacing) is >= 0 and var at
            && (at == offsets.Count || offsets[at] > offset + 0.6 * spacing) ? at : -1;
    }
}
