namespace BcNotebooks.Views;

/// <summary>Figures of a ring of elements.</summary>
public static class RingPlots
{
    /// <summary>The half-width of a map, in radii. It leaves room for the dots of the elements.</summary>
    private const double MapHalfWidth = 1.06;

    /// <summary>A map of the elements of a ring.</summary>
    public static Figure Plot(this Ring ring) =>
        new Figure(Panel.Map($"{ring.Elements} elements", null)).WithRing(ring);

    /// <summary>Draws the elements on every map, and zooms to the ring. With no ring, it changes nothing.</summary>
    internal static Figure WithRing(this Figure figure, Ring? ring)
    {
        if (ring is null) return figure;
        const int Crowded = 128; // More elements get smaller dots.
        var elements = Enumerable.Range(0, ring.Elements).Select(ring.Element).ToArray();
        var dots = new Curve(
            "", elements.Select(at => at.X1), elements.Select(at => at.X2), CurveStyle.Markers, Palette.Red)
        {
            DotSize = ring.Elements > Crowded ? 2 : 3.5,
        };
        var (x1, x2) = ring.Grid(nodes: 2, MapHalfWidth);
        return figure.WithCurves(dots).WithRange((x1.Start, x1.End), (x2.End, x2.Start));
    }

    /// <summary>A medium inside its ring.</summary>
    internal static Figure Inside(Medium medium)
    {
        var ring = medium.Bath!.Ring;
        var (x1, x2) = ring.Grid(nodes: 201);
        return ring.Cut(medium.Sample(x1, x2)).Plot().WithTitle(medium.Name).WithRing(ring);
    }

    /// <summary>A circle around the centre, whose radius is given in radii of the ring.</summary>
    internal static Curve Circle(Ring ring, double radii)
    {
        double[] angles = Numbers.Spaced(0, 2 * Math.PI, count: 121);
        var points = angles.Select(angle => ring.Center + radii * ring.Radius * PlaneVector.Towards(angle));
        return Curve.Through("", points.Select(point => (point.X1, point.X2)));
    }

    /// <summary>
    /// The points of a boundary as a figure shows them: by their position on a line, and their angle on a ring.
    /// </summary>
    internal static (double[] Values, string Label) Coordinate(Boundary boundary) => boundary.Bath is { } bath
        ? (Degrees(boundary.Positions.ToArray(), bath.Ring), Labels.Angle)
        : (boundary.Positions.ToArray(), Labels.Position);

    /// <summary>Lengths along a ring as angles.</summary>
    internal static double[] Degrees(IEnumerable<double> positions, Ring ring) =>
        [.. positions.Select(position => double.RadiansToDegrees(position / ring.Radius))];
}
