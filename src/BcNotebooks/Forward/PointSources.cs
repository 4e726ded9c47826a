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
    private readonly PointRow[] _rows = PointRow.Of(points);
    private readonly double _peak = wavelets.Max(wavelet => Simd.Peak(wavelet)) is > 0 and var peak ? peak : 1;

    public double Scale => gain * _peak;

    public NodeBlock Nodes { get; } = GridPoint.BlockAround(points);

    public int FirstRow => MirrorTop.FirstRow(top);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drive(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        if (step > 0 && GridPoint.Reaches(Nodes, fromRow, toRow))
            foreach (var side in _rows)
                if (side.First.Reaches(fromRow, toRow)) Inject(side, wave, step, fromRow, toRow);
        MirrorTop.Apply(top, wave, fromRow, toRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Inject(PointRow side, PaddedGrid wave, int step, int fromRow, int toRow)
    {
        // The force at the depth of the points, in each of their columns.
        float* forces = stackalloc float[side.Width];
        double factor = 12 / _peak;
        foreach (var (source, point) in side.Points)
        {
            float* own = forces + point.FirstColumn - side.FirstColumn;
            var force = (float)(factor * wavelets[source][step - 1]) * Vector256.Narrow(point.Left, point.Right);
            (Vector256.Load(own) + force).Store(own);
        }

        foreach (var (row, weight) in side.First.Rows)
        {
            if (row < fromRow || row >= toRow) continue;
            float share = (float)(MirrorTop.Lightness(row) * weight);
            float* nodes = wave[row] + side.FirstColumn, stiffness = scheme.Weights[row] + side.FirstColumn;
            for (int column = 0; column < side.Width; column += PointRow.ColumnsOfPoint)
            {
                var push = share * Vector256.Load(forces + column) * Vector256.Load(stiffness + column);
                (Vector256.Load(nodes + column) + push).Store(nodes + column);
            }
        }
    }
}
