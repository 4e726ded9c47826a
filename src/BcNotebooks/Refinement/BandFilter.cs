using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>A Gaussian low-pass, delayed to be causal, and integrations above a corner frequency.</summary>
/// <param name="Width">The standard deviation of the Gaussian, as a time.</param>
/// <param name="Corner">An angular frequency.</param>
/// <param name="Integrations">How often to integrate. That lends weight to the low frequencies.</param>
internal sealed record BandFilter(double Width, double Corner, int Integrations)
{
    /// <summary>The delay of the Gaussian, in standard deviations.</summary>
    public const double Delay = 4.5;

    /// <summary>A record of the length 2T holds only two or three periods of lower frequencies than this.</summary>
    public static double CornerFor(double observationTime) => 8 / observationTime;

    /// <summary>What it makes of the angular frequency ω.</summary>
    public Complex At(double omega) => Complex.FromPolarCoordinates(
        Math.Exp(-Math.Pow(omega * Width, 2) / 2) / Math.Pow(double.Hypot(1, omega / Corner), Integrations),
        -omega * Delay * Width - Integrations * Math.Atan(omega / Corner));
}
