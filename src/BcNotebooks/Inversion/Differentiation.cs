namespace BcNotebooks;

/// <summary>From the ray map to the speed: the paper's section 2.2, and step 3 of its section 4.1.</summary>
/// <remarks>
/// <para>
/// The coordinate ξ is the travel time along a ray, so the speed is the rate at which the ray advances:
///
///     c(x(γ, ξ)) = |∂x(γ, ξ) / ∂ξ|.
/// </para>
/// <para>
/// On the rows of the ray map this is the central difference c_i = |x_{i+1} − x_{i−1}| / (ξ_{i+1} − ξ_{i−1}).
/// </para>
/// </remarks>
public static class Differentiation
{
    /// <summary>|∂x/∂ξ|, indexed [travel time, ray], by central differences; one-sided at the ends.</summary>
    public static Matrix<double> Speeds(this RayMap rays)
    {
        var times = rays.TravelTimes;
        return Matrix<double>.Build.Dense(times.Count, rays.Starts.Count, (row, ray) =>
        {
            int above = Math.Max(row - 1, 0);
            int below = Math.Min(row + 1, times.Count - 1);
            double distance = (rays.Point(below, ray) - rays.Point(above, ray)).Length;
            return distance / (times[below] - times[above]);
        });
    }

    /// <summary>
    /// The speed is how fast a ray advances, c = |∂x/∂ξ|. It is in the units of the survey: about 1500 for water, if
    /// those are metres and seconds. It is put on a grid, which is NaN outside the tube.
    /// </summary>
    /// <example><code>var speed = rays.Differentiate();</code></example>
    /// <seealso href="docs/method.md#from-formula-to-code">The steps of the method</seealso>
    public static SpeedMap Differentiate(this RayMap rays)
    {
        var speed = TubeGrid.Around(rays).Paint("speed", rays, rays.Speeds());
        return new(speed, rays.Aperture, rays.ObservationTime)
        {
            Bath = rays.Boundary.Bath,
            LineDepth = rays.Boundary.LineDepth,
            Rays = rays,
            FindingList = [.. WarningIfFolded(rays)],
        };
    }

    /// <summary>The paper assumes that the rays do not cross within the time T.</summary>
    private static IEnumerable<Finding> WarningIfFolded(RayMap rays)
    {
        var folds = rays.Folds;
        if (folds.Count == 0) yield break;
        yield return Finding.Caution(
            Invariant($"The recovered rays fold in {folds.Count} of {rays.CellCount} mesh cells, ")
            + Invariant($"from the travel time {rays.TravelTimes[folds[0].Row]:G3} on. ")
            + "The speed is unreliable there: the true rays cross, or the images need more smoothing.");
    }
}
