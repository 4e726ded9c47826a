namespace BcNotebooks;

/// <summary>
/// The depths of a line, from the heights in its trace headers. Not every program fills these as the standard says.
/// </summary>
internal static class Elevations
{
    public static bool AreSet(IEnumerable<TraceHeader> traces) =>
        traces.Any(trace => trace.ReceiverElevation != 0 || trace.SurfaceElevation != 0 || trace.SourceDepth != 0);

    /// <summary>The readings that make sense of the headers, with the likeliest first.</summary>
    public static DepthReading[] Readings(IReadOnlyList<TraceHeader> traces, double spacing, List<string> notes)
    {
        double receiver = Level(trace => trace.ReceiverElevation, "the receivers (byte 41)");
        double depth = Math.Abs(Level(trace => trace.SourceDepth, "the sources (byte 49)"));
        // Some programs write the height of the seabed there.
        bool hasSurface = depth == 0 || TraceGeometry.IsLevel(traces.Select(trace => trace.SurfaceElevation), spacing);
        double surface = hasSurface ? Level(trace => trace.SurfaceElevation, "the surface at the sources (byte 45)") : 0;
        var datum = (Source: traces.Average(trace => trace.SourceDatum), Receiver: traces.Average(trace => trace.ReceiverDatum));

        var readings = surface == 0 ? WithNoSurface(receiver, depth) : WithSurface(receiver, surface, depth);
        if (datum != (0, 0))
        {
            double source = surface == 0 && depth > 0 ? depth : datum.Source - surface + depth;
            readings.Insert(receiver > surface ? 0 : 1,
                Guess(source, datum.Receiver - receiver, "The datum (bytes 53 and 57) was taken as the top"));
        }
        return [.. readings.Where(reading => reading.Source >= 0 && reading.Receiver >= 0)
            .DistinctBy(reading => (reading.Source, reading.Receiver))];

        double Level(Func<TraceHeader, double> height, string what) =>
            TraceGeometry.Level(traces.Select(height), spacing, what, notes);
    }

    /// <summary>The standard counts the source's depth from the surface, and the other heights from sea level.</summary>
    private static List<DepthReading> WithSurface(double receiver, double surface, double depth)
    {
        var standard = new DepthReading(depth, surface - receiver, Finding.Note(Sentence(depth, surface - receiver,
            Invariant($"The top was taken to be the surface, at the elevation {surface:G6} (byte 45)"))));
        var belowSea = new DepthReading(depth > 0 ? depth : Math.Abs(surface), Math.Abs(receiver));
        var ownElevation = Guess(depth, surface + depth - receiver, "Byte 45 was taken as the elevation of the source itself");

        // Many solvers give the source an elevation there, like a receiver, and have their top at 0.
        bool isSolvers = surface < 0 && receiver <= 0 && (depth == 0 || depth == -surface);
        if (isSolvers) return receiver == 0 ? WithNoSurface(0, belowSea.Source) : [belowSea, standard];
        return
        [
            standard, ownElevation,
            Guess(belowSea.Source, belowSea.Receiver, "The elevations (bytes 41 and 45) were taken as depths"),
        ];
    }

    private static List<DepthReading> WithNoSurface(double receiver, double depth)
    {
        var asWritten = new DepthReading(depth, -receiver);
        bool areBothSet = receiver < 0 && depth > 0, isNeitherSet = receiver == 0 && depth == 0;
        if (areBothSet || isNeitherSet) return [asWritten];
        if (receiver == 0) return [Guess(depth, depth, "The receivers have no elevation (byte 41)"), asWritten];
        if (receiver < 0) return [Guess(-receiver, -receiver, "The sources have no depth (byte 49)"), asWritten];

        string elevation = Invariant($"The receivers' elevation (byte 41), +{receiver:G6}, was taken as");
        var onSurface = Guess(depth, 0, $"{elevation} that of the top");
        var asDepth = Guess(depth > 0 ? depth : receiver, receiver, $"{elevation} their depth");
        if (depth == 0) return [onSurface, asDepth];
        return [asDepth, onSurface, Guess(depth, depth, $"{elevation} that of the sources too")];
    }

    private static DepthReading Guess(double source, double receiver, string reason) => new(source, receiver,
        Finding.Caution($"{Sentence(source, receiver, reason)} If that is wrong, give their depth ({Argument.Depth})."));

    private static string Sentence(double source, double receiver, string reason) =>
        Invariant($"{reason}, so the sources were put at the depth {source:G6} and the receivers at {receiver:G6}.");
}
