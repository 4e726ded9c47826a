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

    internal Field? EstimateError(CancellationToken cancellation) => _estimate?.Get(cancellation);

    internal SpeedMap WithErrorEstimate(Func<CancellationToken, Field> estimate) =>
        new(Speed, Aperture, ObservationTime) { Rays = Rays, FindingList = FindingList, _estimate = new(estimate) };
}
