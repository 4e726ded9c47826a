using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The wave of a point source, heard at points of the same depth. A thread reuses it for shot after shot.</summary>
/// <remarks>Row 0 of the box is a mirror. Under an open top it is a free one, too far up to be heard.</remarks>
internal sealed unsafe class PointShot(Leapfrog scheme, Top top, double depth, double[] receivers)
{
    /// <summary>A point between nodes is shared among this many on each side, by Lagrange's weights.</summary>
    private const int Reach = 3;

    /// <summary>Steps for which the columns to update are found at once.</summary>
    private const int StepsAtOnce = 8;

    private readonly PaddedGrid[] _waves = [new(scheme.Box), new(scheme.Box)];
    private readonly (int First, int End)[] _columns = new (int, int)[scheme.TileRows];

    /// <summary>The traces, for a wavelet given at every step. The samples run evenly from the first step to the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[][] Record(double source, double[] wavelet, int samples, CancellationToken cancellation)
    {
        int last = wavelet.Length - 1, interval = last / (samples - 1), row = (int)scheme.Box.X2.IndexOf(-depth);
        float[] stepsToReceivers = scheme.StepsFrom(Between(receivers[0], receivers[^1]), row);
        var region = scheme.Region(Between(source, source), stepsToReceivers, last, row);
        var (sent, heard) = (Nodes(source), Array.ConvertAll(receivers, Nodes));
        var traces = Array.ConvertAll(receivers, _ => new float[samples]);
        double scale = Simd.Peak(wavelet);
        foreach (var wave in _waves) wave.Fill(Shot.Rest);
        for (int step = 0; step < last; step++)
        {
            cancellation.ThrowIfStopped();
            for (int k = 0; step % StepsAtOnce == 0 && k < _columns.Length; k++)
                _columns[k] = region.Columns(k, step, step + StepsAtOnce);
            var next = _waves[~step & 1];
            Advance(_waves[step & 1], next);
            // The wavelet jumps from zero to its first value, so it acts for half of the first step.
            double push = 12 * wavelet[step] / scale * (step == 0 ? 0.5 : 1);
            // A node on a rigid top has half a cell, and so half the mass.
            foreach (var (j, i, weight) in sent) next[j][i] += (float)(push * weight * scheme.Weights[j][i] * (j == 0 ? 2 : 1));
            for (int r = 0; (step + 1) % interval == 0 && r < traces.Length; r++)
            {
                double sum = 0;
                foreach (var (j, i, weight) in heard[r]) sum += weight * (next[j][i] - Shot.Rest);
                traces[r][(step + 1) / interval] = (float)(scale * sum);
            }
        }
        return traces;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(PaddedGrid now, PaddedGrid next)
    {
        var (weights, instructions, rows) = (scheme.Weights, scheme.Instructions, scheme.Box.X2.Count);
        if (top == Top.Rigid)
            for (int j = 1; j <= 2; j++) now.Row(j).CopyTo(now.Row(-j));
        else
            for (int i = _columns[0].First; i < _columns[0].End; i++) now[-1][i] = 2 * Shot.Rest - now[1][i];
        for (int j = top == Top.Rigid ? 0 : 1; j < rows; j++)
        {
            var (first, end) = _columns[j / ActiveRegion.Tile];
            Stencil.Row(instructions, weights[j] + first, now[j] + first, next[j] + first, weights.Pitch, end - first);
        }
    }

    private (int First, int End) Between(double from, double to) =>
        ((int)scheme.Box.X1.IndexOf(from) - Reach, (int)scheme.Box.X1.IndexOf(to) + Reach + 1);

    /// <summary>The nodes that stand for a point of the line. Those above the top are replaced by their mirror images.</summary>
    private (int Row, int Column, double Weight)[] Nodes(double x1) =>
        [.. from row in Lagrange(scheme.Box.X2.IndexOf(-depth))
            from column in Lagrange(scheme.Box.X1.IndexOf(x1))
            let weight = row.Weight * column.Weight * (top == Top.Rigid ? 1 : Math.Sign(row.Node))
            where weight != 0
            select (Math.Abs(row.Node), column.Node, weight)];

    private static IEnumerable<(int Node, double Weight)> Lagrange(double index)
    {
        var nodes = Enumerable.Range((int)index - Reach + 1, 2 * Reach);
        return nodes.Select(k => (k, nodes.Where(m => m != k).Aggregate(1.0, (weight, m) => weight * (index - m) / (k - m))));
    }
}
