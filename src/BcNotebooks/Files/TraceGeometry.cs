namespace BcNotebooks;

/// <summary>Sources and receivers as files give them, brought onto a straight and level line, or a ring.</summary>
internal static class TraceGeometry
{
    /// <summary>
    /// The scatter that is tolerated, in spacings of the receivers. More is allowed across the line than in depth,
    /// since that changes distances only in second order.
    /// </summary>
    private const double MostAcross = 0.25, MostInDepth = 0.1;

    /// <summary>Refuses records that would not fit in memory.</summary>
    public static void RequireRoom(double traces, double samples)
    {
        const int BytesPerTrace = 200; // Its array, its positions, and the lists that sort them.
        double bytes = traces * (sizeof(float) * samples + BytesPerTrace);
        StoredArray.RequireRoom($"Reading {traces:N0} traces of {samples:N0} samples",
            "Keep fewer shots, receivers or samples", bytes, arrayLength: Math.Max(traces, samples));
    }

    /// <summary>The mean distance between neighbouring receivers of a shot.</summary>
    public static double Spacing(IEnumerable<IEnumerable<double>> gathers) =>
        gathers.Average(receivers => (receivers.Max() - receivers.Min()) / Math.Max(1, receivers.Count() - 1));

    /// <summary>The ring on which sources and receivers lie; null if they follow a line, level or not.</summary>
    public static Ring? RingOf(PlaneVector[] sources, IEnumerable<IEnumerable<PlaneVector>> gathers)
    {
        // Where each shot lists its own receivers, the longest list stands for all.
        PlaneVector[] receivers = [.. gathers.MaxBy(Enumerable.Count)!];
        if (!sources.Concat(receivers).All(point => double.IsFinite(point.X1 + point.X2))) return null;
        double spacing = Spacing([receivers.Select(point => point.X1)]);
        if (IsLevel(receivers.Select(point => point.X2), spacing)) return null;
        RingLayout.RefuseWells(sources, receivers);
        if (!RingLayout.BendsRound(receivers)) return null;
        var ring = RingLayout.Of(sources, receivers);
        Check.That(gathers.SelectMany(points => points).All(point => RingLayout.IsAtElement(ring, point)),
            $"The receivers form a ring, but they move from shot to shot. " +
            $"The elements of a ring must stay in their places.");
        return ring;
    }

    /// <summary>Whether depths or heights are nearly the same, for receivers of this spacing.</summary>
    public static bool IsLevel(IEnumerable<double> heights, double spacing)
    {
        double least = heights.Min(), most = heights.Max(), mean = heights.Average();
        return least == most || Math.Max(most - mean, mean - least) <= MostInDepth * spacing;
    }

    /// <summary>The mean of depths or heights that are nearly the same. Others are refused.</summary>
    public static double Level(IEnumerable<double> heights, double spacing, string what, List<string> notes)
    {
        double least = heights.Min(), most = heights.Max(), mean = heights.Average();
        if (least == most) return least;
        string range = Invariant($"The depths or heights of {what} run from {least:G6} to {most:G6}");
        Check.That(IsLevel(heights, spacing),
            $"{range}, but must be level to within {MostInDepth * spacing:G3}. " +
            $"The line follows a slope, as on the seabed or on hilly ground. " +
            $"Keep the traces at one depth, or move them to a level datum.");
        notes.Add(Invariant($"{range}. Their mean, {mean:G6}, is used."));
        return mean;
    }

    /// <summary>
    /// Gives the position x¹ of a point on a map. It is x if y is constant, and otherwise the distance along the
    /// straight line that fits all points best.
    /// </summary>
    /// <param name="gathers">The receivers of each shot.</param>
    /// <param name="sources">The sources.</param>
    /// <param name="yMayBeVertical">
    /// Whether the file has no depths, so that a solver in two dimensions may mean them by y.
    /// </param>
    /// <param name="notes">Receives what had to be assumed.</param>
    public static Func<PlaneVector, double> Along(IEnumerable<IEnumerable<PlaneVector>> gathers,
        IEnumerable<PlaneVector> sources, bool yMayBeVertical, List<string> notes)
    {
        var receivers = gathers.SelectMany(gather => gather);
        if (HasOneY(sources.Concat(receivers))) return point => point.X1;
        if (!yMayBeVertical || !HasOneY(sources) || !HasOneY(receivers)) return AlongBestLine(gathers, sources, notes);
        notes.Add(Invariant($"All sources have y = {sources.First().X2:G7}, ")
            + Invariant($"and all receivers y = {receivers.First().X2:G7}. ")
            + "That was taken for a vertical coordinate and passed over. "
            + $"Only {Argument.Depth} sets the depth of the line.");
        return point => point.X1;

        static bool HasOneY(IEnumerable<PlaneVector> some) =>
            some.Min(point => point.X2) == some.Max(point => point.X2);
    }

    private static Func<PlaneVector, double> AlongBestLine(
        IEnumerable<IEnumerable<PlaneVector>> gathers, IEnumerable<PlaneVector> sources, List<string> notes)
    {
        const double Rounding = 1e-6; // Lets shots of one receiver pass, whose spacing is 0.

        // The line is the principal axis of the points. About their centre, tan 2θ = Σ 2xy / Σ (x² − y²).
        var points = sources.Concat(gathers.SelectMany(gather => gather));
        double meanX = points.Average(point => point.X1), meanY = points.Average(point => point.X2);
        var centred = points.Select(point => (X: point.X1 - meanX, Y: point.X2 - meanY));
        double angle = Math.Atan2(centred.Sum(p => 2 * p.X * p.Y), centred.Sum(p => p.X * p.X - p.Y * p.Y)) / 2;

        // Positions grow with x, and the first source keeps its x. On a line nearer to the y axis, that holds of y.
        bool followsY = Math.Abs(angle) > Math.PI / 4;
        var (sin, cos) = Math.SinCos(followsY && angle < 0 ? angle + Math.PI : angle);
        Func<PlaneVector, double> leading = followsY ? point => point.X2 : point => point.X1;
        var first = sources.MinBy(leading);

        double across = centred.Max(point => Math.Abs(point.Y * cos - point.X * sin));
        double allowed = MostAcross * Spacing(gathers.Select(gather => gather.Select(Position)));
        Check.That(across <= allowed + Rounding,
            $"The sources and receivers lie up to {across:G3} beside a straight line, and {allowed:G3} is allowed. " +
            $"The line is crooked, or the spread is 3-D. Keep the traces of one straight line.");
        notes.Add(Invariant($"The line runs at {double.RadiansToDegrees(Math.Atan2(sin, cos)):F1}° to the x axis. ") +
            Invariant($"Positions are distances along it, with the source at x = {first.X1:G9}, y = {first.X2:G9} ") +
            Invariant($"placed at {Position(first):G9}."));
        return Position;

        double Position(PlaneVector point) =>
            leading(first) + (point.X1 - first.X1) * cos + (point.X2 - first.X2) * sin;
    }
}
