using System.Runtime.InteropServices;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// The Laplace transform ∫ u(t) e^(−pt) dt on the line p = γ + iω. The damping γ keeps every division causal, and makes the end
/// of the record harmless. A spectrum is held as real and imaginary parts in turn, so that real weights act on it as on a row.
/// </summary>
internal sealed class Contour
{
    private readonly double _spacing, _cut;

    /// <summary>With less damping than 5 / T, what comes after the period of 3T would wrap round to the start.</summary>
    /// <param name="observationTime">Signals matter up to twice this time.</param>
    /// <param name="cut">The angular frequency at which <see cref="Inverse"/> fades signals out.</param>
    /// <param name="sampling">The records' interval, which limits that too.</param>
    public Contour(double observationTime, double cut, double sampling)
    {
        const double Faded = 1.45;
        (_spacing, _cut) = (2 * Math.PI / (3 * observationTime), Math.Min(cut, Math.PI / sampling / Faded));
        P = [.. Enumerable.Range(0, (int)(Faded * _cut / _spacing) + 1)
            .Select(k => new Complex(5 / observationTime, (k + 0.5) * _spacing))];
    }

    private Contour(Contour other, Complex[] points) => (_spacing, _cut, P) = (other._spacing, other._cut, points);

    public Complex[] P { get; }

    /// <summary>A leapfrog scheme with this time step answers at each p as the medium does at these points.</summary>
    public Contour AnsweredByLeapfrog(double timeStep) =>
        new(this, Array.ConvertAll(P, p => 2 / timeStep * Complex.Sinh(p * timeStep / 2)));

    public static Complex At(double[] spectrum, int k) => new(spectrum[2 * k], spectrum[2 * k + 1]);

    /// <summary>The spectrum with these values, from the index of each p and p itself.</summary>
    public double[] Spectrum(Func<int, Complex, Complex> value) =>
        MemoryMarshal.Cast<Complex, double>(P.Select((p, k) => value(k, p)).ToArray().AsSpan()).ToArray();

    /// <summary>From series at these times to their spectra, by the trapezoid rule. Their ends fade out over a time.</summary>
    public Func<double[][], double[][]> Forward(Axis times, double fading)
    {
        double[][] columns = [.. times.ToArray().Select((time, n) => Spectrum((_, p) => Complex.Exp(-p * time)
            * (times.Step * (n > 0 ? 1 : 0.5) * Ramp.At((times.End - time) / fading))))];
        double[][] rows = Simd.Transposed(columns);
        return series => MatrixProduct.Of(series, rows);
    }

    /// <summary>From spectra to series. The fading is analytic in p, or undoing the damping would blow up its ringing.</summary>
    public Func<double[][], double[][]> Inverse(Axis times)
    {
        Complex[] fading = Array.ConvertAll(P, p => _spacing / Math.PI * Complex.Exp(-Complex.Pow(p / _cut, 8)));
        double[][] rows = Array.ConvertAll(times.ToArray(),
            time => Spectrum((k, p) => Complex.Conjugate(fading[k] * Complex.Exp(p * time))));
        return spectra => MatrixProduct.Of(spectra, rows);
    }

    public double[] SpectrumOf(WaveletBand wavelet) => Forward(wavelet.Times, wavelet.Times.Step)([wavelet.Samples])[0];
}
