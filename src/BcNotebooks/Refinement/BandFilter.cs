using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// The filter that selects a band of frequencies. It is a Gaussian low-pass, delayed so that it is causal, followed by
/// integrations in time that act above a corner frequency.
/// </summary>
/// <param name="Width">The standard deviation of the Gaussian, as a time.</param>
/// <param name="Corner">The angular frequency below which the integrations level off.</param>
/// <param name="Integrations">How often to integrate. Each time lends more weight to the low frequencies.</param>
internal sealed record BandFilter(double Width, double Corner, int Integrations)
{
    /// <summary>The delay of the Gaussian, in standard deviations. At time 0 it is then 4e-5 of its peak.</summary>
    public const double Delay = 4.5;

    /// <summary>The corner frequency times T. A record of length 2T holds only two or three periods of it.</summary>
    private const double CornerPhase = 8;

    public static BandFilter For(double observationTime, double width, int integrations) =>
        new(width, CornerPhase / observationTime, integrations);

    /// <summary>The frequency response at the angular frequency ω.</summary>
    public Complex At(double omega) => Complex.FromPolarCoordinates(
        Gaussian.At(omega * Width) / Math.Pow(double.Hypot(1, omega / Corner), Integrations),
        -omega * Delay * Width - Integrations * Math.Atan(omega / Corner));
}
