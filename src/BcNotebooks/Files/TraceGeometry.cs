namespace BcNotebooks;

/// <summary>Sources and receivers as files give them, brought onto a straight and level line, or a ring.</summary>
internal static class TraceGeometry
{
    // What scatter is tolerated, in spacings of the receivers. One across the line changes distances only in second order.
    private const double MostAcross = 0.25, MostInDepth = 0.1;

    /// <summary>Refuses records that would not fit in memory.</summary>
    public static void RequireRoom(double traces, double samples)
    {
        const int BytesPerTrace = 200; // Its array, its positions, and the lists that sort them.
        Limits.Require($"Reading {traces:N0} traces of {samples:N0} samples", "Keep fewer shots, receivers or samples",
            traces * (sizeof(float) * samples + BytesPerTrace));
        Check.That(Math.Max(traces, samples) <= Array.MaxLength, $"The file holds more than an array can. Save a part of it.");
    }

    /// <summary>The mean distance between neighbouring receivers of a shot.</summary>
    public static double Spacing(IEnumerable<IEnumerable<double>> gathers) =>
        gathers.Average(receivers => (receivers.Max() - receivers.Min()) / Math.Max(1, receivers.Count() - 1));

    /// <summary>The ring on which sources and receivers lie; null if they follow a line, level or not.</summary>
    public static Ring? RingOf((double X, double Depth)[] sources, IEnumerable<IEnumerable<(double X, double Depth)>> gathers)
    {
        // Where each shot lists its own receivers, the longest list stands for all.
        PlaneVector[] from = [.. sources.Select(InPlane)], to = [.. gathers.MaxBy(Enumerable.Count)!.Select(InPlane)];
        if (!from.Concat(to).All(point => double.IsFinite(point.X1 + point.X2))) return null;
        double spacing = Spacing([to.Select(point => point.X1)]), level = to.Average(point => point.X2);
        if (to.All(point => Math.Abs(point.X2 - level) <= MostInDepth * spacing)) return null;
        RingLayout.RefuseWells(from, to);
        if (!RingLayout.BendsRound(to)) return null;
        var ring = RingLayout.Of(from, to);
        Check.That(gathers.SelectMany(receivers => receivers).All(point => RingLayout.IsAtElement(ring, InPlane(point))),
            $"The receivers form a ring, but they move from shot to shot. The elements of a ring must stay in their places.");
        return ring;

        static PlaneVector InPlane((double X, double Depth) point) => new(point.X, -point.Depth);
    }

    /// <summary>The mean of depths that are nearly the same. Heights, which are negative, serve as well.</summary>
    public static double Level(IEnumerable<double> depths, double spacing, string what, List<string> notes)
    {
        double least = depths.Min(), most = depths.Max();
        if (least == most) return Math.Abs(least);
        double mean = depths.Average();
        string range = Invariant($"The depths of {what} run from {least:G6} to {most:G6}");
        Check.That(Math.Max(most - mean, mean - least) <= MostInDepth * spacing,
            $"{range}, but must be level to within {MostInDepth * spacing:G3}. " +
            $"The line follows a slope, as on the seabed or on hilly ground. " +
            $"Keep the traces at one depth, or move them to a level datum.");
        notes.Add(Invariant($"{range}. Their mean, {Math.Abs(mean):G6}, is used."));
        return Math.Abs(mean);
    }

    /// <summary>
    /// The position x¹ of a point on a map: x if y is constant, and else the distance along the line that fits all points best.
    /// </summary>
    public static Func<(double X, double Y), double> Along(
        IEnumerable<IEnumerable<(double X, double Y)>> gathers, IEnumerable<(double X, double Y)> sources, List<string> notes)
    {
        var points = sources.Concat(gathers.SelectMany(receivers => receivers));
        if (points.Min(point => point.Y) == points.Max(point => point.Y)) return point => point.X;
        double x = points.Average(point => point.X), y = points.Average(point => point.Y);
        double angle = Math.Atan2(points.Sum(point => 2 * (point.X - x) * (point.Y - y)),
            points.Sum(point => (point.X - x) * (point.X - x) - (point.Y - y) * (point.Y - y))) / 2;
        bool steep = Math.Abs(angle) > Math.PI / 4;
        var (sin, cos) = Math.SinCos(steep && angle < 0 ? angle + Math.PI : angle);
        var first = sources.MinBy(point => steep ? point.Y : point.X);
        double Position((double X, double Y) point) =>
            (steep ? first.Y : first.X) + (point.X - first.X) * cos + (point.Y - first.Y) * sin;

        double across = points.Max(point => Math.Abs((point.Y - y) * cos - (point.X - x) * sin));
        double allowed = MostAcross * Spacing(gathers.Select(receivers => receivers.Select(Position)));
        Check.That(across <= allowed + 1e-6,
            $"The sources and receivers lie up to {across:G3} beside a straight line, and {allowed:G3} is allowed. " +
            $"The line is crooked, or the spread is 3-D. Keep the traces of one straight line.");
        notes.Add(Invariant($"The line runs at {double.RadiansToDegrees(Math.Atan2(sin, cos)):F1}° to the x axis. ") +
            Invariant($"Positions are distances along it, with the source at x = {first.X:G9}, y = {first.Y:G9} ") +
            Invariant($"placed at {Position(first):G9}."));
        return Position;
    }
}
