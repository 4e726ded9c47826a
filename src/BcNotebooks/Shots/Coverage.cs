namespace BcNotebooks;

/// <summary>Gives every shot the same offsets, on both sides of its source.</summary>
/// <remarks>
/// An offset that a gather lacks is borrowed from the nearest midpoint that has it, in either direction. Where the
/// midpoint is the same, that is exact by reciprocity. Elsewhere it assumes that the medium goes on unchanged.
/// </remarks>
/// <param name="records">All shots.</param>
/// <param name="spacing">The usual spacing of the receivers.</param>
/// <param name="isUsable">Whether a trace may be used at all.</param>
internal sealed class Coverage(ShotRecords records, double spacing, Func<RecordedTrace, bool> isUsable)
{
    /// <summary>In spacings, and a little over half of one. An offset with a trace this near is not missing.</summary>
    private const double Near = 0.6;

    private readonly RecordedTrace[][] _byDistance = [.. records.Traces.Where(isUsable)
        .GroupBy(trace => Math.Round(trace.Distance / spacing + RecordedTrace.BinShift))
        .Select(bin => bin.ToArray())];

    /// <summary>The traces of a gather and those that it borrows, by ascending offset.</summary>
    public RecordedTrace[] Completed(Gather gather)
    {
        List<RecordedTrace> traces = [.. RecordedTrace.Of(gather).Where(isUsable)];
        List<double> offsets = [.. traces.Select(trace => trace.Offset)];
        foreach (var bin in _byDistance)
            foreach (int side in (int[])[-1, 1])
            {
                if (PlaceOfMissing(side * bin[0].Distance) is null) continue;
                var nearest = bin.MinBy(other => Math.Abs(other.Midpoint - gather.Source - side * other.Distance / 2))!;
                double offset = side * nearest.Distance;
                if (PlaceOfMissing(offset) is not { } place) continue;
                offsets.Insert(place, offset);
                traces.Insert(place, nearest with { Offset = offset });
            }
        return [.. traces];

        // The index at which an offset belongs; null if a trace lies near it already.
        int? PlaceOfMissing(double offset)
        {
            int next = ~offsets.BinarySearch(offset - Near * spacing);
            if (next < 0) return null;
            return next == offsets.Count || offsets[next] > offset + Near * spacing ? next : null;
        }
    }
}
