using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// Our choice of the widths σ_γ and σ_t, which the paper's section 4.2 sets by hand for each test. The numbers were
/// found on random smooth media.
/// </summary>
/// <remarks>
/// The deeper a point, the narrower the fan of directions from which the aperture sees it, and the wider its ripples.
/// So with the speed c₀ near the surface, a Gaussian average gets
///
///     σ_γ / L = 0.05 + 0.19 c₀ξ / L.
///
/// A parabola follows ripples more closely, and gets 1.5 times that. A large α makes more ripples, and raises the
/// factor to 2. Noise raises σ_t from 0 to T / 16.
///
/// A ring sees every point from all sides. So the width is about the same length everywhere, which is an ever
/// wider angle towards the centre:
///
///     σ_γ / R = 0.065 / (1.05 − ξ / T).
/// </remarks>
internal static class SmoothingChoice
{
    private const double WidthAtSurface = 0.05, WidthPerDepth = 0.19, WidthInTime = 1.0 / 16, WidthInRing = 0.065;

    /// <summary>The level from which α, or the noise of the data, begins to show in the images.</summary>
    private const double VisibleLevel = 3e-4;

    /// <summary>σ_γ / L as a function of the relative depth ξ / T.</summary>
    public static Func<double, double> Lateral(Images images, int degree)
    {
        double factor = degree < 2 ? 1 : double.Lerp(1.5, 2, Visibility(images.Procedure?.Alpha ?? 0));

        // Half the aperture of a ring is the angle π.
        if (images.Boundary.Bath is not null) return depth => factor * WidthInRing / (1.05 - Math.Min(1, depth)) / Math.PI;
        double halfAperture = images.Boundary.Intervals * images.Starts.Step / 2;

        // c₀T / L, so that c₀ξ / L is this times the relative depth.
        double reach = SpeedNearSurface(images) * images.ObservationTime / halfAperture;

        // Spoilt data can give an absurd speed, or none. The width is then L.
        return depth => double.MinNumber(1, factor * (WidthAtSurface + WidthPerDepth * reach * depth));
    }

    /// <summary>σ_t / T.</summary>
    public static double Temporal(Images images) => WidthInTime * VisibilityOfNoise(images);

    /// <summary>
    /// The paper's Gaussian stays the paper's on exact data, and gets the subtraction only with noise. In a ring it
    /// always needs it, since the average of an arc lies inside that arc.
    /// </summary>
    public static double Subtraction(Images images, int degree) =>
        degree > 0 || images.Boundary.Bath is not null ? 1 : VisibilityOfNoise(images);

    /// <summary>Rises from 0 to 1 with the level of α or of the noise, and is ½ where that begins to show.</summary>
    public static double Visibility(double level) => level / (level + VisibleLevel);

    private static double VisibilityOfNoise(Images images) =>
        Visibility(images.Procedure?.Data.MeasuredNoise.Harmful ?? 0);

    /// <summary>
    /// c₀. Each row gives a speed: the mean depth of its wave front over its travel time. This is the median of those
    /// speeds in the top quarter of the rows.
    /// </summary>
    private static double SpeedNearSurface(Images images)
    {
        int rows = Math.Max(2, images.TravelTimes.Count / 4);
        return Enumerable.Range(0, rows).Select(row => Math.Abs(MeanDepth(row) / images.TravelTimes[row])).Median();

        double MeanDepth(int row) =>
            Enumerable.Range(0, images.Starts.Count).Sum(ray => images.OfDepth(row, ray)) / images.One.Row(row).Sum();
    }
}
