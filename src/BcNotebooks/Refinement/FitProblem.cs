using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>What stays the same throughout a fit: the data, the starting model, and the space of its updates.</summary>
internal sealed record FitProblem
{
    /// <summary>
    /// A speed is absurd if it lies beyond both these factors, of the speed at the surface and of the typical one. They
    /// are generous bounds.
    /// </summary>
    private const double RangeAroundSurface = 4, RangeAroundTypical = 2.5;

    private readonly Medium _start;
    private readonly double _slowest, _fastest;

    private FitProblem(IExperiment experiment, Medium start, double typicalSpeed, double slowSpeed)
    {
        double surface = experiment.SurfaceSpeed;
        _slowest = Math.Min(surface / RangeAroundSurface, typicalSpeed / RangeAroundTypical);
        _fastest = Math.Max(surface * RangeAroundSurface, typicalSpeed * RangeAroundTypical);
        Experiment = experiment;
        Depth = typicalSpeed * experiment.ObservationTime;
        SlowSpeed = Math.Max(slowSpeed, surface / RangeAroundSurface);
        Space = experiment.Bath is { } bath
            ? ModelSpace.InRing(bath.Ring, experiment.MaskAt)
            : ModelSpace.UnderLine(experiment.Aperture, Depth, x2 => experiment.MaskAt(experiment.Aperture.Center, x2));
        var bounded = Bounded(start);
        _start = Medium.From(experiment.Bath,
            (x1, x2) => double.Lerp(surface, bounded.SpeedAt(x1, x2), experiment.MaskAt(x1, x2)));
    }

    public IExperiment Experiment { get; init; }

    /// <summary>The depth that waves reach in the observation time.</summary>
    public double Depth { get; }

    /// <summary>A speed that little of the starting model falls below. It sets the cell size.</summary>
    public double SlowSpeed { get; }

    public ModelSpace Space { get; }

    /// <summary>The coefficients that leave the starting model as it is.</summary>
    public double[] NoChange => new double[Space.Count];

    /// <summary>Whether the fit begins with short time windows, as it should, or with the whole record.</summary>
    public bool UsesWindows { get; init; } = true;

    public static FitProblem FromMap(IExperiment experiment, SpeedMap start, CancellationToken cancellation)
    {
        var smoothed = SmoothedStart(start.In(experiment.Bath), cancellation);
        return new(experiment, smoothed, RecoveredMedium.Typical(start), SlowSpeedOf(start));
    }

    public static FitProblem FromSurfaceSpeed(IExperiment experiment)
    {
        // Speeds mostly rise with depth, so waves are taken to reach a quarter deeper than they would at this one.
        const double TypicalOverSurface = 1.25;
        double speed = experiment.SurfaceSpeed;
        return new(experiment, Medium.FromSpeed((_, _) => speed), TypicalOverSurface * speed, speed);
    }

    /// <summary>A low quantile of the speeds, but at least half the typical one. So outliers set no cell.</summary>
    public static double SlowSpeedOf(SpeedMap map)
    {
        const double SlowestPart = 0.1;
        double quantile = map.Speed.Values.Enumerate().Where(speed => speed > 0).Quantile(SlowestPart);
        return Math.Max(quantile, RecoveredMedium.Typical(map) / 2);
    }

    /// <summary>Cuts absurd speeds, which would make the cells and the time steps very small.</summary>
    public Medium Bounded(Medium medium) =>
        Medium.From(Experiment.Bath, (x1, x2) => Math.Clamp(medium.SpeedAt(x1, x2), _slowest, _fastest));

    /// <summary>The function from coefficients to the speeds on a grid, row by row, and the bumps there.</summary>
    public (Func<double[], double[]> Speeds, BumpBasis Bumps) On(Axis x1, Axis x2)
    {
        double[] start = _start.Sample(x1, x2).Values.ToRowMajorArray();
        var bumps = Space.On(x1, x2);
        return (Speeds, bumps);

        double[] Speeds(double[] coefficients)
        {
            double[] speeds = bumps.Expand(coefficients);
            Simd.Exponentiate(speeds);
            Simd.Multiply(speeds, start);
            return speeds;
        }
    }

    public Field Speed(double[] coefficients, Axis x1, Axis x2)
    {
        double[] speeds = On(x1, x2).Speeds(coefficients);
        return new("speed", x1, x2, Matrix<double>.Build.DenseOfRowMajor(x2.Count, x1.Count, speeds));
    }

    /// <summary>The speed wherever the fit can change it.</summary>
    public Field Speed(double[] coefficients)
    {
        // These grids reach beyond the bumps, and are fine enough for rays and travel times.
        const int Columns = 401, Rows = 161;
        var aperture = Experiment.Aperture;
        var (x1, x2) = Experiment.Bath?.Ring.GridWithWater() ?? (
            Axis.Between(aperture.From - 2 * Depth, aperture.To + 2 * Depth, Columns),
            Axis.Between(0, -2 * Depth, Rows));
        return Speed(coefficients, x1, x2);
    }

    /// <summary>The model as a medium, for rays and travel times.</summary>
    public Medium Model(double[] coefficients) =>
        Bounded(RecoveredMedium.Continued(Speed(coefficients), Experiment.Bath));

    /// <summary>A speed map as a starting model: averaged by how far each point is trusted, and smoothed.</summary>
    private static Medium SmoothedStart(SpeedMap start, CancellationToken cancellation)
    {
        // Wild values at the edge of the tube would lead the fit astray. A point has half the weight if its estimated
        // error exceeds both of these, and the weight falls steeply from there. The values were chosen by trial.
        const double LargeError = 0.3, TimesMedianError = 3, Steepness = 4;
        var estimate = start.EstimateError(cancellation);
        double largeError = Math.Max(LargeError, TimesMedianError * start.MedianErrorEstimate);
        double TrustAt(double x1, double x2) =>
            1 / (1 + Math.Pow(double.MaxNumber(0, (estimate?.At(x1, x2) ?? 0) / largeError), Steepness));

        // The deeper a point lies, the less the data tell of changes along the boundary, so the fit could not remove
        // false ones there. They are smoothed away, but less so under an aperture that is much wider than the depth.
        // The factor was chosen by trial.
        const double LateralSmoothing = 0.8;
        double depth = RecoveredMedium.Typical(start) * start.ObservationTime, halfWidth = start.Aperture.HalfWidth;
        double narrowness = Math.Min(1, 2 * Math.Pow(depth / halfWidth, 2));
        return RecoveredMedium.From(start, TrustAt, x2 => LateralSmoothing * narrowness * x2 * x2 / halfWidth);
    }
}
