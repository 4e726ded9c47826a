using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The true sound speed c(x¹, x²), in the half-plane x² ≤ 0 or in a ring, in any consistent units.</summary>
public class Medium
{
    private readonly Func<double, double, double> _speed;

    internal Medium(string name, Func<double, double, double> speed) => (Name, _speed) = (name, speed);

    /// <summary>The name shown in figures and messages.</summary>
    public string Name { get; }

    /// <summary>The ring and the water that the medium lies in. Null for a medium below the line x² = 0.</summary>
    internal Bath? Bath { get; private protected init; }

    /// <summary>
    /// The medium with the speed c(x¹, x²). The function is asked only for x² ≤ 0, or in a ring only for its disk.
    /// </summary>
    public static Medium FromSpeed(Func<double, double, double> speed, string name = "medium") => new(name, speed);

    /// <summary>The medium with the density ρ(x¹, x²) = c⁻².</summary>
    public static Medium FromDensity(Func<double, double, double> density, string name = "medium") =>
        new(name, (x1, x2) => 1 / Math.Sqrt(density(x1, x2)));

    /// <summary>The speed c at a point.</summary>
    public double SpeedAt(double x1, double x2) => _speed(x1, Bath is null ? Math.Min(x2, 0) : x2);

    /// <summary>The density ρ = c⁻² at a point.</summary>
    public double DensityAt(double x1, double x2) => Math.Pow(SpeedAt(x1, x2), -2);

    /// <summary>The speed on a grid.</summary>
    public Field Sample(Axis x1, Axis x2) => Field.From("speed", x1, x2, SpeedAt);

    /// <summary>The medium in other units: lengths and speeds are multiplied, and x¹ = 0 moves to the centre.</summary>
    public Medium Scaled(double length, double speed, double center = 0)
    {
        Check.Positive(length);
        Check.Positive(speed);
        var scaled = new Medium(Name, (x1, x2) => speed * SpeedAt((x1 - center) / length, x2 / length));
        if (Bath?.Ring is not { } ring) return scaled;
        double centerX1 = center + length * ring.CenterX1, centerX2 = length * ring.CenterX2;
        return scaled.InWater(new(length * ring.Radius, ring.Elements, centerX1, centerX2));
    }

    /// <summary>
    /// The part of the medium that lies inside a ring, with water all around it. The water has the medium's median
    /// speed on the ring. This is what the ring's records are simulated in, and scored against.
    /// </summary>
    public Medium InWater(Ring ring)
    {
        var elements = Enumerable.Range(0, ring.Elements).Select(ring.Element);
        double water = elements.Select(point => _speed(point.X1, point.X2)).Median();
        Check.That(IsSpeed(water),
            $"The speed of '{Name}' is {water:G4} on the ring of {ring}. It must be positive and finite there.");
        return new ImmersedMedium(this, new(ring, water));
    }

    /// <summary>The medium with a speed: in the whole plane if there is a bath, and otherwise below the line.</summary>
    internal static Medium From(Bath? bath, Func<double, double, double> speed, string name = "medium") =>
        new(name, speed) { Bath = bath };

    /// <summary>The speed as it was given, also above x² = 0.</summary>
    internal double GivenSpeedAt(double x1, double x2) => _speed(x1, x2);

    /// <summary>The speed that stands for a grid cell of the given size around a point.</summary>
    internal virtual double SpeedAround(double x1, double x2, double cell) => SpeedAt(x1, x2);

    /// <summary>Whether a value can be a speed: it must be positive and finite.</summary>
    internal static bool IsSpeed(double value) => value > 0 && double.IsFinite(value);

    /// <summary>The speed at a point that waves reach. Refuses a value that is no speed.</summary>
    internal double CheckedSpeedAt(double x1, double x2)
    {
        double speed = SpeedAt(x1, x2);
        return IsSpeed(speed) ? speed : throw NoSpeedAt(x1, x2);
    }

    /// <summary>The error for a point that waves reach although its speed is not a positive number.</summary>
    /// <remarks>Adding 0 turns a negative zero, which would print as "-0", into 0.</remarks>
    internal InputException NoSpeedAt(double x1, double x2) => new(Invariant(
        $"The speed of '{Name}' is {SpeedAt(x1, x2):G4} at x1 = {x1:G4}, x2 = {x2 + 0:G4}. ") +
        "Speed and density must be positive and finite wherever the waves reach.");
}
