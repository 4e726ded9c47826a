namespace BcNotebooks;

/// <summary>Interpolation of evenly spaced samples that keeps every frequency they can hold.</summary>
internal static class Sinc
{
    /// <summary>The weight sin(πu) / πu of a sample that lies u intervals away, under a Gaussian window.</summary>
    /// <param name="u">The distance, in intervals between samples.</param>
    /// <param name="window">The window's standard deviation in the same unit. By default there is none.</param>
    public static double Weight(double u, double window = double.PositiveInfinity) =>
        MathNet.Numerics.Trig.Sinc(u) * Math.Exp(-u * u / (2 * window * window));
}
