using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>Recognises a ring by the positions of its sources and receivers, and refuses other layouts.</summary>
internal static class RingLayout
{
    /// <summary>
    /// How far an element may lie from its place, in radii. That shifts an echo by a twentieth of the width of the
    /// survey's pulse.
    /// </summary>
    private const double Tolerance = 0.003;

    private const string Needed = "The method needs one level line, or a whole ring of evenly spaced elements.";

    /// <summary>Whether points follow a circle for more than a sixth of it, as no uneven line does.</summary>
    public static bool BendsRound(IReadOnlyList<PlaneVector> points)
    {
        // In radii. This is generous, so that a deformed ring is refused as a ring, and not as a line.
        const double MostOffCircle = 0.5;
        const double WidestGap = 2 * Math.PI * 5 / 6;
        return CircleThrough(points) is var (centre, radius)
            && points.All(point => Math.Abs((point - centre).Length / radius - 1) < MostOffCircle)
            && Gaps(points, centre).Max() < WidestGap;
    }

    /// <summary>Refuses points that stand in one or two vertical lines.</summary>
    public static void RefuseWells(IReadOnlyList<PlaneVector> sources, IReadOnlyList<PlaneVector> receivers)
    {
        // Rules of thumb, as parts of the height of the whole layout.
        const double WidestWell = 0.1, ShortestWell = 0.2;

        // Fewer receivers could stand one above the other by chance.
        const int LeastReceivers = 5;
        double height = Extent(sources.Concat(receivers), point => point.X2);
        double middle = (receivers.Min(point => point.X1) + receivers.Max(point => point.X1)) / 2;
        bool IsUpright(IEnumerable<PlaneVector> points) => Extent(points, point => point.X1) <= WidestWell * height;

        bool areInWells = receivers.Count >= LeastReceivers
            && receivers.GroupBy(point => point.X1 > middle).All(IsUpright)
            && Extent(receivers, point => point.X2) > ShortestWell * height;
        bool isOneWell = IsUpright(receivers) && (!IsUpright(sources) || IsUpright(sources.Concat(receivers)));
        string layout = isOneWell ? "The receivers lie down a well" : "The sources and receivers lie down two wells";
        Check.That(!areInWells, $"{layout}. {Needed}");
    }

    /// <summary>The ring on which the points lie. Its element 0 is the first receiver.</summary>
    public static Ring Of(IReadOnlyList<PlaneVector> sources, IReadOnlyList<PlaneVector> receivers)
    {
        bool areFinite = sources.Concat(receivers).All(point => double.IsFinite(point.X1 + point.X2));
        Check.That(receivers.Count >= Ring.LeastElements && areFinite,
            $"A ring needs eight or more elements, each with two finite coordinates.");
        RefuseWells(sources, receivers);
        Check.That(BendsRound(receivers), $"The elements lie along a line, and not on a ring.");
        var (centre, radius) = CircleThrough(receivers)!.Value;
        RequireCircle(receivers, centre, radius);
        RequireNoGap(Gaps(receivers, centre), radius);

        // The ring through the first receiver is turned a little, so that it suits all elements best.
        var rough = new Ring(radius, receivers.Count, centre.X1, centre.X2, (receivers[0] - centre).Angle);
        double turn = receivers.Select(point => Math.IEEERemainder(StepsTo(rough, point), 1)).Median() * Step(rough);
        var ring = new Ring(radius, receivers.Count, centre.X1, centre.X2, rough.FirstAngle + turn);
        RequireEven(ring, receivers);
        RequireAtElements(ring, sources);
        return ring with { GivenNumbers = (Numbers(ring, sources), Numbers(ring, receivers)) };
    }

    /// <summary>The position along the ring of the element that lies nearest to a point.</summary>
    public static double PositionOf(Ring ring, PlaneVector point) => ring.Positions[NearestElement(ring, point)];

    public static int NearestElement(Ring ring, PlaneVector point) =>
        ring.Wrapped((int)Math.Round(StepsTo(ring, point)));

    /// <summary>Whether a point lies where an element does: within the tolerance, and a quarter spacing.</summary>
    public static bool IsAtElement(Ring ring, PlaneVector point) =>
        DistanceToElement(ring, point) <= Math.Min(Tolerance * ring.Radius, ring.Positions.Step / 4);

    private static void RequireCircle(IReadOnlyList<PlaneVector> points, PlaneVector centre, double radius)
    {
        var (worst, distance) = Furthest(points, point => Math.Abs((point - centre).Length - radius));
        Check.That(distance <= Tolerance * radius,
            $"The elements are off the circle. Receiver {worst} (counted from 0) lies {distance:G3} beside the best " +
            $"one, of radius {radius:G5}, and {Tolerance * radius:G2} is allowed. " +
            $"Check the positions and their units. {Needed}");
    }

