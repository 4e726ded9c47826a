using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// Our choice of the widths σ_γ and σ_t, which the paper's section 4.2 sets by hand for each test. The numbers were
/// found on random smooth media.
/// </summary>
/// <remarks>
/// <para>
/// The deeper a point, the narrower the fan of directions from which the aperture sees it, and the wider its ripples.
/// So with the speed c₀ near the surface, a Gaussian average gets the width
///
///     σ_γ / L = 0.05 + 0.19 c₀ξ / L.
/// </para>
/// <para>
/// A ring of the radius R sees every point from all sides. So the width is about the same length everywhere, which is
/// an ever wider angle towards the centre:
///
///     σ_γ / R = 0.065 / (1.05 − ξ / T).
/// </para>
/// </remarks>
internal static class SmoothingChoice
{
    private const double WidthAtSurface = 0.05, WidthPerDepth = 0.19, WidthInRing = 0.065;

    /// <summary>The centre of a ring is put a little below ξ / T = 1, so that the angle stays finite.</summary>
    private const double DepthOfCenter = 1.05;

    /// <summary>
    /// A parabola follows ripples more closely than an average does, so its width is multiplied by the first of these.
    /// A large α makes more ripples, and raises the factor to the second.
    /// </summary>
    private const double LeastForParabola = 1.5, MostForParabola = 2;

    /// <summary>σ_t / T for noisy data. Exact data are not smoothed in time.</summary>
    private const double WidthInTime = 1.0 / 16;

    /// <summary>The level from which α, or the noise of the data, begins to show in the images.</summary>
    private const double VisibleLevel = 3e-4;

    /// <summary>The width along the boundary, σ_γ / L, as a function of the relative depth ξ / T.</summary>
    public static Func<double, double> Lateral(Images images, int degree)
    {
        double alpha = images.Procedure?.Alpha ?? 0;
        double factor = degree < 2 ? 1 : double.Lerp(LeastForParabola, MostForParabola, Visibility(alpha));

        // Half the aperture of a ring is L = πR.
        if (images.Boundary.Bath is not null)
            return depth => factor * WidthInRing / (DepthOfCenter - Math.Min(1, depth)) / Math.PI;

        // The reach is c₀T / L, so that c₀ξ / L is the reach times the relative depth.
        double halfAperture = images.Boundary.Intervals * images.Starts.Step / 2;
        double reach = SpeedNearSurface(images) * images.ObservationTime / halfAperture;

        // Spoilt data can give an absurd speed, or none. The width is then L.
        return depth => double.MinNumber(1, factor * (WidthAtSurface + WidthPerDepth * reach * depth));
    }

    /// <summary>The width in time, σ_t / T.</summary>
    public static double Temporal(Images images) => WidthInTime * VisibilityOfNoise(images);

    /// <summary>The share of the method's error in a uniform medium that is subtracted.</summary>
    /// <remarks>
    /// On exact data the paper's Gaussian should give the paper's result, so it gets the subtraction only with noise.
    /// In a ring it always needs it, since the average of an arc lies inside that arc.
    /// </remarks>
    public static double Subtraction(Images images, int degree) =>
        degree > 0 || images.Boundary.Bath is not null ? 1 : VisibilityOfNoise(images);

    /// <summary>How much a level of α or of noise shows in the images. It rises smoothly from 0 to 1.</summary>
    public static double Visibility(double level) => level / (level + VisibleLevel);

    private static double VisibilityOfNoise(Images images) =>
        Visibility(images.Procedure?.Data.MeasuredNoise.Harmful ?? 0);

    /// <summary>
    /// The speed c₀ near the surface. Each row gives a speed: the mean depth of its wave front over its travel time.
    /// We take the median of those speeds in the top quarter of the rows.
    /// </summary>
    private static double SpeedNearSurface(Images images)
    {
        int rows = Math.Max(2, images.TravelTimes.Count / 4);
        return Enumerable.Range(0, rows).Select(row => Math.Abs(MeanDepth(row) / images.TravelTimes[row])).Median();

        double MeanDepth(int row) =>
            Enumerable.Range(0, images.Starts.Count).Sum(ray => images.OfDepth(row, ray)) / images.One.Row(row).Sum();
    }
}
