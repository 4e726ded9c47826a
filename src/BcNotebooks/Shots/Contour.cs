using System.Runtime.InteropServices;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The Laplace transform ∫ u(t) e^(−pt) dt, at evenly spaced points of the line p = γ + iω.</summary>
/// <remarks>
/// The damping γ keeps every division of spectra causal, and makes the end of the record harmless. A spectrum is an
/// array of real and imaginary parts in turn, so that a product of real matrices transforms many traces at once.
/// </remarks>
internal sealed class Contour
{
    /// <summary>The period of the transform, in units of T. Signals matter up to 2T.</summary>
    public const double Period = 3;

    /// <summary>γT. With less damping, what comes after the period would wrap round to the start.</summary>
    public const double Damping = 5;

    /// <summary>The inverse transform has the low-pass filter exp(−(p / cut)⁸).</summary>
    private const int FilterOrder = 8;

    /// <summary>The points end at this multiple of the cut, where that filter has fallen below 10⁻⁸.</summary>
    private const double FilterEnd = 1.45;

    private readonly double _spacing, _cut;

    /// <param name="observationTime">T.</param>
    /// <param name="cut">The angular frequency at which <see cref="Inverse"/> fades signals out.</param>
    /// <param name="sampling">The interval of the samples. No point lies above its Nyquist frequency.</param>
    public Contour(double observationTime, double cut, double sampling)
    {
        _spacing = 2 * Math.PI / (Period * observationTime);
        _cut = Math.Min(cut, Math.PI / sampling / FilterEnd);
        int count = (int)(FilterEnd * _cut / _spacing) + 1;
        P = [.. Enumerable.Range(0, count).Select(k => new Complex(Damping / observationTime, (k + 0.5) * _spacing))];
    }

    private Contour(Contour other, Complex[] points) => (_spacing, _cut, P) = (other._spacing, other._cut, points);

    /// <summary>The points p, by ascending frequency.</summary>
    public Complex[] P { get; }

    /// <summary>A leapfrog scheme with this time step answers at each p as the medium does at these points.</summary>
    public Contour AnsweredByLeapfrog(double timeStep) =>
        new(this, Array.ConvertAll(P, p => 2 / timeStep * Complex.Sinh(p * timeStep / 2)));

    /// <summary>The value of a spectrum at the point with the index k.</summary>
    public static Complex At(double[] spectrum, int k) => new(spectrum[2 * k], spectrum[2 * k + 1]);

    /// <summary>The spectrum with these values, from the index k of each point and the point p itself.</summary>
    public double[] Spectrum(Func<int, Complex, Complex> value) =>
        MemoryMarshal.Cast<Complex, double>(P.Select((p, k) => value(k, p)).ToArray().AsSpan()).ToArray();

    /// <summary>A spectrum times a function of p.</summary>
    public double[] Multiplied(double[] spectrum, Func<Complex, Complex> factor) =>
        Spectrum((k, p) => At(spectrum, k) * factor(p));

    /// <summary>The function from traces to their spectra, by the trapezoid rule.</summary>
    /// <param name="times">The times of the traces.</param>
    /// <param name="fading">The time over which their ends are faded out.</param>
    public Func<double[][], double[][]> Forward(Axis times, double fading)
    {
        double[][] rows = Simd.Transposed([.. times.ToArray().Select((time, n) =>
        {
            double weight = times.Step * (n > 0 ? 1 : 0.5) * Ramp.At((times.End - time) / fading);
            return Spectrum((_, p) => Complex.Exp(-p * time) * weight);
        })]);
        return traces => MatrixProduct.Of(traces, rows);
    }

    /// <summary>The function from spectra to traces at these times.</summary>
    /// <remarks>Its filter is analytic in p. Undoing the damping would blow up the ringing of any other.</remarks>
    public Func<double[][], double[][]> Inverse(Axis times)
    {
        var weights = Array.ConvertAll(P, p => _spacing / Math.PI * Complex.Exp(-Complex.Pow(p / _cut, FilterOrder)));
        double[][] rows = Array.ConvertAll(times.ToArray(),
            time => Spectrum((k, p) => Complex.Conjugate(weights[k] * Complex.Exp(p * time))));
        return spectra => MatrixProduct.Of(spectra, rows);
    }

    public double[] SpectrumOf(WaveletBand wavelet) => Forward(wavelet.Times, wavelet.Times.Step)([wavelet.Samples])[0];
}
