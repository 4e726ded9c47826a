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
            foreach (var group in _rows)
                if (group.First.Reaches(fromRow, toRow)) Inject(group, wave, step, fromRow, toRow);
        MirrorTop.Apply(top, wave, fromRow, toRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Inject(PointRow group, PaddedGrid wave, int step, int fromRow, int toRow)
    {
        // The force at the depth of the points, in each of their columns.
        float* forces = stackalloc float[group.Width];
        double factor = Stencil.Denominator / _peak;
        foreach (var (source, point) in group.Points)
        {
            float* own = forces + point.FirstColumn - group.FirstColumn;
            float amplitude = (float)(factor * wavelets[source][step - 1]);
            var force = amplitude * Vector256.Narrow(point.LeftShares, point.RightShares);
            (Vector256.Load(own) + force).Store(own);
        }

        foreach (var (row, weight) in group.First.Rows)
        {
            if (row < fromRow || row >= toRow) continue;
            float share = (float)(MirrorTop.InverseMass(row) * weight);
            float* nodes = wave[row] + group.FirstColumn, weights = scheme.Weights[row] + group.FirstColumn;
            for (int column = 0; column < group.Width; column += PointRow.ColumnsOfPoint)
            {
                var change = share * Vector256.Load(forces + column) * Vector256.Load(weights + column);
                (Vector256.Load(nodes + column) + change).Store(nodes + column);
            }
        }
    }
}
