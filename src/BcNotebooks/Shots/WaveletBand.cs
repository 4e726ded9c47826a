using MathNet.Numerics.IntegralTransforms;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>A wavelet, and where it lies in time and in frequency.</summary>
internal sealed class WaveletBand
{
    public WaveletBand(double[] samples, Axis times)
    {
        var spectrum = new Complex[System.Numerics.BitOperations.RoundUpToPowerOf2((uint)(2 * samples.Length))];
        for (int n = 0; n < samples.Length; n++) spectrum[n] = samples[n];
        Fourier.Forward(spectrum);
        double[] power = [.. spectrum.Take(spectrum.Length / 2).Select(value => Math.Pow(value.Magnitude, 2))];
        var frequencies = new Axis(0, 1 / (spectrum.Length * times.Step), power.Length);
        double faint = Math.Pow(0.05, 2) * power.Max();
        (Samples, Times) = (samples, times);
        Centre = samples.Select((value, n) => value * value * times[n]).Sum() / Simd.Dot(samples, samples);
        Period = Math.Sqrt(power.Sum() / power.Select((value, k) => value * Math.Pow(frequencies[k], 2)).Sum());
        Highest = 2 * Math.PI * frequencies[Array.FindLastIndex(power, value => value > faint)];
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

    /// <summary>About the area that was cut off before the time 0.</summary>
    public double Jump => Math.Abs(Samples[0]) * Period / 12;

    public double[] On(Contour contour) => contour.Forward(Times, Times.Step)([Samples])[0];
}
