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
    public NodeBlock Nodes { get; } = GridPoint.BlockAround(points);

    public double[][] Traces { get; } = Array.ConvertAll(points, _ => new double[samples]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        var (sample, stepsSinceSample) = Math.DivRem(step, stepsPerSample);
        if (stepsSinceSample > 0 || !GridPoint.Reaches(Nodes, fromRow, toRow)) return;
        var rest = Vector256.Create(Propagator.Rest);
        for (int receiver = 0; receiver < points.Length; receiver++)
        {
            var point = points[receiver];
            Vector256<double> left = default, right = default;
            foreach (var (row, weight) in point.Rows)
            {
                if (row < fromRow || row >= toRow) continue;
                var nodes = Vector256.Load(wave[row] + point.FirstColumn) - rest;
                left += weight * Vector256.WidenLower(nodes);
                right += weight * Vector256.WidenUpper(nodes);
            }
            Traces[receiver][sample] += scale * Vector256.Sum(left * point.Left + right * point.Right);
        }
    }
}
