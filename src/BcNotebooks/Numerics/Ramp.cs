namespace BcNotebooks;

/// <summary>A smooth step, for fading signals and weights in and out.</summary>
internal static class Ramp
{
    /// <summary>Rises smoothly from 0 at 0 to 1 at 1.</summary>
    public static double At(double x) => Math.Pow(Math.Sin(Math.PI / 2 * Math.Clamp(x, 0, 1)), 2);
}
