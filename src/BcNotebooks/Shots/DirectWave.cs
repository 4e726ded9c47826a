using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// The wave that runs straight from a source to a receiver, as in a uniform medium: the wavelet times K₀(pr/c₀)/2π, with its
/// mirror image in the top.
/// </summary>
internal sealed record DirectWave(Top Top, double SourceDepth, double ReceiverDepth, double Speed)
{
    /// <summary>The factor between the records and the wave.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>By how much the source was later than its wavelet says.</summary>
    public double Delay { get; init; }

    /// <summary>
    /// A solver carries short waves at another speed: it answers at p as the medium does at p (1 + Dispersion p²).
    /// </summary>
    public double Dispersion { get; init; }

    /// <summary>
    /// The area that the source had beyond its wavelet, at the start. Solvers start a wavelet that is not quite zero there in
    /// different ways, and this shows in its lowest frequencies.
    /// </summary>
    public double Kick { get; init; }

    /// <summary>The RMS part of the near traces that all this leaves unexplained.</summary>
    public double Misfit { get; init; }

    /// <summary>The sign of the image.</summary>
    public int Reflection => Top switch { Top.Free => -1, Top.Rigid => 1, _ => 0 };

    /// <summary>What was really sent, from the transform of the wavelet.</summary>
    public Complex Sent(Complex wavelet, Complex p) => (wavelet + Kick) * Complex.Exp(-p * Delay);

    /// <summary>κ, with which a wave of this wavenumber along the line fades or travels downwards.</summary>
    public Complex Kappa(double wavenumber, Complex p) => Complex.Sqrt(wavenumber * wavenumber + p * p / (Speed * Speed));

    /// <summary>U: how strongly a point at this depth sends or hears such a wave, with its echo from the top.</summary>
    public static Complex Coupling(Complex kappa, Complex reflection, double depth) =>
        (Complex.Exp(kappa * depth) + reflection * Complex.Exp(-kappa * depth)) / (2 * kappa);

    /// <summary>The wave of an impulse. At the source itself, where it is infinite, it is only some number.</summary>
    public Complex Green(double offset, Complex p)
    {
        var z = p * (1 + Dispersion * p * p) / Speed;
        return Ray(SourceDepth - ReceiverDepth) + (Top == Top.Open ? 0 : Reflection * Ray(SourceDepth + ReceiverDepth));

        Complex Ray(double height) =>
            SpecialFunctions.BesselK(0, z * Math.Max(double.Hypot(offset, height), 1e-3 * Speed / p.Real)) / (2 * Math.PI);
    }
}
