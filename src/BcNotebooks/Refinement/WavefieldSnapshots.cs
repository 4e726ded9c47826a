using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>
/// Snapshots of the time derivative of a forward wave, and their running correlation with that of the adjoint wave. A
/// few dozen snapshots serve, however many steps the solver takes.
/// </summary>
/// <param name="grid">The box.</param>
/// <param name="count">The number of snapshots.</param>
/// <param name="topRowWeights">The weights of rows 0 and 1 of the adjoint wave in the correlation on row 0.</param>
internal sealed class WavefieldSnapshots(Box grid, int count, (float Own, float Below) topRowWeights)
{
    /// <summary>
    /// The snapshots are kept this many times too large. The product of two faint waves would otherwise be a denormal
    /// number, which is slow. A power of two changes no digit.
    /// </summary>
    public const float Magnification = 1L << 40;

    /// <summary>The pulse widths between snapshots. Waves that smooth can be correlated from so few samples.</summary>
    private const double WidthsPerSnapshot = 0.9;

    private readonly PaddedGrid[] _snapshots = [.. Enumerable.Range(0, count).Select(_ => new PaddedGrid(grid))];

    /// <summary>For each snapshot and row, the vectors that the solver updated. Only these are kept.</summary>
    private readonly Range[,] _kept = new Range[count, grid.X2.Count];

    private readonly PaddedGrid _sum = new(grid);

    public int Count => _snapshots.Length;

    /// <summary>The time between snapshots.</summary>
    public static double Interval(double pulseWidth) => WidthsPerSnapshot * pulseWidth;

    /// <summary>The numbers that one gradient keeps: a correlation for each wave, and snapshots on each core.</summary>
    public static double ValuesKept(Box box, int waves, double duration, double pulseWidth)
    {
        // A rough count of the other arrays of the grid's size.
        const int SharedArrays = 8, ArraysPerCore = 4;
        double perCore = duration / Interval(pulseWidth) + ArraysPerCore;
        return box.Speeds.Length * (waves + SharedArrays + Environment.ProcessorCount * perCore);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Keep(int snapshot, Propagator forward)
    {
        for (int j = 0; j < grid.X2.Count; j++)
        {
            var (first, end) = forward.ActiveColumns(j);
            var part = _kept[snapshot, j] = (first / Lanes.Count)..(end / Lanes.Count);
            Span<Lanes> kept = _snapshots[snapshot].Lanes(j)[part];
            Span<Lanes> now = forward.Wave.Lanes(j)[part], before = forward.Before.Lanes(j)[part];
            for (int i = 0; i < kept.Length; i++) kept[i] = Magnification * (now[i] - before[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correlate(int snapshot, Propagator adjoint)
    {
        Add(0, 0, topRowWeights.Own);
        Add(0, 1, topRowWeights.Below);
        for (int j = 1; j < grid.X2.Count; j++) Add(j, j, 1);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        void Add(int row, int adjointRow, float weight)
        {
            var part = _kept[snapshot, row];
            Span<Lanes> sum = _sum.Lanes(row)[part], kept = _snapshots[snapshot].Lanes(row)[part];
            Span<Lanes> now = adjoint.Wave.Lanes(adjointRow)[part], before = adjoint.Before.Lanes(adjointRow)[part];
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
