using MathNet.Numerics.IntegralTransforms;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>A wavelet, and where it lies in time and in frequency.</summary>
internal sealed class WaveletBand
{
    private readonly double[] _power;
    private readonly Axis _frequencies;

    public WaveletBand(double[] samples, Axis times)
    {
        var spectrum = new Complex[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * samples.Length))];
        for (int n = 0; n < samples.Length; n++) spectrum[n] = samples[n];
        Fourier.Forward(spectrum);
        _power = [.. spectrum.Take(spectrum.Length / 2).Select(value => Math.Pow(value.Magnitude, 2))];
        _frequencies = new(0, 1 / (spectrum.Length * times.Step), _power.Length);
        (Samples, Times) = (samples, times);
        Centre = samples.Select((value, n) => value * value * times[n]).Sum() / Simd.Dot(samples, samples);
        Period = Math.Sqrt(_power.Sum() / _power.Select((value, k) => value * Math.Pow(_frequencies[k], 2)).Sum());
        Highest = 2 * Math.PI * LastFrequencyAbove(0.05);
    }

    public double[] Samples { get; }

    public Axis Times { get; }

    /// <summary>The mean time of its energy.</summary>
    public double Centre { get; }

    /// <summary>One over the RMS frequency of its energy.</summary>
    public double Period { get; }

    /// <summary>
    /// The angular frequency above which its spectrum stays below 5 % of its peak. Further up, it may have zeros.
    /// </summary>
    public double Highest { get; }

    /// <summary>The spacing of the frequencies at which the spectrum is known.</summary>
    public double Resolution => _frequencies.Step;

    /// <summary>About the area that was cut off before the time 0.</summary>
    public double Jump => Math.Abs(Samples[0]) * Period / 12;

    /// <summary>
    /// Whether its spectrum stays below 5 % of its peak up to a quarter of its frequency. A Ricker wavelet has 16 % there.
    /// </summary>
    public bool IsToneBurst => _power.Where((_, k) => _frequencies[k] * Period < 0.25).Max() < 0.05 * 0.05 * _power.Max();

    /// <summary>The last frequency, in cycles per unit of time, at which the spectrum exceeds a part of its peak.</summary>
    public double LastFrequencyAbove(double part)
    {
        double faint = part * part * _power.Max();
        return _frequencies[Array.FindLastIndex(_power, value => value > faint)];
    }
}
