using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace BcNotebooks;

/// <summary>A wavelet, and where it lies in time and in frequency.</summary>
internal sealed class WaveletBand
{
    /// <summary>The band ends where the spectrum has fallen to this part of its peak.</summary>
    private const double BandEdge = 0.05;

    /// <summary>In periods. A record is faded out this slowly, so that its end adds few high frequencies.</summary>
    private const double FadingPeriods = 0.7;

    private readonly double[] _power;
    private readonly Axis _frequencies;

    public WaveletBand(double[] samples, Axis times)
    {
        (Samples, Times) = (samples, times);
        var spectrum = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * samples.Length))];
        for (int n = 0; n < samples.Length; n++) spectrum[n] = samples[n];
        Fourier.Forward(spectrum);
        _power = [.. spectrum.Take(spectrum.Length / 2).Select(value => Math.Pow(value.Magnitude, 2))];
        _frequencies = new(0, 1 / (spectrum.Length * times.Step), _power.Length);
        Centre = samples.Select((value, n) => value * value * times[n]).Sum() / Simd.Dot(samples, samples);
        Period = Math.Sqrt(_power.Sum() / _power.Select((value, k) => value * Math.Pow(_frequencies[k], 2)).Sum());
        Highest = 2 * Math.PI * LastFrequencyAbove(BandEdge);
    }

    public double[] Samples { get; }

    public Axis Times { get; }

    /// <summary>The mean time of the wavelet's energy.</summary>
    public double Centre { get; }

    /// <summary>One over the RMS frequency of the wavelet's energy.</summary>
    public double Period { get; }

    /// <summary>The angular frequency at which the band ends. Further up, the spectrum may have zeros.</summary>
    public double Highest { get; }

    /// <summary>The spacing of the frequencies at which the spectrum is known.</summary>
    public double Resolution => _frequencies.Step;

    /// <summary>The time over which the end of a record is faded out before it is transformed.</summary>
    public double Fading => FadingPeriods * Period;

    /// <summary>
    /// Whether the band begins only above a quarter of the wavelet's frequency. A Ricker wavelet, which has few low
    /// frequencies, still has 16 % of its peak there.
    /// </summary>
    public bool IsToneBurst =>
        _power.Where((_, k) => 4 * _frequencies[k] * Period < 1).Max() < BandEdge * BandEdge * _power.Max();

    /// <summary>The last frequency, in cycles per unit of time, with more than a part of the spectrum's peak.</summary>
    public double LastFrequencyAbove(double part)
    {
        double faint = part * part * _power.Max();
        return _frequencies[Array.FindLastIndex(_power, value => value > faint)];
    }
}
