using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>
/// The causal filter (p / (p + a))⁶, which takes from the echoes the low frequencies that noise spoils. The direct method
/// then loses the trend of the speed, so it gets the filter only where the noise would do more harm still.
/// </summary>
/// <param name="Corner">a; 0 for no filter.</param>
/// <param name="Harm">The relative error that the noise would make in the harmonic products with no filter.</param>
/// <param name="Plan">The pulse and the frequencies.</param>
internal sealed record LowCut(double Corner, double Harm, ConversionPlan Plan)
{
    /// <summary>
    /// The harm that the filter leaves, that from which it is made, and that from which the direct method gets it.
    /// </summary>
    private const double Bearable = 0.01, Noticeable = 0.03, Hopeless = 0.2;

    public bool IsHopeless => Harm > Hopeless;

    /// <summary>The frequency at which it lets half through.</summary>
    public double Lowest => Corner / Math.PI;

    public static LowCut Against(BoundaryMap? noise, ConversionPlan plan)
    {
        var filter = new LowCut(0, noise?.ChangeOfProducts(plan.PulseAt) ?? 0, plan);
        if (filter.Harm < Noticeable) return filter;
        do filter = filter with { Corner = Math.Max(0.5 / plan.Time, 1.2 * filter.Corner) };
        while (noise!.ChangeOfProducts(filter.Spectrum) > Bearable && filter.Corner * plan.PulseWidth < 1);
        return filter;
    }

    /// <summary>The transform of the pulse to which the survey's echoes answer.</summary>
    public Complex EchoPulse(Complex p) => IsHopeless ? Spectrum(p) : Plan.PulseAt(p);

    /// <summary>The pulse's transform, filtered.</summary>
    private Complex Spectrum(Complex p) => Plan.PulseAt(p) * Complex.Pow(p / (p + Corner), 6);
}
