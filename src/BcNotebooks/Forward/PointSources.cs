using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>Sources w(t) δ(x − point) that fire together, each with its own w, under a top that is a mirror.</summary>
/// <param name="scheme">The grid and its speeds.</param>
/// <param name="top">A rigid top mirrors the wave evenly, and the others oddly.</param>
/// <param name="points">Where the sources are.</param>
/// <param name="wavelets">For each of them, w at every step.</param>
/// <param name="gain">A factor on all of them.</param>
internal sealed unsafe class PointSources(
    Leapfrog scheme, Top top, GridPoint[] points, double[][] wavelets, double gain = 1) : ISources
{
    /// <summary>The stencil reads this many rows above the one that it updates.</summary>
    private const int GhostRows = 2;

    private readonly double _peak = wavelets.Max(wavelet => Simd.Peak(wavelet)) is > 0 and var peak ? peak : 1;

    public double Scale => gain * _peak;

    public NodeBlock Nodes { get; } = GridPoint.BlockAround(points);

    public int FirstRow => top == Top.Rigid ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drive(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        if (step > 0 && Nodes.MeetsRows(fromRow, toRow)) Inject(wave, step, fromRow, toRow);
        if (fromRow <= GhostRows && toRow > GhostRows) Mirror(wave);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Inject(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        // A wavelet jumps from zero to its first value, so it acts for half of the first step.
        double factor = 12 / _peak * (step == 1 ? 0.5 : 1);
        var stiffness = scheme.Weights;
        for (int source = 0; source < points.Length; source++)
        {
            var point = points[source];
            var force = (float)(factor * wavelets[source][step - 1]) * point.ColumnWeights;
            foreach (var (row, weight) in point.Rows)
            {
                if (row < fromRow || row >= toRow) continue;

                // A node on a rigid top has half a cell, and so half the mass.
                var push = (row == 0 ? 2 * weight : weight) * force * Vector256.Load(stiffness[row] + point.FirstColumn);
                float* nodes = wave[row] + point.FirstColumn;
                (Vector256.Load(nodes) + push).Store(nodes);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mirror(PaddedGrid wave)
    {
        if (top == Top.Rigid)
        {
            for (int row = 1; row <= GhostRows; row++) wave.Row(row).CopyTo(wave.Row(-row));
            return;
        }
        Span<Lanes> ghost = wave.Lanes(-1), first = wave.Lanes(1);
        for (int i = 0; i < ghost.Length; i++) ghost[i] = new Lanes(2 * Propagator.Rest) - first[i];
    }
}
