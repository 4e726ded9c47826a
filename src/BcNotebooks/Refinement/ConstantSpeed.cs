namespace BcNotebooks;

/// <summary>Starting models of one speed, for a fit that has no direct result or is compared with one.</summary>
internal static class ConstantSpeed
{
    /// <summary>A map of one speed under the aperture, or in the ring.</summary>
    public static SpeedMap Map(double speed, Aperture aperture, double observationTime, Bath? bath)
    {
        // Any grid can hold a constant. This one is fine enough to draw.
        const int Columns = 81, Rows = 41;
        var (x1, x2) = bath?.Ring.Grid() ?? (aperture.Points(Columns), Axis.Between(0, -speed * observationTime, Rows));
        var field = Field.From("speed", x1, x2, (_, _) => speed);
        return new(bath?.Ring.Cut(field) ?? field, aperture, observationTime) { Bath = bath };
    }

    /// <summary>The map of the one speed that leaves the least misfit in the lowest band of a survey.</summary>
    public static SpeedMap BestFor(Survey survey, CancellationToken cancellation)
    {
        if (survey.Boundary.Bath is { } bath) return MapOf(bath.WaterSpeed);

        // These are factors on the speed at the surface, which the best constant lies near. The grid is planned for a
        // speed above the range of the search, so that its time step is stable for all that are tried.
        const double Slowest = 0.8, Fastest = 1.25, OfGrid = 1.3, Tolerance = 1e-3;
        var experiment = new SurveyExperiment(survey, Repairs.None, cancellation);
        double surface = Check.Positive(experiment.SurfaceSpeed, "The speed at the surface");
        var problem = FitProblem.FromMap(experiment, MapOf(OfGrid * surface), cancellation);
        using var stage = new FitStage(problem, problem.NoChange, StagePlan.ForJudging, cancellation);
        double best = MathNet.Numerics.FindMinimum.OfScalarFunctionConstrained(Misfit, Slowest, Fastest, Tolerance);
        return MapOf(best * surface).LoweredBy(survey.LineDepth);

        SpeedMap MapOf(double speed) => Map(speed, survey.Aperture, survey.ObservationTime, survey.Boundary.Bath);

        double Misfit(double factor) => stage.Misfit
            .Residuals(Array.ConvertAll(stage.Grid.Speeds, _ => factor * surface))
            .Sum(residual => Simd.Dot(residual, residual));
    }
}
