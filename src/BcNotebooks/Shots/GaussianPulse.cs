using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The pulse θ of a survey that is converted from records.</summary>
/// <param name="Width">Its standard deviation, as a time.</param>
internal readonly record struct GaussianPulse(double Width)
{
    /// <summary>The time of the peak, in widths. At the time 0 the pulse then has 4·10⁻⁵ of its peak.</summary>
    public const double Delay = 4.5;

    /// <summary>The step between shifts, in widths. At this step they add up to nearly a constant.</summary>
    public const double Step = 1.6;

    /// <summary>The width times the angular frequency at which the spectrum has fallen to 1 % of its peak.</summary>
    public const double WidthTimesBand = 3;

    public double At(double time) => time > 0 ? Gaussian.At(time / Width - Delay) : 0;

    /// <summary>The Laplace transform of the pulse.</summary>
    public Complex Transform(Complex p) =>
        Width * Math.Sqrt(2 * Math.PI) * Complex.Exp(p * Width * (p * Width / 2 - Delay));
}
