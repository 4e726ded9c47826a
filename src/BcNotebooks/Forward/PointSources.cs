using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BcNotebooks;

/// <summary>Sources w(t) δ(x − point) that fire together, each with its own w.</summary>
/// <param name="scheme">The grid and its speeds.</param>
/// <param name="top">What lies above.</param>
/// <param name="points">Where the sources are.</param>
/// <param name="wavelets">For each of them, w at every step. It must rise from zero.</param>
/// <param name="gain">A factor on all of them.</param>
internal sealed unsafe class PointSources(
    Leapfrog scheme, Top top, GridPoint[] points, double[][] wavelets, double gain = 1) : ISources
{
    private readonly double _peak = wavelets.Max(wavelet => Simd.Peak(wavelet)) is > 0 and var peak ? peak : 1;

    public double Scale => gain * _peak;

    public NodeBlock Nodes { get; } = GridPoint.BlockAround(points);

    public int FirstRow => MirrorTop.FirstRow(top);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drive(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        if (step > 0 && GridPoint.Reaches(Nodes, fromRow, toRow)) Inject(wave, step, fromRow, toRow);
        MirrorTop.Apply(top, wave, fromRow, toRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Inject(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        double factor = 12 / _peak;
        var stiffness = scheme.Weights;
        for (int source = 0; source < points.Length; source++)
        {
            var point = points[source];
            var force = (float)(factor * wavelets[source][step - 1]) * Vector256.Narrow(point.Left, point.Right);
            foreach (var (row, weight) in point.Rows)
            {
                if (row < fromRow || row >= toRow) continue;
                float share = (float)(MirrorTop.Lightness(row) * weight);
                var push = share * force * Vector256.Load(stiffness[row] + point.FirstColumn);
                float* nodes = wave[row] + point.FirstColumn;
                (Vector256.Load(nodes) + push).Store(nodes);
            }
        }
    }
}
