namespace BcNotebooks;

/// <summary>A ring, and the water in which it lies. All that is unknown is inside the ring.</summary>
/// <param name="Ring">The elements.</param>
/// <param name="WaterSpeed">The speed of sound at the ring and outside it.</param>
internal sealed record Bath(Ring Ring, double WaterSpeed)
{
    /// <summary>
    /// The core of the disk is the annulus between these distances from the centre, in radii. Further in, the rays
    /// meet. Further out, there is little but water.
    /// </summary>
    public const double InnerEdgeOfCore = 0.3, OuterEdgeOfCore = 0.9;

    /// <summary>The time in which a wave crosses one radius of water.</summary>
    public double TimeToCenter => Ring.Radius / WaterSpeed;

    /// <summary>The names under which a file keeps the numbers of <see cref="ToArray"/>.</summary>
    public static string[] Keys => ["radius", "elements", "center_x1", "center_x2", "first_angle", "water_speed"];

    public double[] ToArray() =>
        [Ring.Radius, Ring.Elements, Ring.CenterX1, Ring.CenterX2, Ring.FirstAngle, WaterSpeed];

    /// <summary>The inverse of <see cref="ToArray"/>.</summary>
    public static Bath FromArray(double[] values)
    {
        var ring = new Ring(values[0], (int)values[1], values[2], values[3], values[4]);
        return new(ring, Check.Positive(values[5], "The speed of the water"));
    }
}
