using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The standard deviations of the smoothing kernel: σ_γ as a part of the half-aperture L, σ_t as a part of T.</summary>
public sealed class Smoothing
{
    private readonly Func<double, double> _lateral;

    private Smoothing(Func<double, double> lateral, double temporal)
    {
        _lateral = lateral;
        Temporal = Check.NotNegative(temporal, "The smoothing in time");
        Check.That(temporal <= 1, $"The smoothing in time is a part of T, at most 1, but is {temporal}.");
        // Refuses a bad width now rather than at its first use.
        _ = LateralAt(0);
    }

    /// <summary>σ_t / T.</summary>
    public double Temporal { get; }

    /// <summary>The same widths at every depth.</summary>
    public static Smoothing Constant(double lateral, double temporal = 0) => new(_ => lateral, temporal);

    /// <summary>A lateral width that is any function of the relative depth ξ / T.</summary>
    public static Smoothing ByDepth(Func<double, double> lateral, double temporal = 0) => new(lateral, temporal);

    /// <summary>σ_γ / L at the relative depth ξ / T.</summary>
    public double LateralAt(double relativeDepth)
    {
        double width = Check.NotNegative(_lateral(relativeDepth), "The smoothing");
        Check.That(width <= 2, $"The smoothing is a part of the half-aperture, such as 0.1, and at most 2, but is {width}.");
        return width;
    }

    /// <summary>
    /// The default, σ_γ / L = 0.05 + 0.19 z / L: the deeper a point, the narrower the fan of directions from which the aperture
    /// sees it. The depth z is read off the images, and is at least c₀ξ for the speed c₀ near the surface. Noisy images also
    /// get σ_t = T/16.
    /// </summary>
    internal static Smoothing For(Images images)
    {
        var times = images.TravelTimes;
        double halfWidth = (images.Starts.End - images.Starts.Start) / 2;
        double[] speeds = [.. times.Select((time, i) => Math.Abs(images.X2.Row(i).Sum() / images.One.Row(i).Sum() / time))];
        double surface = speeds.Take(Math.Max(2, times.Count / 4)).Median();
        double mean = double.MaxNumber(surface, speeds.Skip(times.Count / 2).Median());
        double reach = (images.IsRough ? surface : Math.Min(mean, 2 * surface)) * images.ObservationTime / halfWidth;
        return new(depth => double.MinNumber(1, 0.05 + 0.19 * reach * depth), images.IsRough ? 1.0 / 16 : 0);
    }
}
