namespace BcNotebooks;

/// <summary>
/// Resamples time series by way of their spectra. It can move each frequency on the way, which undoes dispersion.
/// </summary>
internal static class TimeWarp
{
    /// <summary>A function that resamples any number of series, by one matrix product.</summary>
    /// <param name="from">The times of the given series. Beyond them, a series counts as zero.</param>
    /// <param name="to">The times of the results.</param>
    /// <param name="source">For an angular frequency of the result, the one that it is taken from.</param>
    public static Func<double[][], double[][]> Between(Axis from, Axis to, Func<double, double> source)
    {
        // The period of the transform is twice the record, so that nothing wraps round.
        double highest = Math.PI / Math.Max(from.Step, to.Step);
        int count = (int)Math.Ceiling(highest * Math.Max(from.End, to.End) / Math.PI) + 1;
        double[] frequencies = new Axis(highest / count / 2, highest / count, count).ToArray();
        double[][] analysis = Phasors(Array.ConvertAll(frequencies, source.Invoke), from, factor: 1);
        double[][] synthesis = Phasors(frequencies, to, factor: highest / count * from.Step / Math.PI);
        double[][] weights = MatrixProduct.Of(synthesis, analysis);
        return series => MatrixProduct.Of(series, weights);
    }

    /// <summary>For each time, the sine and the cosine of every frequency, times a factor.</summary>
    private static double[][] Phasors(double[] frequencies, Axis times, double factor)
    {
        return Array.ConvertAll(times.ToArray(), At);

        double[] At(double t)
        {
            var row = new double[2 * frequencies.Length];
            for (int k = 0; k < frequencies.Length; k++) (row[2 * k], row[2 * k + 1]) = Math.SinCos(frequencies[k] * t);
            return Simd.Scaled(factor, row);
        }
    }
}
