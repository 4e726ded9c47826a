using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Gaussian averages. Near the ends the weights that remain are scaled to sum to one.</summary>
internal static class Gaussian
{
    /// <summary>The weights are cut off at this many deviations, where they are 1.5·10⁻⁸ of their peak.</summary>
    private const double CutOff = 6;

    /// <summary>The Gaussian with a peak of 1, at so many standard deviations from its centre.</summary>
    public static double At(double deviations) => Math.Exp(-Math.Pow(deviations, 2) / 2);

    /// <summary>The matrix that averages values given at these points.</summary>
    public static Matrix<double> Averaging(double[] points, double deviation) =>
        Matrix<double>.Build.Dense(points.Length, points.Length, (i, j) => Weight(points[i] - points[j], deviation))
            .NormalizeRows(1);

    /// <summary>Averages evenly spaced values; the deviation is in samples.</summary>
    public static double[] Smooth(double[] values, double deviation) => Smooth([values], deviation)[0];

    /// <summary>
    /// Averages the known values of a field, with deviations given as lengths. Unknown values, which are NaN, stay
    /// unknown.
    /// </summary>
    public static Field Smooth(Field field, double lateral, double vertical)
    {
        var means = KnownMeans(field, lateral, vertical);
        var kept = means.MapIndexed((j, i, mean) => double.IsNaN(field.Values.At(j, i)) ? double.NaN : mean);
        return new(field.Name, field.X1, field.X2, kept);
    }

    /// <summary>The average of the known values around each node, also around one whose own value is unknown.</summary>
    public static Matrix<double> KnownMeans(Field field, double lateral, double vertical)
    {
        double across = lateral / Math.Abs(field.X1.Step), down = vertical / Math.Abs(field.X2.Step);
        var known = field.Values.Map(value => double.IsNaN(value) ? 0 : value);
        var isKnown = field.Values.Map(value => double.IsNaN(value) ? 0 : 1.0, Zeros.Include);
        return Smooth(known, across, down).PointwiseDivide(Smooth(isKnown, across, down));
    }

    /// <summary>Averages along rows and columns; the deviations are in samples.</summary>
    public static Matrix<double> Smooth(Matrix<double> values, double across, double down)
    {
        double[][] columns = Smooth(values.ToColumnArrays(), down);
        return Matrix<double>.Build.DenseOfRowArrays(Smooth(Simd.Transposed(columns), across));
    }

    /// <summary>Averages each of several series of one length, which share their weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[][] Smooth(double[][] series, double deviation)
    {
        int count = series[0].Length, reach = (int)Math.Min(count - 1, Math.Ceiling(CutOff * deviation));
        double[] weights = new double[2 * reach + 1], runningSums = new double[weights.Length + 1];
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = Weight(k - reach, deviation);
            runningSums[k + 1] = runningSums[k] + weights[k];
        }
        var result = new double[series.Length][];
        for (int j = 0; j < series.Length; j++)
        {
            result[j] = new double[count];
            for (int i = 0; i < count; i++)
            {
                int from = Math.Max(0, reach - i), to = Math.Min(weights.Length, count + reach - i);
                double weighted = Simd.Dot(weights.AsSpan(from..to), series[j].AsSpan(i + from - reach));
                result[j][i] = weighted / (runningSums[to] - runningSums[from]);
            }
        }
        return result;
    }

    private static double Weight(double distance, double deviation) =>
        distance == 0 ? 1 : Math.Exp(-distance * distance / (2 * deviation * deviation));
}
