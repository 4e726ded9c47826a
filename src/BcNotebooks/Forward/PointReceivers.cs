using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace BcNotebooks;

/// <summary>Receivers of the wave itself, at points anywhere in the box.</summary>
/// <param name="points">Where they are.</param>
/// <param name="samples">The number of samples in a trace.</param>
/// <param name="stepsPerSample">The number of time steps from one sample to the next.</param>
/// <param name="scale">The factor by which the wave in the box is too small.</param>
internal sealed unsafe class PointReceivers(GridPoint[] points, int samples, int stepsPerSample, double scale)
    : IReceivers
{
    private readonly PointRow[] _rows = PointRow.Of(points);

    public NodeBlock Nodes { get; } = GridPoint.BlockAround(points);

    public double[][] Traces { get; } = Array.ConvertAll(points, _ => new double[samples]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        var (sample, stepsSinceSample) = Math.DivRem(step, stepsPerSample);
        if (stepsSinceSample > 0 || !GridPoint.Reaches(Nodes, fromRow, toRow)) return;
        foreach (var group in _rows)
            if (group.First.Reaches(fromRow, toRow)) Record(group, wave, sample, fromRow, toRow);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization), SkipLocalsInit]
    private void Record(PointRow group, PaddedGrid wave, int sample, int fromRow, int toRow)
    {
        // The wave at the depth of the points, in each of their columns. A vector holds four of them.
        double* atDepth = stackalloc double[group.Width];
        var rest = Vector256.Create(Propagator.Rest);
        for (int column = 0; column < group.Width; column += PointRow.ColumnsOfPoint)
        {
            Vector256<double> left = default, right = default;
            foreach (var (row, weight) in group.First.Rows)
            {
                if (row < fromRow || row >= toRow) continue;
                var nodes = Vector256.Load(wave[row] + group.FirstColumn + column) - rest;
                left += weight * Vector256.WidenLower(nodes);
                right += weight * Vector256.WidenUpper(nodes);
            }
            left.Store(atDepth + column);
            right.Store(atDepth + column + 4);
        }

        foreach (var (receiver, point) in group.Points)
        {
            double* own = atDepth + point.FirstColumn - group.FirstColumn;
            var shares = Vector256.Load(own) * point.LeftShares + Vector256.Load(own + 4) * point.RightShares;
            Traces[receiver][sample] += scale * Vector256.Sum(shares);
        }
    }
}
