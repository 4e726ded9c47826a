using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// The causal filter (p / (p + a))⁶, which takes from the echoes the low frequencies at which noise has drowned them. What is
/// left there is the uniform medium's response.
/// </summary>
/// <param name="Corner">a; 0 for no filter.</param>
/// <param name="Harm">The relative error that the noise would make in the harmonic products with no filter.</param>
/// <param name="Plan">The pulse and the frequencies.</param>
internal sealed record LowCut(double Corner, double Harm, ConversionPlan Plan)
{
    /// <summary>
    /// The filter loses the trend of the speed, so it is used only where the noise would do more harm. Then it must leave so
    /// little noise that a refinement can fit the rest.
    /// </summary>
    public const double Hopeless = 0.3, Bearable = 0.01;

    /// <summary>The pulse, filtered.</summary>
    public double[] Pulse => Plan.Contour.Inverse(Plan.Times)([Plan.Contour.Spectrum((_, p) => Spectrum(p))])[0];

    public static LowCut Against(BoundaryMap? noise, ConversionPlan plan)
    {
        var filter = new LowCut(0, noise?.ChangeOfProducts(plan.PulseAt) ?? 0, plan);
        if (filter.Harm < Hopeless) return filter;
        do filter = filter with { Corner = Math.Max(1 / plan.Time, 1.2 * filter.Corner) };
        while (noise!.ChangeOfProducts(filter.Spectrum) > Bearable && filter.Corner * plan.PulseWidth < 1);
        return filter;
    }

    public Complex Spectrum(Complex p) => Plan.PulseAt(p) * Complex.Pow(p / (p + Corner), 6);
}
