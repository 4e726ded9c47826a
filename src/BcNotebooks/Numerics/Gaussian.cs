using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Gaussian averages. Near the ends the weights that remain are scaled to sum to one.</summary>
internal static class Gaussian
{
    /// <summary>The matrix that averages values given at these points.</summary>
    public static Matrix<double> Averaging(double[] points, double deviation) =>
        Matrix<double>.Build.Dense(points.Length, points.Length, (i, j) => Weight(points[i] - points[j], deviation))
            .NormalizeRows(1);

    /// <summary>Averages evenly spaced values; the deviation is in samples.</summary>
    public static double[] Smooth(double[] values, double deviation) => Smooth([values], deviation)[0];

    /// <summary>Averages the known values of a field, with deviations given as lengths. Unknown values stay unknown.</summary>
    public static Field Smooth(Field field, double lateral, double vertical) => new(field.Name, field.X1, field.X2,
        KnownMeans(field, lateral, vertical).MapIndexed((j, i, mean) => double.IsNaN(field.Values.At(j, i)) ? double.NaN : mean));

    /// <summary>The same averages, also where the value is unknown but some near it are known.</summary>
    public static Matrix<double> KnownMeans(Field field, double lateral, double vertical)
    {
        var (across, down) = (lateral / Math.Abs(field.X1.Step), vertical / Math.Abs(field.X2.Step));
        var sums = Smooth(field.Values.Map(value => double.IsNaN(value) ? 0 : value), across, down);
        return sums.PointwiseDivide(
            Smooth(field.Values.Map(value => double.IsNaN(value) ? 0 : 1.0, Zeros.Include), across, down));
    }

    /// <summary>Averages along rows and columns; the deviations are in samples.</summary>
    public static Matrix<double> Smooth(Matrix<double> values, double across, double down) =>
        Matrix<double>.Build.DenseOfRowArrays(Smooth(Simd.Transposed(Smooth(values.ToColumnArrays(), down)), across));

    /// <summary>Series of one length, which share their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Smooth(double[][] series, double deviation)
    {
        int count = series[0].Length, reach = (int)Math.Min(count - 1, Math.Ceiling(6 * deviation));
        double[] weights = new double[2 * reach + 1], sums = new double[weights.Length + 1];
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = Weight(k - reach, deviation);
            sums[k + 1] = sums[k] + weights[k];
        }
        var result = new double[series.Length][];
        for (int j = 0; j < series.Length; j++)
        {
            result[j] = new double[count];
            for (int i = 0; i < count; i++)
            {
                int from = Math.Max(0, reach - i), to = Math.Min(weights.Length, count + reach - i);
                result[j][i] = Simd.Dot(weights.AsSpan(from..to), series[j].AsSpan(i + from - reach)) / (sums[to] - sums[from]);
            }
        }
        return result;
    }

    private static double Weight(double distance, double deviation) =>
        distance == 0 ? 1 : Math.Exp(-distance * distance / (2 * deviation * deviation));
}
