using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>The rate of change of a wave at a few dozen times, and its running correlation with the adjoint wave's.</summary>
internal sealed class WaveMemory(Box grid, int frames)
{
    private readonly PaddedGrid[] _frames =
        [.. Enumerable.Range(0, frames).Select(_ => new PaddedGrid(grid.X1.Count, grid.X2.Count))];

    private readonly PaddedGrid _sum = new(grid.X1.Count, grid.X2.Count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(int frame, Propagator forward)
    {
        for (int j = 0; j < grid.X2.Count; j++)
        {
            Span<Lanes> kept = _frames[frame].Lanes(j), now = forward.Wave.Lanes(j), before = forward.Before.Lanes(j);
            for (int i = 0; i < kept.Length; i++) kept[i] = now[i] - before[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correlate(int frame, Propagator adjoint)
    {
        // The density on the boundary acts through q alone, which feeds row 1 and the flux.
        Add(0, 0, 2f / 12);
        Add(0, 1, 1f / 12);
        for (int j = 1; j < grid.X2.Count; j++) Add(j, j, 1);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Add(int row, int partner, float weight)
        {
            Span<Lanes> sum = _sum.Lanes(row), kept = _frames[frame].Lanes(row);
            Span<Lanes> now = adjoint.Wave.Lanes(partner), before = adjoint.Before.Lanes(partner);
            for (int i = 0; i < sum.Length; i++) sum[i] += weight * kept[i] * (now[i] - before[i]);
        }
    }

    /// <summary>Returns the correlation, row by row, and starts a new one.</summary>
    public float[] TakeSum()
    {
        var sum = new float[grid.X1.Count * grid.X2.Count];
        for (int j = 0; j < grid.X2.Count; j++) _sum.Row(j)[..grid.X1.Count].CopyTo(sum.AsSpan(j * grid.X1.Count));
        _sum.Fill(0);
        return sum;
    }
}
