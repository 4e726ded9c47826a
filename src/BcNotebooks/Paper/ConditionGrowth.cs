namespace BcNotebooks;

/// <summary>The condition numbers of G by depth, and the law Factor · ξ^Power fitted to them on logarithmic axes.</summary>
internal sealed record ConditionGrowth(double[] Depths, double[] Numbers, double Factor, double Power)
{
    /// <summary>The fit starts at this part of T: a matrix of a few layers is mostly the conditioning of the basis.</summary>
    public const double FitFrom = 0.25;

    public static ConditionGrowth Of(GramSystem gram) => Of(gram.Depths.ToArray(), gram.ConditionNumbers());

    /// <summary>The law is NaN if fewer than two of the numbers to fit are finite.</summary>
    public static ConditionGrowth Of(double[] depths, double[] numbers)
    {
        int[] fitted = [.. Enumerable.Range(0, depths.Length)
            .Where(i => depths[i] >= FitFrom * depths[^1] * (1 - 1e-9) && double.IsFinite(numbers[i]))];
        var (factor, power) = fitted.Length < 2 ? (double.NaN, double.NaN)
            : MathNet.Numerics.Fit.Power([.. fitted.Select(i => depths[i])], [.. fitted.Select(i => numbers[i])]);
        return new(depths, numbers, factor, power);
    }
}
