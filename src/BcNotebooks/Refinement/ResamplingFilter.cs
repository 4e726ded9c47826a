using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// Applies a <see cref="BandFilter"/> to time series, and resamples them from the times of the data to the solver's.
/// Both the source signal and the data pass through it.
/// </summary>
/// <remarks>
/// It also undoes the solver's time dispersion. Leapfrog responds at the frequency ω as the true medium does at
/// Ω = (2/dt) sin(ω dt/2). So each frequency Ω of the data is moved to ω, and the solver's error in time is not taken
/// for a change of speed.
/// </remarks>
internal sealed class ResamplingFilter
{
    /// <summary>
    /// Half the period of the transform is this many records, plus this many decay times of the integrations. That is
    /// generous room for their tail, which must not wrap around.
    /// </summary>
    private const double PaddedRecords = 1.5, DecayTimes = 8;

    /// <summary>The spectrum of the Gaussian is cut at this many standard deviations, where it is 2e-8.</summary>
    private const double Cutoff = 6;

    private readonly double[][] _weights;

    public ResamplingFilter(Axis dataTimes, Axis solverTimes, BandFilter filter, double pulseWidth)
    {
        (DataTimes, Times, PulseWidth) = (dataTimes, solverTimes, pulseWidth);
        Delay = BandFilter.Delay * filter.Width;

        double dt = solverTimes.Step;
        double spacing = Math.PI / (PaddedRecords * dataTimes.End + DecayTimes / filter.Corner);
        double highest = Math.Min(Cutoff / filter.Width, Math.PI / Math.Max(dt, dataTimes.Step));
        double[] inSolver = new Axis(spacing / 2, spacing, (int)(highest / spacing)).ToArray();
        double[] inData = Array.ConvertAll(inSolver, omega => 2 / dt * Math.Sin(omega * dt / 2));
        Complex[] gains = Array.ConvertAll(inData, filter.At);
        NoiseGain = gains.Sum(gain => Math.Pow(gain.Magnitude, 2)) * spacing / Math.PI;

        // A Fourier transform at the times of the data and its inverse at the solver's, as one matrix.
        Complex Factor(int k) => Complex.Conjugate(gains[k]) * spacing * dataTimes.Step / Math.PI;
        _weights = MatrixProduct.Of(Phasors(inSolver, solverTimes, _ => 1), Phasors(inData, dataTimes, Factor));
    }

    public Axis DataTimes { get; }

    /// <summary>The solver's times.</summary>
    public Axis Times { get; }

    /// <summary>The standard deviation of a Gaussian that is as smooth as the filtered waves are, as a time.</summary>
    public double PulseWidth { get; }

    /// <summary>The time by which the filter delays a signal.</summary>
    public double Delay { get; }

    /// <summary>The variance that a white noise of unit density has after the filter.</summary>
    public double NoiseGain { get; }

    /// <summary>Filters and resamples each series. Samples beyond <see cref="DataTimes"/> are ignored.</summary>
    public double[][] Apply(params double[][] series) => MatrixProduct.Of(series, _weights, DataTimes.Count);

    /// <summary>For each time, factor · e^(iωt) at every frequency, as real and imaginary parts in turn.</summary>
    private static double[][] Phasors(double[] frequencies, Axis times, Func<int, Complex> factor)
    {
        double[][] rows = Array.ConvertAll(times.ToArray(), _ => new double[2 * frequencies.Length]);
        for (int k = 0; k < frequencies.Length; k++)
        {
            Complex phasor = factor(k), turn = Complex.FromPolarCoordinates(1, frequencies[k] * times.Step);
            foreach (double[] row in rows)
            {
                (row[2 * k], row[2 * k + 1]) = (phasor.Real, phasor.Imaginary);
                phasor *= turn;
            }
        }
        return rows;
    }
}
