namespace BcNotebooks;

/// <summary>
/// Finds the depths of a line below the top from the heights in its trace headers. By the standard, the top is the
/// surface, whose elevation is at byte 45. The source lies below it by the depth at byte 49, and the receiver's
/// elevation is at byte 41. Not every program fills the fields so, and therefore there may be several readings.
/// </summary>
internal static class Elevations
{
    /// <summary>Whether any header holds a height or a depth.</summary>
    public static bool AreSet(IEnumerable<TraceHeader> traces) =>
        traces.Any(trace => trace.ReceiverElevation != 0 || trace.SurfaceElevation != 0 || trace.SourceDepth != 0);

    /// <summary>The readings that put nothing above the top, with the likeliest first.</summary>
    public static DepthReading[] Readings(IReadOnlyList<TraceHeader> traces, double spacing, List<string> notes)
    {
        double receiver = Level(traces.Select(trace => trace.ReceiverElevation), "the receivers (byte 41)");
        double depth = Math.Abs(Level(traces.Select(trace => trace.SourceDepth), "the sources (byte 49)"));

        // Some programs write the height of the seabed in place of the surface's.
        var surfaces = traces.Select(trace => trace.SurfaceElevation);
        bool isSeabed = depth != 0 && !TraceGeometry.IsLevel(surfaces, spacing);
        double surface = isSeabed ? 0 : Level(surfaces, "the surface at the sources (byte 45)");
        var readings = surface == 0 ? WithNoSurface(receiver, depth) : WithSurface(receiver, surface, depth);

        double sourceDatum = traces.Average(trace => trace.SourceDatum);
        double receiverDatum = traces.Average(trace => trace.ReceiverDatum);
        if (sourceDatum != 0 || receiverDatum != 0)
        {
            double source = surface == 0 && depth > 0 ? depth : sourceDatum - surface + depth;
            const string Reason = "The datum (bytes 53 and 57) was taken as the top";
            // It is the likeliest reading only if the receivers would otherwise lie above the surface.
            readings.Insert(receiver > surface ? 0 : 1, Guess(source, receiverDatum - receiver, Reason));
        }
        return [.. readings.Where(reading => reading.Source >= 0 && reading.Receiver >= 0)
            .DistinctBy(reading => (reading.Source, reading.Receiver))];

        double Level(IEnumerable<double> heights, string what) => TraceGeometry.Level(heights, spacing, what, notes);
    }

    private static List<DepthReading> WithSurface(double receiver, double surface, double depth)
    {
        string reason = Invariant($"The top was taken to be the surface, at the elevation {surface:G6} (byte 45)");
        double belowSurface = surface - receiver;
        var standard = new DepthReading(depth, belowSurface, Finding.Note(Sentence(depth, belowSurface, reason)));
        var belowZero = new DepthReading(depth > 0 ? depth : Math.Abs(surface), Math.Abs(receiver));

        // Many solvers have their top at 0, and give the source an elevation at byte 45 as they do the receiver at 41.
        bool isFromSolver = surface < 0 && receiver <= 0 && (depth == 0 || depth == -surface);
        if (isFromSolver) return receiver == 0 ? WithNoSurface(0, belowZero.Source) : [belowZero, standard];
        return
        [
            standard,
            Guess(depth, surface + depth - receiver, "Byte 45 was taken as the elevation of the source itself"),
            Guess(belowZero.Source, belowZero.Receiver, "The elevations (bytes 41 and 45) were taken as depths"),
        ];
    }

    private static List<DepthReading> WithNoSurface(double receiver, double depth)
    {
        var asWritten = new DepthReading(depth, -receiver);
        bool areBothSet = receiver < 0 && depth > 0, isNeitherSet = receiver == 0 && depth == 0;
        if (areBothSet || isNeitherSet) return [asWritten];
        if (receiver == 0) return [Guess(depth, depth, "The receivers have no elevation (byte 41)"), asWritten];
        if (receiver < 0) return [Guess(-receiver, -receiver, "The sources have no depth (byte 49)"), asWritten];

        // As written, the receivers would lie above the top.
        string elevation = Invariant($"The receivers' elevation (byte 41), +{receiver:G6}, was taken as");
        var onSurface = Guess(depth, 0, $"{elevation} that of the top");
        var asDepth = Guess(depth > 0 ? depth : receiver, receiver, $"{elevation} their depth");
        if (depth == 0) return [onSurface, asDepth];
        return [asDepth, onSurface, Guess(depth, depth, $"{elevation} that of the sources too")];
    }

    /// <summary>A reading that departs from the standard, and so comes with a warning.</summary>
    private static DepthReading Guess(double source, double receiver, string reason)
    {
        string warning = $"{Sentence(source, receiver, reason)} If that is wrong, give their depth ({Argument.Depth}).";
        return new(source, receiver, Finding.Caution(warning));
    }

    private static string Sentence(double source, double receiver, string reason) =>
        Invariant($"{reason}, so the sources were put at the depth {source:G6} and the receivers at {receiver:G6}.");
}
