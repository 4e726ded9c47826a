using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Views;

/// <summary>Ray maps, drawn as a mesh of rays and wave fronts.</summary>
public static class RayPlots
{
    /// <summary>The lines of a mesh. They divide the aperture into twentieths, and the time into tenths.</summary>
    private const int Rays = 21, Fronts = 11;

    /// <summary>
    /// The mesh of rays and wave fronts, with folded cells marked. True rays, if given, are drawn beneath it for the
    /// same γ and ξ, so that the two meshes coincide where the map is right.
    /// </summary>
    public static Figure Plot(this RayMap rays, RayMap? truth = null)
    {
        List<Curve> curves = [];
        if (truth is not null) curves.Add(Mesh("true", truth, at: rays, CurveStyle.Line, Palette.Grey));
        curves.Add(Mesh(truth is null ? "" : "recovered", rays, at: rays, CurveStyle.Thin, Palette.Blue));
        var folds = rays.Folds.Select(cell => (rays.X1[cell.Row, cell.Ray], rays.X2[cell.Row, cell.Ray]));
        if (rays.Folds.Count > 0) curves.Add(Curve.Through("folds", folds, CurveStyle.Markers, Palette.Red));
        return new Figure(Panel.Map("", null, [.. curves])).WithRing(rays.Boundary.Bath?.Ring);
    }

    /// <summary>Draws the mesh of rays and wave fronts over every panel, in any CSS colour.</summary>
    public static Figure WithRays(this Figure figure, RayMap rays, string color = Palette.Coral, string name = "") =>
        figure.WithCurves(Mesh(name, rays, at: rays, CurveStyle.Thin, color));

    /// <summary>The starts γ of the rays. On a ring the first comes once more at the end, so fronts close.</summary>
    private static Axis ClosedStarts(RayMap rays) => rays.Starts with { Count = rays.Boundary.Intervals + 1 };

    /// <summary>The mesh of <paramref name="rays"/>, interpolated to the γ and ξ of <paramref name="at"/>.</summary>
    private static Curve Mesh(string name, RayMap rays, RayMap at, CurveStyle style, string color)
    {
        double[] starts = ClosedStarts(at).ToArray(), times = [.. at.TravelTimes], rowTimes = [.. rays.TravelTimes];
        Field x1 = OverStartAndRow(rays.X1), x2 = OverStartAndRow(rays.X2);
        List<Curve> lines = [];
        foreach (double start in Numbers.Spaced(starts[0], starts[^1], Math.Min(Rays, starts.Length)))
            lines.Add(Curve.Through("", times.Select(time => Point(start, time))));
        foreach (double time in Numbers.Spaced(times[0], times[^1], Fronts))
            lines.Add(Curve.Through("", starts.Select(start => Point(start, time))));
        return Curve.Bundle(name, lines, style, color);

        Field OverStartAndRow(Matrix<double> values)
        {
            if (rays.Boundary.IsClosed) values = values.Append(values.Column(0).ToColumnMatrix());
            return new("", ClosedStarts(rays), new Axis(0, 1, rowTimes.Length), values);
        }

        (double, double) Point(double start, double time)
        {
            // The travel times of the rows need not be evenly spaced.
            int found = Array.BinarySearch(rowTimes, time);
            int next = Math.Clamp(found < 0 ? ~found : found, 1, rowTimes.Length - 1);
            double row = next - (rowTimes[next] - time) / (rowTimes[next] - rowTimes[next - 1]);
            return (x1.At(start, row), x2.At(start, row));
        }
    }
}
