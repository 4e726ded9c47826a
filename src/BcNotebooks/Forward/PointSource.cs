using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>The source w(t) δ(x − point), under a top that is a mirror.</summary>
/// <param name="scheme">The grid and its speeds.</param>
/// <param name="top">A rigid top mirrors the wave evenly, and the others oddly.</param>
/// <param name="point">Where the source is.</param>
/// <param name="wavelet">w at every step.</param>
internal sealed unsafe class PointSource(Leapfrog scheme, Top top, GridPoint point, double[] wavelet) : ISources
{
    /// <summary>The stencil reads this many rows above the one that it updates.</summary>
    private const int GhostRows = 2;

    /// <summary>The size of w. The wave is divided by it, so that single precision suits any unit.</summary>
    public double Scale { get; } = Simd.Peak(wavelet);

    public int FirstRow => top == Top.Rigid ? 0 : 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drive(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        if (step > 0 && point.IsNear(fromRow, toRow)) Inject(wave, step, fromRow, toRow);
        if (fromRow <= GhostRows && toRow > GhostRows) Mirror(wave);
    }

    private void Inject(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        // The wavelet jumps from zero to its first value, so it acts for half of the first step.
        double force = 12 * wavelet[step - 1] / Scale * (step == 1 ? 0.5 : 1);
        foreach (var (row, column, weight) in point.Nodes)
        {
            if (row < fromRow || row >= toRow) continue;

            // A node on a rigid top has half a cell, and so half the mass.
            wave[row][column] += (float)(force * weight * scheme.Weights[row][column] * (row == 0 ? 2 : 1));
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
