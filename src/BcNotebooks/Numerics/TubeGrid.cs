using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>A Cartesian grid around a ray tube, onto which values along the rays are interpolated.</summary>
internal sealed record TubeGrid(Axis X1, Axis X2)
{
    /// <summary>The number of cells across the aperture or the ring. It sets the resolution of a speed map.</summary>
    private const int CellsAcross = 160;

    /// <summary>Below a line the cells are square, unless the number of rows would then leave this range.</summary>
    private const int LeastCellsDown = 80, MostCellsDown = 8 * LeastCellsDown;

    /// <summary>A few wild points must not stretch the grid. It ends by twice this quantile of the depths.</summary>
    private const double DepthQuantile = 0.9;

    public static TubeGrid Around(RayMap rays) => rays.Boundary.IsClosed ? Inside(rays.Boundary) : BelowLine(rays);

    private static TubeGrid Inside(Boundary boundary)
    {
        PlaneVector[] points = [.. Enumerable.Range(0, boundary.Count).Select(boundary.Point)];
        return new(
            Axis.Between(points.Min(point => point.X1), points.Max(point => point.X1), CellsAcross + 1),
            Axis.Between(points.Max(point => point.X2), points.Min(point => point.X2), CellsAcross + 1));
    }

    private static TubeGrid BelowLine(RayMap rays)
    {
        double top = rays.Boundary.Point(0).X2;
        double[] depths = [.. rays.X2.AsColumnMajorArray().Where(double.IsFinite).Select(x2 => top - x2)];
        double[] positions = [.. rays.X1.AsColumnMajorArray().Where(double.IsFinite)];
        double depth = depths.Length == 0 ? 0 : Math.Min(depths.Max(), 2 * depths.Quantile(DepthQuantile));
        Check.That(depth > 0,
            $"No ray goes below the boundary, so there is no speed to recover. Check the survey, or raise alpha.");
        double dx = 2 * rays.Aperture.HalfWidth / CellsAcross;
        double dz = Math.Clamp(dx, depth / MostCellsDown, depth / LeastCellsDown);
        int left = CellsBeside(rays.Aperture.From - positions.Min());
        int right = CellsBeside(positions.Max() - rays.Aperture.To);
        var columns = new Axis(rays.Aperture.From - left * dx, dx, left + CellsAcross + right + 1);
        return new(columns, new(top, -dz, (int)Tolerant.Ceiling(depth / dz) + 1));

        // The grid follows rays beside the aperture, but no further than it is deep, or than two apertures.
        int CellsBeside(double overhang) =>
            (int)Math.Ceiling(Math.Clamp(Math.Min(overhang, depth) / dx, 0, 2 * CellsAcross));
    }

    /// <summary>
    /// Interpolates values from the points of the rays to the grid, linearly on the two triangles of each mesh cell. It
    /// works from the top down, so that where rays cross the first arrival counts. The first row is continued along the
    /// normal to the boundary. Nodes outside the tube are NaN.
    /// </summary>
    public Field Paint(string name, RayMap rays, Matrix<double> values)
    {
        var canvas = new double[X1.Count * X2.Count];
        Array.Fill(canvas, double.NaN);
        for (int i = -1; i < rays.TravelTimes.Count - 1; i++)
            for (int k = 0; k < rays.Boundary.Intervals; k++)
            {
                int next = rays.Boundary.Next(k);
                Fill(canvas, At(i, k), At(i, next), At(i + 1, k));
                Fill(canvas, At(i + 1, next), At(i + 1, k), At(i, next));
            }
        return new(name, X1, X2, Matrix<double>.Build.Dense(X2.Count, X1.Count, canvas));

        // The row −1 is the boundary.
        Corner At(int row, int ray)
        {
            var point = rays.Point(Math.Max(row, 0), ray);
            if (row < 0) point += rays.Boundary.Depth(ray, point) * rays.Boundary.Normal(ray);
            return new(X1.IndexOf(point.X1), X2.IndexOf(point.X2), values.At(Math.Max(row, 0), ray));
        }
    }

    /// <summary>Interpolates to the nodes in a triangle that have no value yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(double[] canvas, Corner a, Corner b, Corner c)
    {
        // A node on an edge counts as inside in spite of rounding, so that no gap opens between triangles.
        const double Slack = 1e-9;
        double area = (b.Column - a.Column) * (c.Row - a.Row) - (c.Column - a.Column) * (b.Row - a.Row);
        if (!double.IsFinite(area) || area == 0) return;
        var (left, right) = NodeRange(a.Column, b.Column, c.Column, X1.Count);
        var (top, bottom) = NodeRange(a.Row, b.Row, c.Row, X2.Count);
        for (int i = left; i <= right; i++)
            for (int j = top; j <= bottom; j++)
            {
                double towardB = ((i - a.Column) * (c.Row - a.Row) - (c.Column - a.Column) * (j - a.Row)) / area;
                double towardC = ((b.Column - a.Column) * (j - a.Row) - (i - a.Column) * (b.Row - a.Row)) / area;
                bool inside = towardB > -Slack && towardC > -Slack && towardB + towardC < 1 + Slack;
                if (inside && double.IsNaN(canvas[i * X2.Count + j]))
                    canvas[i * X2.Count + j] = a.Value + towardB * (b.Value - a.Value) + towardC * (c.Value - a.Value);
            }
    }

    /// <summary>The nodes of an axis that lie between three fractional indices.</summary>
    private static (int First, int Last) NodeRange(double a, double b, double c, int count)
    {
        double least = Math.Min(a, Math.Min(b, c)), most = Math.Max(a, Math.Max(b, c));
        return ((int)Math.Max(0, Math.Ceiling(least)), (int)Math.Min(count - 1, Math.Floor(most)));
    }

    private readonly record struct Corner(double Column, double Row, double Value);
}
