namespace BcNotebooks;

/// <summary>
/// A layer above the boundary in which waves are damped, by u_tt + η u_t = c² Δu. The rate η grows as a power of the
/// height. A low power gives a solver's soft sponge, and a high one nearly a wall.
/// </summary>
/// <param name="Start">The x² at which the damping begins.</param>
/// <param name="Thickness">The distance over which it grows to the given rate.</param>
/// <param name="Rate">η at that distance.</param>
/// <param name="Power">The power.</param>
internal sealed record Sponge(double Start, double Thickness, double Rate, double Power)
{
    /// <summary>Where η has grown to this many times the given rate, we take it that nothing comes back.</summary>
    private const double OpaqueRates = 6;

    /// <summary>The x² at which a box may end, since the sponge hides what lies above.</summary>
    public double End => Start + Thickness * Math.Pow(OpaqueRates, 1 / Power);

    public double RateAt(double x2) => Rate * Math.Pow(Math.Max(0, x2 - Start) / Thickness, Power);
}