    private static void RequireNoGap(double[] gaps, double radius)
    {
        // In usual gaps. One missing element leaves a gap of 2. Three or more, and at least 15°, are called an arc.
        const double OneMissing = 1.9, ThreeMissing = 3.5, LeastGapOfArc = Math.PI / 12;
        double widest = gaps.Max(), usual = gaps.Median(), degrees = double.RadiansToDegrees(widest);
        Check.That(widest < Math.Max(ThreeMissing * usual, LeastGapOfArc),
            $"The elements lie on an arc of {360 - degrees:F0}°, and leave a gap of {degrees:F0}°. {Needed}");
        Check.That(widest < OneMissing * usual,
            $"The elements are unevenly spaced: they are from {gaps.Min() * radius:G3} to {widest * radius:G3} " +
            $"apart. If a dead element was left out, put it back with traces of zeros, and it will be mended. " +
            $"{Needed}");
    }

    private static void RequireEven(Ring ring, IReadOnlyList<PlaneVector> points)
    {
        var (worst, distance) = Furthest(points, point => DistanceToElement(ring, point));
        bool areDistinct = points.DistinctBy(point => NearestElement(ring, point)).Count() == points.Count;
        Check.That(IsAtElement(ring, points[worst]) && areDistinct,
            $"The elements are unevenly spaced. Receiver {worst} (counted from 0) lies {distance:G3} from its " +
            $"place among {ring.Elements} even ones, which are {ring.Positions.Step:G3} apart. {Needed}");
    }

    private static void RequireAtElements(Ring ring, IReadOnlyList<PlaneVector> sources)
    {
        var (worst, distance) = Furthest(sources, point => DistanceToElement(ring, point));
        Check.That(IsAtElement(ring, sources[worst]),
            $"The receivers form a ring of {ring}, but source {worst} (counted from 0) lies {distance:G3} from " +
            $"the nearest of them. Each element of a ring must both send and receive.");
    }

    private static (int Index, double Distance) Furthest(
        IEnumerable<PlaneVector> points, Func<PlaneVector, double> distance) =>
        points.Select(distance).Index().MaxBy(point => point.Item);

    /// <summary>For each element, its place in a list of points; −1 if it is not in the list.</summary>
    private static int[] Numbers(Ring ring, IReadOnlyList<PlaneVector> points)
    {
        int[] numbers = [.. Enumerable.Repeat(-1, ring.Elements)];
        foreach (var (number, point) in points.Index()) numbers[NearestElement(ring, point)] = number;
        return numbers;
    }

    /// <summary>The least-squares solution of |x|² = 2 x · centre + constant. Null for points near a line.</summary>
    private static (PlaneVector Centre, double Radius)? CircleThrough(IReadOnlyList<PlaneVector> points)
    {
        // The determinant over the squared trace is about (width / length)² of the points. So this is about 3 %.
        const double Flat = 1e-3;

        // Coordinates on a map are large, so they are taken from their mean.
        var mean = new PlaneVector(points.Average(point => point.X1), points.Average(point => point.X2));
        PlaneVector[] offsets = [.. points.Select(point => point - mean)];
        var matrix = CreateMatrix.DenseOfRowArrays(offsets.Select(offset => new[] { offset.X1, offset.X2 }));
        var squares = CreateVector.DenseOfEnumerable(offsets.Select(offset => offset.Dot(offset)));
        var normal = matrix.TransposeThisAndMultiply(matrix);
        if (!(normal.Determinant() > Flat * normal.Trace() * normal.Trace())) return null;
        var solution = normal.Solve(matrix.TransposeThisAndMultiply(squares)) / 2;
        var centre = mean + new PlaneVector(solution[0], solution[1]);
        return (centre, points.Average(point => (point - centre).Length));
    }

    /// <summary>The angles between neighbours, all the way round.</summary>
    private static double[] Gaps(IReadOnlyList<PlaneVector> points, PlaneVector centre)
    {
        double[] angles = [.. points.Select(point => (point - centre).Angle).Order()];
        return [.. angles.Zip([.. angles[1..], angles[0] + 2 * Math.PI], (angle, next) => next - angle)];
    }

    /// <summary>The angle from one element to the next.</summary>
    private static double Step(Ring ring) => 2 * Math.PI / ring.Elements;

    /// <summary>The angle from element 0 to a point, in such steps.</summary>
    private static double StepsTo(Ring ring, PlaneVector point) =>
        ((point - ring.Center).Angle - ring.FirstAngle) / Step(ring);

    private static double DistanceToElement(Ring ring, PlaneVector point) =>
        (point - ring.PointAt(PositionOf(ring, point))).Length;

    private static double Extent(IEnumerable<PlaneVector> points, Func<PlaneVector, double> coordinate) =>
        points.Max(coordinate) - points.Min(coordinate);
}
