namespace BcNotebooks;

/// <summary>From the ray map to the speed.</summary>
public static class Differentiation
{
    /// <summary>The speed is how fast a ray advances, c = |∂x/∂ξ|. It is put on a Cartesian grid, empty outside the tube.</summary>
    public static SpeedMap Differentiate(this RayMap rays) =>
        new(TubeGrid.Around(rays).Paint("speed", rays, rays.Speeds()), rays.Aperture, rays.ObservationTime)
        {
            Rays = rays,
            Warnings = rays.Folds.Count == 0 ? [] : [Invariant(
                $"The recovered rays fold in {rays.Folds.Count} of {(rays.TravelTimes.Count - 1) * (rays.Starts.Count - 1)} mesh cells, from the travel time {rays.TravelTimes[rays.Folds[0].Row]:G3} on. The speed is unreliable there: the true rays cross, or the images need more smoothing.")],
        };

    /// <summary>|∂x/∂ξ| at the points of the map, indexed [travel time, ray], by central differences; one-sided at the ends.</summary>
    public static Matrix<double> Speeds(this RayMap rays) => Matrix<double>.Build.Dense(rays.TravelTimes.Count, rays.Starts.Count, (i, k) =>
    {
        int above = Math.Max(i - 1, 0), below = Math.Min(i + 1, rays.TravelTimes.Count - 1);
        return double.Hypot(rays.X1.At(below, k) - rays.X1.At(above, k), rays.X2.At(below, k) - rays.X2.At(above, k))
            / (rays.TravelTimes[below] - rays.TravelTimes[above]);
    });
}
