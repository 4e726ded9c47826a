using MathNet.Numerics.Statistics;

namespace BcNotebooks;

// The judgement that a speed map may carry.
public sealed partial class SpeedMap
{
    private Deferred<Field>? _estimate;

    /// <summary>
    /// The relative error to expect at each node, as a fraction, judged from the data alone. A
    /// <see cref="Reconstruction"/> gives its speed one, which is worked out when it is first asked for.
    /// </summary>
    public Field? ErrorEstimate => EstimateError(CancellationToken.None);

    internal double MedianErrorEstimate =>
        ErrorEstimate?.Values.Enumerate().Where(double.IsFinite).Median() ?? double.NaN;

    /// <summary>The length L by which neighbourhoods are measured: half the aperture, or the radius of a ring.</summary>
    internal double Size => Ring?.Radius ?? Aperture.HalfWidth;

    /// <summary>From 0 at the boundary to 1 at the bottom of the grid, or at the centre of a ring.</summary>
    internal double RelativeDepth(int row, int column) => Ring is null
        ? row / (Speed.X2.Count - 1.0)
        : Math.Max(0, 1 - Ring.RadiiFromCenter(Speed.X1[column], Speed.X2[row]));

    internal Field? EstimateError(CancellationToken cancellation) => _estimate?.Get(cancellation);

    /// <summary>The same map, taken to lie in this ring. A map that a user has built does not know its own.</summary>
    internal SpeedMap In(Bath? bath) =>
        new(Speed, Aperture, ObservationTime) { Bath = bath, Rays = Rays, FindingList = FindingList, _estimate = _estimate };

    internal SpeedMap WithErrorEstimate(Func<CancellationToken, Field> estimate) =>
        new(Speed, Aperture, ObservationTime) { Bath = Bath, Rays = Rays, FindingList = FindingList, _estimate = new(estimate) };
}
