using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Receivers of the wave itself, at points anywhere in the box.</summary>
/// <param name="points">Where they are.</param>
/// <param name="samples">The number of samples in a trace.</param>
/// <param name="stepsPerSample">The number of time steps from one sample to the next.</param>
/// <param name="scale">The factor by which the wave in the box is too small.</param>
internal sealed unsafe class PointReceivers(GridPoint[] points, int samples, int stepsPerSample, double scale)
    : IReceivers
{
    public float[][] Traces { get; } = Array.ConvertAll(points, _ => new float[samples]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        var (sample, stepsSinceSample) = Math.DivRem(step, stepsPerSample);
        if (stepsSinceSample > 0) return;
        for (int receiver = 0; receiver < points.Length; receiver++)
        {
            if (!points[receiver].IsNear(fromRow, toRow)) continue;
            double sum = 0;
            foreach (var (row, column, weight) in points[receiver].Nodes)
                if (row >= fromRow && row < toRow) sum += weight * (wave[row][column] - Propagator.Rest);
            Traces[receiver][sample] += (float)(scale * sum);
        }
    }
}
