namespace BcNotebooks;

/// <summary>Interpolation by the polynomial through some nodes.</summary>
internal static class Lagrange
{
    /// <summary>The weight of each node in the value at x.</summary>
    public static double[] Weights(ReadOnlySpan<double> nodes, double x)
    {
        var weights = new double[nodes.Length];
        for (int i = 0; i < nodes.Length; i++)
        {
            weights[i] = 1;
            for (int j = 0; j < nodes.Length; j++)
                if (j != i) weights[i] *= (x - nodes[j]) / (nodes[i] - nodes[j]);
        }
        return weights;
    }

    /// <summary>Consecutive whole numbers as nodes, each with its weight in the value at x.</summary>
    public static (int Node, double Weight)[] Weights(int first, int count, double x) =>
        [.. Enumerable.Range(first, count).Zip(Weights(new Axis(first, 1, count).ToArray(), x))];

    /// <summary>Interpolates a row of numbers at x, from the rows at the four ascending positions around it.</summary>
    public static double[] Cubic(double[] positions, double[][] rows, double x) => Cubic(positions, at => rows[at], x);

    /// <summary>Interpolates in the same way between rows that are worked out only when they are needed.</summary>
    public static double[] Cubic(double[] positions, Func<int, double[]> rowAt, double x)
    {
        const int Nodes = 4;
        int found = Array.BinarySearch(positions, x), next = found < 0 ? ~found : found;
        int count = Math.Min(Nodes, positions.Length);
        int first = Math.Clamp(next - Nodes / 2, 0, positions.Length - count);
        double[] weights = Weights(positions.AsSpan(first, count), x), row = new double[rowAt(first).Length];
        for (int i = 0; i < count; i++) Simd.AddScaled(row, weights[i], rowAt(first + i));
        return row;
    }
}
