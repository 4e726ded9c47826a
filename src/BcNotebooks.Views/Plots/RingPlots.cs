namespace BcNotebooks.Views;

/// <summary>What figures of a ring have of their own: the elements, and the angle as a coordinate.</summary>
public static class RingPlots
{
    /// <summary>In radii. It leaves room for the marks of the elements.</summary>
    private const double Reach = 1.06;

    /// <summary>The elements, with equal scales.</summary>
    public static Figure Plot(this Ring ring) => new Figure(Panel.Map($"{ring.Elements} elements", null)).Around(ring);

    /// <summary>Draws the elements on every map of a figure, and shows just the ring. With no ring, it changes nothing.</summary>
    internal static Figure Around(this Figure figure, Ring? ring)
    {
        if (ring is null) return figure;
        var elements = Enumerable.Range(0, ring.Elements).Select(ring.Element).ToArray();
        var marks = new Curve("", elements.Select(at => at.X1), elements.Select(at => at.X2), CurveStyle.Markers, Palette.Red)
        {
            DotSize = ring.Elements > 128 ? 2 : 3.5,
        };
        var (x1, x2) = ring.Grid(nodes: 2, Reach);
        return figure.WithCurves(marks).WithRange((x1.Start, x1.End), (x2.End, x2.Start));
    }

    /// <summary>A medium inside its ring.</summary>
    internal static Figure Inside(Medium medium)
    {
        var ring = medium.Bath!.Ring;
        var (x1, x2) = ring.Grid(nodes: 201);
        return ring.Cut(medium.Sample(x1, x2)).Plot().WithTitle(medium.Name).Around(ring);
    }

    /// <summary>A circle around the centre, whose radius is given in radii of the ring.</summary>
    internal static Curve Circle(Ring ring, double radii)
    {
        double[] angles = Numbers.Spaced(0, 2 * Math.PI, 121);
        var points = Array.ConvertAll(angles, angle => ring.Center + radii * ring.Radius * PlaneVector.Towards(angle));
        return new("", points.Select(point => point.X1), points.Select(point => point.X2));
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
