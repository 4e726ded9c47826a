using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The causal filter (p / (p + a))⁶, which takes the noisy low frequencies from the echoes.</summary>
/// <remarks>
/// Without them the direct method loses the trend of the speed. So the filter is applied only where the noise would do
/// more harm still. With less noise, it only tells the user which band is usable.
/// </remarks>
/// <param name="Corner">The angular frequency a; 0 if the noise does not matter.</param>
/// <param name="UnfilteredError">The relative error that the noise makes in the harmonic products.</param>
/// <param name="Pulse">The pulse of the survey.</param>
internal sealed record LowCut(double Corner, double UnfilteredError, GaussianPulse Pulse)
{
    private const int Order = 6;

    /// <summary>From these errors on, the user is warned, and the filter is applied. Both are empirical.</summary>
    private const double ErrorToWarnOf = 0.03, ErrorToFilter = 0.2;

    /// <summary>The corner is raised until the noise leaves no more than this error.</summary>
    private const double FilteredError = 0.01;

    /// <summary>The search for the corner starts at this multiple of 1 / T, and goes up by this factor.</summary>
    private const double FirstCorner = 0.5, CornerGrowth = 1.2;

    public bool IsApplied => UnfilteredError > ErrorToFilter;

    /// <summary>The frequency, in cycles per unit of time, at which the filter lets half through: ω = 2a.</summary>
    public double Lowest => Corner / Math.PI;

    /// <summary>The weakest filter that will do against a noise, which is given as the map that it makes.</summary>
    public static LowCut Against(BoundaryMap? noise, SurveyTiming timing)
    {
        var pulse = timing.Pulse;
        var filter = new LowCut(Corner: 0, noise?.ChangeOfProducts(pulse.Transform) ?? 0, pulse);
        if (filter.UnfilteredError < ErrorToWarnOf) return filter;
        double first = FirstCorner / timing.ObservationTime;
        do filter = filter with { Corner = Math.Max(first, CornerGrowth * filter.Corner) };
        while (noise!.ChangeOfProducts(filter.FilteredPulse) > FilteredError && filter.Corner * pulse.Width < 1);
        return filter;
    }

    /// <summary>The transform of the pulse to which the survey's echoes answer.</summary>
    public Complex EchoPulse(Complex p) => IsApplied ? FilteredPulse(p) : Pulse.Transform(p);

    private Complex FilteredPulse(Complex p) => Pulse.Transform(p) * Complex.Pow(p / (p + Corner), Order);
}
