using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>Relative errors |c_recovered / c_true − 1| over a set of points, in percent.</summary>
/// <param name="Median">The median.</param>
/// <param name="P90">The 90th percentile, interpolated linearly between the sorted errors.</param>
/// <param name="Points">The number of points.</param>
/// <param name="Uncovered">How many of them have no recovered speed. Each counts as an error of 100 %.</param>
public sealed record ErrorStatistics(double Median, double P90, int Points, int Uncovered)
{
    /// <summary>The median and the 90th percentile, as in "0.25 / 0.80 %".</summary>
    public override string ToString() => Invariant($"{Median:F2} / {P90:F2} %");

    internal static ErrorStatistics At(IEnumerable<(double X1, double X2)> points, SpeedMap speed, Medium truth)
    {
        double[] ratios = [.. points.Select(point => speed.At(point.X1, point.X2) / truth.SpeedAt(point.X1, point.X2))];
        double[] errors = Array.ConvertAll(ratios, ratio => 100 * Math.Abs(ratio - 1));
        double[] counted = Array.ConvertAll(errors, error => double.IsNaN(error) ? 100 : error);
        return new(Quantile(0.5), Quantile(0.9), errors.Length, errors.Count(double.IsNaN));

        // R7 is the linear interpolation that NumPy and R use by default.
        double Quantile(double level) => counted.QuantileCustom(level, QuantileDefinition.R7);
    }
}
