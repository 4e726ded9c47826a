namespace BcNotebooks;

/// <summary>Gaussian averages. Near the ends the weights that remain are scaled to sum to one.</summary>
internal static class Gaussian
{
    /// <summary>The matrix that averages values given at these points.</summary>
    public static Matrix<double> Averaging(double[] points, double deviation) =>
        Matrix<double>.Build.Dense(points.Length, points.Length, (i, j) => Weight(points[i] - points[j], deviation)).NormalizeRows(1);

    /// <summary>Averages evenly spaced values; the deviation is in samples.</summary>
    public static double[] Smooth(double[] values, double deviation)
    {
        int reach = (int)Math.Min(values.Length - 1, Math.Ceiling(6 * deviation));
        double[] weights = new double[2 * reach + 1], sums = new double[weights.Length + 1], result = new double[values.Length];
        for (int k = 0; k < weights.Length; k++) sums[k + 1] = sums[k] + (weights[k] = Weight(k - reach, deviation));
        for (int i = 0; i < values.Length; i++)
        {
            int from = Math.Max(0, reach - i), to = Math.Min(weights.Length, values.Length + reach - i);
            result[i] = Simd.Dot(weights.AsSpan(from..to), values.AsSpan(i + from - reach)) / (sums[to] - sums[from]);
        }
        return result;
    }

    private static double Weight(double distance, double deviation) =>
        distance == 0 ? 1 : Math.Exp(-distance * distance / (2 * deviation * deviation));
}
