using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// Carries a time series from the clock of the data to the solver's, through a filter. Both the pulse and the data pass
/// through it.
/// </summary>
/// <remarks>
/// Leapfrog answers at the frequency ω as the true medium does at Ω = (2/dt) sin(ω dt/2). Each frequency of the data is
/// moved accordingly, so that the solver's error in time does not pass for a change of speed.
/// </remarks>
internal sealed class Band
{
    private readonly double[][] _weights;

    /// <param name="data">The times of the data.</param>
    /// <param name="solver">The solver's times.</param>
    /// <param name="filter">The filter.</param>
    /// <param name="width">The width of the filtered pulse.</param>
    public Band(Axis data, Axis solver, BandFilter filter, double width)
    {
        double timeStep = solver.Step;
        (DataTimes, Times, Width, Delay) = (data, solver, width, BandFilter.Delay * filter.Width);

        // The period of the transform leaves room for the tail of the integrations.
        double spacing = Math.PI / (1.5 * data.End + 8 / filter.Corner);
        double highest = Math.Min(6 / filter.Width, Math.PI / Math.Max(timeStep, data.Step));
        double[] frequencies = new Axis(spacing / 2, spacing, (int)(highest / spacing)).ToArray();
        double[] answered = Array.ConvertAll(frequencies, omega => 2 / timeStep * Math.Sin(omega * timeStep / 2));
        Complex[] gains = Array.ConvertAll(answered, filter.At);
        NoiseGain = gains.Sum(gain => Math.Pow(gain.Magnitude, 2)) * spacing / Math.PI;

        // A Fourier transform on the clock of the data, and its inverse on the solver's, as one matrix.
        Complex[] factors = Array.ConvertAll(gains, gain => Complex.Conjugate(gain) * spacing * data.Step / Math.PI);
        double[][] analysis = Phasors(factors, answered, data);
        double[][] synthesis = Phasors(Array.ConvertAll(gains, _ => Complex.One), frequencies, solver);
        _weights = MatrixProduct.Of(synthesis, analysis);
    }

    public Axis DataTimes { get; }

    /// <summary>The solver's times.</summary>
    public Axis Times { get; }

    /// <summary>The standard deviation of a Gaussian that is as smooth as the filtered waves are, as a time.</summary>
    public double Width { get; }

    /// <summary>The time by which the filter delays a signal.</summary>
    public double Delay { get; }

    /// <summary>The variance that a white noise of unit density has after the filter.</summary>
    public double NoiseGain { get; }

    /// <summary>Series may go on beyond the times of the data.</summary>
    public double[][] Apply(params double[][] series) => MatrixProduct.Of(series, _weights, DataTimes.Count);

    /// <summary>For each time, factor · e^(iωt) at every frequency, as real and imaginary parts in turn.</summary>
    private static double[][] Phasors(Complex[] factors, double[] frequencies, Axis times)
    {
        double[][] rows = Array.ConvertAll(times.ToArray(), _ => new double[2 * frequencies.Length]);
        for (int k = 0; k < frequencies.Length; k++)
        {
            Complex phasor = factors[k], turn = Complex.FromPolarCoordinates(1, frequencies[k] * times.Step);
            foreach (double[] row in rows)
            {
                (row[2 * k], row[2 * k + 1]) = (phasor.Real, phasor.Imaginary);
                phasor *= turn;
            }
        }
        return rows;
    }
}
