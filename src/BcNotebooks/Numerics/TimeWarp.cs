namespace BcNotebooks;

/// <summary>
/// Carries time series from one clock to another by way of their spectra, and can move each frequency on the way.
/// </summary>
internal static class TimeWarp
{
    /// <param name="from">The times of the given series. Beyond them, a series counts as zero.</param>
    /// <param name="to">The times of the results.</param>
    /// <param name="source">From an angular frequency of the result to the one of the given series that it is taken from.</param>
    public static Func<double[][], double[][]> Between(Axis from, Axis to, Func<double, double> source)
    {
        // The period of the transform is twice the record, so that nothing wraps round.
        double highest = Math.PI / Math.Max(from.Step, to.Step);
        int count = (int)Math.Ceiling(highest * Math.Max(from.End, to.End) / Math.PI) + 1;
        double[] frequencies = new Axis(highest / count / 2, highest / count, count).ToArray();
        double[][] analysis = Phasors(Array.ConvertAll(frequencies, source.Invoke), from, factor: 1);
        double[][] weights = MatrixProduct.Of(Phasors(frequencies, to, factor: highest / count * from.Step / Math.PI), analysis);
        return series => MatrixProduct.Of(series, weights);
    }

    /// <summary>For each time, the cosine and the sine of every frequency.</summary>
    private static double[][] Phasors(double[] frequencies, Axis times, double factor) => Array.ConvertAll(times.ToArray(), t =>
    {
        var row = new double[2 * frequencies.Length];
        for (int k = 0; k < frequencies.Length; k++) (row[2 * k], row[2 * k + 1]) = Math.SinCos(frequencies[k] * t);
        return Simd.Scaled(factor, row);
    });
}
