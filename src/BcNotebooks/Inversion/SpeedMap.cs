using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>A recovered sound speed on a Cartesian grid. It is NaN where the data say nothing.</summary>
public sealed class SpeedMap
{
    private Deferred<Field>? _estimate;

    /// <summary>A speed map from its values, and the aperture and observation time of the survey that it stands for.</summary>
    public SpeedMap(Field speed, Aperture aperture, double observationTime) =>
        (Speed, Aperture, ObservationTime) = (speed, aperture, Check.Positive(observationTime));

    /// <summary>The speed c.</summary>
    public Field Speed { get; }

    /// <summary>The density ρ = c⁻².</summary>
    public Field Density => Speed.Map("density", speed => 1 / (speed * speed));

    /// <summary>
    /// The relative error to expect at each node, as a fraction, judged from the data alone. A <see cref="Reconstruction"/>
    /// gives its speed one, which is worked out when it is first asked for.
    /// </summary>
    public Field? ErrorEstimate => EstimateError(CancellationToken.None);

    /// <summary>The part σ of the boundary from which waves were sent.</summary>
    public Aperture Aperture { get; }

    /// <summary>The observation time T.</summary>
    public double ObservationTime { get; }

    /// <summary>The recovered rays, if the speed was found from them.</summary>
    public RayMap? Rays { get; internal init; }

    /// <summary>Says so if the rays fold.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The area on which the speed is known.</summary>
    public double CoveredArea => Speed.KnownNodes().Count() * Math.Abs(Speed.X1.Step * Speed.X2.Step);

    internal double MedianErrorEstimate => ErrorEstimate?.Values.Enumerate().Where(double.IsFinite).Median() ?? double.NaN;

    /// <summary>The speed at a point, interpolated linearly; NaN if the point is not covered.</summary>
    public double At(double x1, double x2) => Speed.At(x1, x2);

    internal Field? EstimateError(CancellationToken cancellation) => _estimate?.Get(cancellation);

    internal SpeedMap WithErrorEstimate(Func<CancellationToken, Field> estimate) =>
        new(Speed, Aperture, ObservationTime) { Rays = Rays, Warnings = Warnings, _estimate = new(estimate) };
}
