using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>The wave of a boundary control, by the leapfrog scheme.</summary>
internal sealed class LeapfrogShot(Leapfrog scheme) : IBoundaryShot
{
    private readonly Propagator _propagator = new(scheme);

    public int ExtraSteps => 0;

    public void Record(BoundaryValues values, ActiveRegion region, float[] record, (int First, int End) lateColumns,
        CancellationToken cancellation)
    {
        int columns = scheme.Box.X1.Count, lastStep = record.Length / columns - 1;
        float scale = (float)(values.Scale / (FluxReceivers.Denominator * scheme.Box.Cell));
        var source = new BoundarySource(scheme, values);
        var receivers = new FluxReceivers(source, (step, flux) =>
        {
            var (first, end) = step <= lastStep / 2 ? (0, columns) : lateColumns;
            CopyScaled(flux[first..end], scale, record.AsSpan(step * columns + first));
        });
        _propagator.Start(source, receivers, region);
        _propagator.AdvanceTo(lastStep, cancellation);
    }

    public IEnumerable<Field> Snapshots(
        BoundaryValues values, ActiveRegion region, IEnumerable<int> steps, CancellationToken cancellation)
    {
        _propagator.Start(new BoundarySource(scheme, values), receivers: null, region);
        foreach (int step in steps)
        {
            _propagator.AdvanceTo(step, cancellation);
            yield return _propagator.Snapshot("wave", values.Scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyScaled(ReadOnlySpan<float> from, float scale, Span<float> to)
    {
        int i = 0;
        for (; i + Lanes.Count <= from.Length; i += Lanes.Count) (new Lanes(from[i..]) * scale).CopyTo(to[i..]);
        for (; i < from.Length; i++) to[i] = from[i] * scale;
    }
}
