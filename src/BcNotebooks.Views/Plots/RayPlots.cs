using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Views;

/// <summary>Ray maps, drawn as a mesh of rays and wave fronts.</summary>
public static class RayPlots
{
    private const int Rays = 21, Fronts = 11;

    /// <summary>
    /// The mesh, with folded cells marked. True rays, if given, are drawn beneath it for the same γ and ξ, so that the two
    /// meshes coincide where the map is right.
    /// </summary>
    public static Figure Plot(this RayMap rays, RayMap? truth = null)
    {
        List<Curve> curves = [];
        if (truth is not null) curves.Add(Mesh("true", truth, at: rays, CurveStyle.Line, Palette.Grey));
        curves.Add(Mesh(truth is null ? "" : "recovered", rays, at: rays, CurveStyle.Thin, Palette.Blue));
        if (rays.Folds.Count > 0)
            curves.Add(new("folds", rays.Folds.Select(cell => rays.X1[cell.Row, cell.Ray]),
                rays.Folds.Select(cell => rays.X2[cell.Row, cell.Ray]), CurveStyle.Markers, Palette.Red));
        return new Figure(Panel.Map("", null, [.. curves])).Around(rays.Boundary.Bath?.Ring);
    }

    /// <summary>Draws the mesh of rays and wave fronts over every panel, in any CSS colour.</summary>
    public static Figure WithRays(this Figure figure, RayMap rays, string color = Palette.Coral, string name = "") =>
        figure.WithCurves(Mesh(name, rays, at: rays, CurveStyle.Thin, color));

    /// <summary>On a ring, the first ray comes once more at the end.</summary>
    private static Axis Closed(RayMap rays) => rays.Starts with { Count = rays.Boundary.Intervals + 1 };

    private static Curve Mesh(string name, RayMap rays, RayMap at, CurveStyle style, string color)
    {
        double[] starts = Closed(at).ToArray(), times = [.. at.TravelTimes], own = [.. rays.TravelTimes];
        var rows = Axis.Between(0, own.Length - 1, own.Length);
        Field x1 = AsField(rays.X1), x2 = AsField(rays.X2);
        List<Curve> lines = [];
        foreach (var start in Numbers.Spaced(starts[0], starts[^1], Math.Min(Rays, starts.Length)))
            lines.Add(Line([.. times.Select(_ => start)], times));
        foreach (var time in Numbers.Spaced(times[0], times[^1], Fronts)) lines.Add(Line(starts, [.. starts.Select(_ => time)]));
        return Curve.Bundle(name, lines, style, color);

        Field AsField(Matrix<double> values) =>
            new("", Closed(rays), rows, rays.Boundary.IsClosed ? values.Append(values.Column(0).ToColumnMatrix()) : values);

        Curve Line(double[] gamma, double[] xi) =>
            new("", gamma.Select((g, i) => x1.At(g, Row(xi[i]))), gamma.Select((g, i) => x2.At(g, Row(xi[i]))));

        double Row(double time)
        {
            var found = Array.BinarySearch(own, time);
            var next = Math.Clamp(found < 0 ? ~found : found, 1, own.Length - 1);
            return next - (own[next] - time) / (own[next] - own[next - 1]);
        }
    }
}
