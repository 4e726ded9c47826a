namespace BcNotebooks;

/// <summary>
/// The condition numbers of G by depth, and the law Factor · ξ^Power fitted to them on logarithmic axes.
/// </summary>
internal sealed record ConditionGrowth(double[] Depths, double[] Numbers, double Factor, double Power)
{
    /// <summary>
    /// The fit starts at this part of T. The condition number of the first few layers is mostly that of the basis.
    /// </summary>
    public const double FitFrom = 0.25;

    public static ConditionGrowth Of(GramSystem gram) => Of(gram.Depths.ToArray(), gram.ConditionNumbers());

    /// <summary>Fits the law. It is NaN if fewer than two of the numbers to fit are finite.</summary>
    public static ConditionGrowth Of(double[] depths, double[] numbers)
    {
        // A depth that lies on the start counts in spite of rounding.
        const double Rounding = 1e-9;
        double start = FitFrom * depths[^1] * (1 - Rounding);
        var fitted = depths.Zip(numbers, (depth, number) => (Depth: depth, Number: number))
            .Where(point => point.Depth >= start && double.IsFinite(point.Number)).ToArray();
        if (fitted.Length < 2) return new(depths, numbers, double.NaN, double.NaN);
        var (factor, power) = MathNet.Numerics.Fit.Power(
            [.. fitted.Select(point => point.Depth)], [.. fitted.Select(point => point.Number)]);
        return new(depths, numbers, factor, power);
    }
}
