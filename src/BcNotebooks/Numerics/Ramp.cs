namespace BcNotebooks;

/// <summary>A smooth step, for fading signals and weights in and out.</summary>
internal static class Ramp
{
    /// <summary>Rises as sin²(πx/2) from 0 at x = 0 to 1 at x = 1, and is constant beyond them.</summary>
    public static double At(double x) => Math.Pow(Math.Sin(Math.PI / 2 * Math.Clamp(x, 0, 1)), 2);
}
