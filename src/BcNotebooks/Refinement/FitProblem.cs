using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>What stays the same throughout a fit: the signals to match, the start, and the allowed changes.</summary>
internal sealed record FitProblem
{
    private readonly Medium _start;
    private readonly double _slowest, _fastest;

    private FitProblem(IExperiment experiment, Medium start, double typical, double slow)
    {
        // Speeds that are far from both the surface's and the typical one are taken for absurd.
        double surface = experiment.SurfaceSpeed;
        (_slowest, _fastest) = (Math.Min(surface / 4, typical / 2.5), Math.Max(4 * surface, 2.5 * typical));

        (Experiment, Depth, Slow) = (experiment, typical * experiment.ObservationTime, Math.Max(slow, surface / 4));
        Space = experiment.Bath is { } bath
            ? ModelSpace.InRing(bath.Ring, experiment.FreedomAt)
            : ModelSpace.UnderLine(experiment.Aperture, Depth, x2 => experiment.FreedomAt(experiment.Aperture.Center, x2));
        var bounded = WithinReason(start);
        _start = Medium.From(experiment.Bath,
            (x1, x2) => double.Lerp(surface, bounded.SpeedAt(x1, x2), experiment.FreedomAt(x1, x2)));
    }

    public IExperiment Experiment { get; private init; }

    /// <summary>The depth that waves reach in the observation time.</summary>
    public double Depth { get; }

    /// <summary>The slow speed of the start, which sets the cell size.</summary>
    public double Slow { get; }

    public ModelSpace Space { get; }

    /// <summary>The coefficients that leave the start as it is.</summary>
    public double[] NoChange => new double[Space.Count];

    /// <summary>A grid that holds all of the model which can change.</summary>
    public (Axis X1, Axis X2) ModelGrid => Experiment.Bath?.Ring.Grid(nodes: 177, radii: 1.1) ?? (
        Axis.Between(Experiment.Aperture.From - 2 * Depth, Experiment.Aperture.To + 2 * Depth, 401),
        Axis.Between(0, -2 * Depth, 161));

    /// <summary>Whether the fit takes in the record bit by bit, as it should, or all at once.</summary>
    public bool OpensGradually { get; init; } = true;

    public static FitProblem FromMap(IExperiment experiment, SpeedMap start, CancellationToken cancellation) =>
        new(experiment, CleanStart(start.In(experiment.Bath), cancellation), RecoveredMedium.Typical(start), SlowSpeedOf(start));

    /// <summary>Speeds mostly rise with depth, so waves are taken to reach a quarter deeper than at this one.</summary>
    public static FitProblem FromSurfaceSpeed(IExperiment experiment)
    {
        double speed = experiment.SurfaceSpeed;
        return new(experiment, Medium.FromSpeed((_, _) => speed), 1.25 * speed, speed);
    }

    /// <summary>A map of one speed under the aperture, or in the ring.</summary>
    public static SpeedMap Constant(IExperiment experiment, double speed) =>
        Constant(speed, experiment.Aperture, experiment.ObservationTime, experiment.Bath);

    public static SpeedMap Constant(double speed, Aperture aperture, double time, Bath? bath)
    {
        var (x1, x2) = bath?.Ring.Grid() ?? (aperture.Points(81), Axis.Between(0, -speed * time, 41));
        var field = Field.From("speed", x1, x2, (_, _) => speed);
        return new(bath?.Ring.Cut(field) ?? field, aperture, time) { Bath = bath };
    }

    /// <summary>Cuts absurd speeds, which would make the cells and the time steps very small.</summary>
    public Medium WithinReason(Medium medium) =>
        Medium.From(Experiment.Bath, (x1, x2) => Math.Clamp(medium.SpeedAt(x1, x2), _slowest, _fastest));

    /// <summary>The same start and model space for other data.</summary>
    public FitProblem For(IExperiment experiment) => this with { Experiment = experiment };

    /// <summary>A speed that only a tenth of a map falls below, unless that is under half its typical speed.</summary>
    public static double SlowSpeedOf(SpeedMap map) => Math.Max(
        map.Speed.Values.Enumerate().Where(speed => speed > 0).Quantile(0.1), RecoveredMedium.Typical(map) / 2);

    /// <summary>From coefficients to the speed on a grid, row by row; and the bumps on that grid.</summary>
    public (Func<double[], double[]> Speeds, ModelSpace.Sampled Bumps) On(Axis x1, Axis x2)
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

    public Field Speed(double[] coefficients, Axis x1, Axis x2) =>
        new("speed", x1, x2, Matrix<double>.Build.DenseOfRowMajor(x2.Count, x1.Count, On(x1, x2).Speeds(coefficients)));

    /// <summary>The model as a medium, on a grid that is good enough for rays and travel times.</summary>
    public Medium Model(double[] coefficients)
    {
        var (x1, x2) = ModelGrid;
        return WithinReason(RecoveredMedium.Continued(Speed(coefficients, x1, x2), Experiment.Bath));
    }

    /// <summary>
    /// Doubtful values at the edge of the tube would lead the fit astray. And the deeper, the less the aperture can tell of
    /// changes along the boundary, so what the start claims there would stay. That holds less under an aperture that is much
    /// wider than the depth.
    /// </summary>
    private static Medium CleanStart(SpeedMap start, CancellationToken cancellation)
    {
        var estimate = start.EstimateError(cancellation);
        double doubt = Math.Max(0.3, 3 * start.MedianErrorEstimate);
        double depth = RecoveredMedium.Typical(start) * start.ObservationTime;
        double halfWidth = start.Aperture.HalfWidth, narrow = Math.Min(1, 2 * Math.Pow(depth / halfWidth, 2));
        return RecoveredMedium.From(start,
            (x1, x2) => 1 / (1 + Math.Pow(double.MaxNumber(0, (estimate?.At(x1, x2) ?? 0) / doubt), 4)),
            x2 => 0.8 * narrow * x2 * x2 / halfWidth);
    }
}
