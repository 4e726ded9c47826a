namespace BcNotebooks;

/// <summary>From the ray map to the speed.</summary>
public static class Differentiation
{
    /// <summary>The speed is how fast a ray advances, c = |∂x/∂ξ|. It is put on a grid, empty outside the tube.</summary>
    public static SpeedMap Differentiate(this RayMap rays)
    {
        var speed = TubeGrid.Around(rays).Paint("speed", rays, rays.Speeds());
        return new(speed, rays.Aperture, rays.ObservationTime)
        {
            Rays = rays,
            Warnings = rays.Folds.Count == 0 ? [] : [FoldWarning(rays)],
        };
    }

    /// <summary>|∂x/∂ξ|, indexed [travel time, ray], by central differences; one-sided at the ends.</summary>
    public static Matrix<double> Speeds(this RayMap rays)
    {
        var times = rays.TravelTimes;
        return Matrix<double>.Build.Dense(times.Count, rays.Starts.Count, (i, k) =>
        {
            int above = Math.Max(i - 1, 0), below = Math.Min(i + 1, times.Count - 1);
            double across = rays.X1.At(below, k) - rays.X1.At(above, k), down = rays.X2.At(below, k) - rays.X2.At(above, k);
            return double.Hypot(across, down) / (times[below] - times[above]);
        });
    }

    private static string FoldWarning(RayMap rays)
    {
        int cells = (rays.TravelTimes.Count - 1) * (rays.Starts.Count - 1);
        double from = rays.TravelTimes[rays.Folds[0].Row];
        return Invariant($"The recovered rays fold in {rays.Folds.Count} of {cells} mesh cells, ")
            + Invariant($"from the travel time {from:G3} on. ")
            + "The speed is unreliable there: the true rays cross, or the images need more smoothing.";
    }
}
