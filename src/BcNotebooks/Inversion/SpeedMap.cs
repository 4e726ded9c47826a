namespace BcNotebooks;

// Paper, section 4.1: the result of step 3, which is the speed in the tube of rays.

/// <summary>A recovered sound speed on a Cartesian grid. It is NaN where the data say nothing.</summary>
public sealed partial class SpeedMap
{
    /// <summary>
    /// A speed map from its values, and the aperture and observation time of the survey that it stands for.
    /// </summary>
    public SpeedMap(Field speed, Aperture aperture, double observationTime)
    {
        Speed = speed;
        Aperture = aperture;
        ObservationTime = Check.Positive(observationTime);
    }

    /// <summary>The speed c.</summary>
    public Field Speed { get; }

    /// <summary>The density ρ = c⁻².</summary>
    public Field Density => Speed.Map("density", speed => 1 / (speed * speed));

    /// <summary>The part σ of the boundary from which waves were sent.</summary>
    public Aperture Aperture { get; }

    /// <summary>The observation time T.</summary>
    public double ObservationTime { get; }

    /// <summary>The ring that the map lies in, whose whole circle is the aperture. Null below a line.</summary>
    public Ring? Ring => Bath?.Ring;

    /// <summary>The recovered rays, if the speed was found from them.</summary>
    public RayMap? Rays { get; internal init; }

    /// <summary>Warnings about this speed, such as that its rays fold.</summary>
    public IReadOnlyList<string> Warnings => FindingList.Warnings;

    /// <summary>The area on which the speed is known.</summary>
    public double CoveredArea => Speed.KnownNodes().Count() * Math.Abs(Speed.X1.Step * Speed.X2.Step);

    internal Bath? Bath { get; init; }

    /// <summary>The depth of the line from which the rays start.</summary>
    internal double LineDepth { get; init; }

    internal IReadOnlyList<Finding> FindingList { get; init; } = [];

    /// <summary>The speed at a point, interpolated linearly; NaN if the point is not covered.</summary>
    public double At(double x1, double x2) => Speed.At(x1, x2);
}
