namespace BcNotebooks;

/// <summary>
/// Evenly spaced points of the boundary Γ. Their places, normals and weights, and whether Γ closes on itself, are all
/// that the method knows of the geometry.
/// </summary>
/// <param name="Positions">The coordinate γ of the points, which is the length along Γ.</param>
/// <param name="PointAt">From γ to the point x(γ, 0).</param>
/// <param name="NormalAt">From γ to the outward unit normal ν.</param>
/// <param name="IsClosed">Whether the first point follows the last.</param>
internal sealed record Boundary(
    Axis Positions, Func<double, PlaneVector> PointAt, Func<double, PlaneVector> NormalAt, bool IsClosed)
{
    /// <summary>If the boundary is a ring: that ring and its water. Null for a line.</summary>
    public Bath? Bath { get; private init; }

    public int Count => Positions.Count;

    /// <summary>The weight of each point in an integral over Γ.</summary>
    public double Weight => Positions.Step;

    /// <summary>The number of intervals between neighbours.</summary>
    public int Intervals => IsClosed ? Count : Count - 1;

    /// <summary>The depth of a line below x² = 0.</summary>
    public double LineDepth { get; private init; }

    /// <summary>Points of a level line above the medium, which is x² = 0 unless it has a depth.</summary>
    /// <remarks>Unlike −depth, 0 − depth is never a negative zero, which would be printed as "-0".</remarks>
    public static Boundary Line(Axis positions, double depth = 0) =>
        new(positions, gamma => new(gamma, 0 - depth), _ => new(0, 1), IsClosed: false) { LineDepth = depth };

    /// <summary>Points of a ring's circle. γ runs anticlockwise from the x¹ axis, wherever the elements lie.</summary>
    public static Boundary Circle(Bath bath, int count)
    {
        var ring = bath.Ring;
        var positions = new Axis(0, 2 * Math.PI * ring.Radius / count, count);
        PlaneVector Normal(double gamma) => PlaneVector.Towards(gamma / ring.Radius);
        PlaneVector Point(double gamma) => ring.Center + ring.Radius * Normal(gamma);
        return new(positions, Point, Normal, IsClosed: true) { Bath = bath };
    }

    public PlaneVector Point(int index) => PointAt(Positions[index]);

    public PlaneVector Normal(int index) => NormalAt(Positions[index]);

    /// <summary>The index of the point that follows.</summary>
    public int Next(int index) => (index + 1) % Count;

    /// <summary>A difference of two indices, taken the shorter way round a closed boundary.</summary>
    public double Shortest(double steps) => IsClosed ? Math.IEEERemainder(steps, Count) : steps;

    /// <summary>How far x lies inside a point of the boundary, along its normal.</summary>
    public double Depth(int index, PlaneVector x) => (Point(index) - x).Dot(Normal(index));

    /// <summary>This boundary with another number of points: over the aperture, or all round if it is closed.</summary>
    public Boundary Resampled(Aperture aperture, int count) => this with
    {
        Positions = IsClosed ? new(Positions.Start, Positions.Step * Count / count, count) : aperture.Points(count),
    };

    /// <summary>Interpolates rows of values at these points linearly to the points of another sampling.</summary>
    public Matrix<double> Interpolate(Matrix<double> rows, Boundary other) =>
        Matrix<double>.Build.Dense(rows.RowCount, other.Count, (row, point) =>
        {
            double index = Math.Clamp(Positions.IndexOf(other.Positions[point]), 0, Intervals);
            int before = (int)index % Count;
            return double.Lerp(rows.At(row, before), rows.At(row, Next(before)), index % 1);
        });
}
