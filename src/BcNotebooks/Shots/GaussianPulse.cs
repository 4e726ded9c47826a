using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The pulse of a survey that is converted from records.</summary>
/// <param name="Width">Its standard deviation, as a time.</param>
internal readonly record struct GaussianPulse(double Width)
{
    /// <summary>In widths: when it peaks, and the step at which its shifts add up to nearly a constant.</summary>
    public const double Delay = 4.5, Step = 1.6;

    public double At(double time) => time > 0 ? Math.Exp(-Math.Pow(time / Width - Delay, 2) / 2) : 0;

    /// <summary>Its Laplace transform.</summary>
    public Complex Transform(Complex p) => Width * Math.Sqrt(2 * Math.PI) * Complex.Exp(p * Width * (p * Width / 2 - Delay));
}
