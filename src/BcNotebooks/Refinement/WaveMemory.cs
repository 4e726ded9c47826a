using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>The rate of change of a wave at a few dozen times, and its running correlation with the adjoint wave's.</summary>
/// <param name="grid">The box.</param>
/// <param name="frames">The number of times.</param>
/// <param name="onTop">The shares of rows 0 and 1 of the adjoint wave in the correlation on row 0.</param>
internal sealed class WaveMemory(Box grid, int frames, (float Own, float Below) onTop)
{
    /// <summary>
    /// The frames are kept so many times too large. The product of two faint waves would otherwise be a denormal number,
    /// which is slow. A power of two changes no digit.
    /// </summary>
    public const float Magnification = 1L << 40;

    private readonly PaddedGrid[] _frames = [.. Enumerable.Range(0, frames).Select(_ => new PaddedGrid(grid))];

    /// <summary>For each frame and row, the vectors of the row in which the wave mattered. Only these are kept.</summary>
    private readonly Range[,] _kept = new Range[frames, grid.X2.Count];

    private readonly PaddedGrid _sum = new(grid);

    /// <summary>The time between frames. Smooth waves need only every few steps to sum their products.</summary>
    public static double Interval(double pulseWidth) => 0.9 * pulseWidth;

    /// <summary>A gradient is kept for each wave, beside a few arrays, and each core keeps the frames of one wave.</summary>
    public static double ValuesKept(Box box, int waves, double duration, double pulseWidth) =>
        box.Speeds.Length * (waves + 8 + Environment.ProcessorCount * (duration / Interval(pulseWidth) + 4));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(int frame, Propagator forward)
    {
        for (int j = 0; j < grid.X2.Count; j++)
        {
            var (first, end) = forward.ActiveColumns(j);
            var part = _kept[frame, j] = (first / Lanes.Count)..(end / Lanes.Count);
            Span<Lanes> kept = _frames[frame].Lanes(j)[part];
            Span<Lanes> now = forward.Wave.Lanes(j)[part], before = forward.Before.Lanes(j)[part];
            for (int i = 0; i < kept.Length; i++) kept[i] = Magnification * (now[i] - before[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correlate(int frame, Propagator adjoint)
    {
        Add(0, 0, onTop.Own);
        Add(0, 1, onTop.Below);
        for (int j = 1; j < grid.X2.Count; j++) Add(j, j, 1);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Add(int row, int partner, float weight)
        {
            var part = _kept[frame, row];
            Span<Lanes> sum = _sum.Lanes(row)[part], kept = _frames[frame].Lanes(row)[part];
            Span<Lanes> now = adjoint.Wave.Lanes(partner)[part], before = adjoint.Before.Lanes(partner)[part];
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
