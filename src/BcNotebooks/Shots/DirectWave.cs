using MathNet.Numerics;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// The wave that runs straight from a source to a receiver, as in a uniform medium: the wavelet times K₀(pr/c₀)/2π,
/// with its mirror image in the top.
/// </summary>
internal sealed record DirectWave(Top Top, double SourceDepth, double ReceiverDepth, double Speed)
{
    /// <summary>Waves that dive can outrun the direct one. They are taken to be at most this much faster.</summary>
    public const double FastestWave = 1.5;

    /// <summary>The factor between the records and the wave.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>By how much the source was later than its wavelet says.</summary>
    public double Delay { get; init; }

    /// <summary>
    /// A solver carries short waves at another speed: it answers at p as the medium does at p (1 + Dispersion p²).
    /// </summary>
    public double Dispersion { get; init; }

    /// <summary>
    /// The area of an impulse that the source sent at its start, besides its wavelet. Solvers differ in how they start
    /// a wavelet that is not quite zero at the time 0, and this shows in the lowest frequencies.
    /// </summary>
    public double InitialImpulse { get; init; }

    /// <summary>The RMS of what this wave leaves unexplained of the first arrivals, relative to their RMS.</summary>
    public double Misfit { get; init; }

    /// <summary>The coefficient r with which an ideal top reflects. It is the sign of the mirror image.</summary>
    public int Reflection => Top switch { Top.Free => -1, Top.Rigid => 1, _ => 0 };

    public double GreaterDepth => Math.Max(SourceDepth, ReceiverDepth);

    /// <summary>The transform of what was really sent, from that of the wavelet.</summary>
    public Complex Sent(Complex wavelet, Complex p) => (wavelet + InitialImpulse) * Complex.Exp(-p * Delay);

    /// <summary>κ, with which a wave of this wavenumber along the line fades or travels downwards.</summary>
    public Complex Kappa(double wavenumber, Complex p) =>
        Complex.Sqrt(wavenumber * wavenumber + p * p / (Speed * Speed));

    /// <summary>The Green's function: the transform of the wave of an impulse.</summary>
    public Complex Green(double offset, Complex p)
    {
        // At the source itself the wave is infinite. This least value of γr/c₀ gives some finite number there.
        const double NearestToSource = 1e-3;
        var wavenumber = p * (1 + Dispersion * p * p) / Speed;
        var image = Top == Top.Open ? 0 : Reflection * FromPoint(SourceDepth + ReceiverDepth);
        return FromPoint(SourceDepth - ReceiverDepth) + image;

        Complex FromPoint(double height)
        {
            double distance = Math.Max(double.Hypot(offset, height), NearestToSource * Speed / p.Real);
            return SpecialFunctions.BesselK(0, wavenumber * distance) / (2 * Math.PI);
        }
    }
}
