using MathNet.Numerics.Statistics;

namespace BcNotebooks;

// The members of a speed map that the paper's steps do not need: its error estimate, and what that is worked out with.
public sealed partial class SpeedMap
{
    private Deferred<Field>? _estimate;

    /// <summary>A copy with the given speed, for an initialiser to change.</summary>
    private SpeedMap(SpeedMap other, Field speed) : this(speed, other.Aperture, other.ObservationTime)
    {
        Bath = other.Bath;
        LineDepth = other.LineDepth;
        Rays = other.Rays;
        FindingList = other.FindingList;
        _estimate = other._estimate;
    }

    /// <summary>
    /// The relative error to expect at each node, as a fraction, judged from the data alone. A
    /// <see cref="Reconstruction"/> gives its speed one, which is worked out when it is first asked for.
    /// </summary>
    public Field? ErrorEstimate => EstimateError(CancellationToken.None);

    internal double MedianErrorEstimate =>
        ErrorEstimate?.Values.Enumerate().Where(double.IsFinite).Median() ?? double.NaN;

    /// <summary>
    /// The length L by which neighbourhoods are measured: half the aperture, or the radius of a ring.
    /// </summary>
    internal double Size => Ring?.Radius ?? Aperture.HalfWidth;

    /// <summary>From 0 at the boundary to 1 at the bottom of the grid, or at the centre of a ring.</summary>
    internal double RelativeDepth(int row, int column) => Ring is null
        ? row / (Speed.X2.Count - 1.0)
        : Math.Max(0, 1 - Ring.RadiiFromCenter(Speed.X1[column], Speed.X2[row]));

    internal Field? EstimateError(CancellationToken cancellation) => _estimate?.Get(cancellation);

    /// <summary>The same map, taken to lie in this ring. A map that a user has built does not know its own.</summary>
    internal SpeedMap In(Bath? bath) => new(this, Speed) { Bath = bath };

    internal SpeedMap WithErrorEstimate(Func<CancellationToken, Field> estimate) =>
        new(this, Speed) { _estimate = new(estimate) };

    /// <summary>Another speed for the same survey. The rays and the error estimate do not carry over.</summary>
    internal SpeedMap WithSpeed(Field speed, params Finding[] moreFindings) =>
        new(this, speed) { Rays = null, _estimate = null, FindingList = [.. FindingList, .. moreFindings] };

    /// <summary>The same map in a frame whose x² = 0 lies higher by this much.</summary>
    internal SpeedMap LoweredBy(double depth) => depth == 0 ? this : new(this, Speed.LoweredBy(depth))
    {
        LineDepth = Math.Max(0, LineDepth + depth),
        Rays = Rays?.LoweredBy(depth),
        _estimate = _estimate?.Then((estimate, _) => estimate.LoweredBy(depth)),
    };
}
