namespace BcNotebooks;

/// <summary>A point or a direction in the plane (x¹, x²).</summary>
internal readonly record struct PlaneVector(double X1, double X2)
{
    public double Length => double.Hypot(X1, X2);

    /// <summary>The angle in radians, anticlockwise from the x¹ axis.</summary>
    public double Angle => Math.Atan2(X2, X1);

    public static PlaneVector operator +(PlaneVector a, PlaneVector b) => new(a.X1 + b.X1, a.X2 + b.X2);

    public static PlaneVector operator -(PlaneVector a, PlaneVector b) => new(a.X1 - b.X1, a.X2 - b.X2);

    public static PlaneVector operator *(double factor, PlaneVector a) => new(factor * a.X1, factor * a.X2);

    /// <summary>The unit vector at an angle, anticlockwise from the x¹ axis.</summary>
    public static PlaneVector Towards(double angle) => new(Math.Cos(angle), Math.Sin(angle));

    public double Dot(PlaneVector other) => X1 * other.X1 + X2 * other.X2;

    /// <summary>
    /// The area of the parallelogram that the two span. It is positive if the other lies to the left.
    /// </summary>
    public double Cross(PlaneVector other) => X1 * other.X2 - X2 * other.X1;
}
