using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>From the model, which goes on without end, to a speed map of the part that the data constrain.</summary>
internal static class RefinedMap
{
    /// <summary>The error at the bottom of the tube if the data say nothing of it.</summary>
    private const double UnknownAtBottom = 0.3;

    /// <summary>The model in the tube of its own rays, and wherever a direct result that it started from reached.</summary>
    public static SpeedMap Of(Outset outset, double[] coefficients) =>
        Of(outset.Problem, coefficients, direct: outset.IsConstant || outset.Given.Rays is null ? null : outset.Given);

    public static SpeedMap Of(FitProblem problem, double[] coefficients, SpeedMap? direct = null)
    {
        var (aperture, time) = (problem.Experiment.Aperture, problem.Experiment.ObservationTime);
        if (problem.Experiment.Bath is { } bath)
        {
            // The waves of a ring cross all of its disk.
            var (x1, x2) = bath.Ring.Grid();
            return new(bath.Ring.Cut(problem.Speed(coefficients, x1, x2)), aperture, time) { Bath = bath };
        }

        var rays = problem.Model(coefficients).TraceRays(0.95 * time, aperture, 81);
        var grid = TubeGrid.Around(rays);
        var tube = grid.Paint("", rays, rays.X1).Values;
        var model = problem.Speed(coefficients, grid.X1, grid.X2).Values;
        var speed = model.MapIndexed((j, i, value) => IsCovered(j, i) ? value : double.NaN);
        return new(new("speed", grid.X1, grid.X2, speed), aperture, time);

        bool IsCovered(int j, int i) =>
            !double.IsNaN(tube.At(j, i)) || (direct is not null && !double.IsNaN(direct.At(grid.X1[i], grid.X2[j])));
    }

    /// <summary>
    /// The error is judged by four signs: how much the last stage still changed the model; the whole change, times the part
    /// of the misfit that is <paramref name="left"/>; how far the fit moves when noise of the survey's level is added; and the
    /// model's finest detail, since where there is some, there is more that the filter hides. None of them shows an error that
    /// the fit never touched. That is allowed for by a floor, which rises with the misfit that stays
    /// <paramref name="unexplained"/>.
    /// </summary>
    public static SpeedMap WithErrorEstimate(
        Outset outset, FitState state, FitStage stage, double left, double unexplained, CancellationToken cancellation)
    {
        var (problem, experiment, map) = (outset.Problem, outset.Problem.Experiment, Of(outset, state.Coefficients));
        var speed = map.Speed;
        if (experiment.Findings.HasFault) return map.WithErrorEstimate(_ => ErrorEstimate.Unknown(speed));
        double hiddenError = experiment.Findings.HiddenError;
        var scales = experiment.ErrorScalesFor(unexplained);

        // A start at the line's speed knows nothing of the depth, and the fit changes little that it cannot hear.
        double atBottom = outset.IsConstant ? UnknownAtBottom : Math.Min(UnknownAtBottom, scales.AtBottom);
        double[] earlier = state.Finished[Math.Max(0, state.Finished.Length - 2)];
        Matrix<double>[] signs =
        [
            StillToCome(state) * Distance(Speed(earlier)),
            scales.PerChange * left * Distance(Speed(state.Finished[0])),
            3 * Distance(stage.Noise > 0 ? Speed(Disturbed(problem, stage, state.Coefficients, cancellation)) : speed),
            1.6 * Distance(Gaussian.Smooth(speed, 0.03 * problem.Depth, 0.02 * problem.Depth)),
        ];
        // The signs add up as if independent, above a floor of three quarters of their median.
        var sum = signs.Select(sign => sign.PointwisePower(2)).Aggregate((a, b) => a + b).PointwiseSqrt();
        double typical = Math.Max(1.5e-3, 0.75 * sum.Enumerate().Where(double.IsFinite).Median());
        double floor = double.Hypot(typical, scales.Everywhere);
        var estimate = new Field("error estimate", speed.X1, speed.X2,
            sum.MapIndexed((j, _, size) => Math.Min(1, double.Hypot(size, Floor(Depth(j)))), Zeros.Include));
        return map.WithErrorEstimate(_ => estimate);

        // Echoes of the deepest part come at the record's end, and are hardly heard. The fit settles about half of the floor
        // that a survey of release 2 brings from its conversion.
        double Floor(double depth) => floor + (6 * floor + atBottom) * Math.Pow(depth, 3) + hiddenError / 2 * depth;

        // A ring has no such part.
        double Depth(int row) => experiment.Bath is null ? (double)row / speed.X2.Count : 0;

        Field Speed(double[] coefficients) => problem.Speed(coefficients, speed.X1, speed.X2);

        Matrix<double> Distance(Field other) => Gaussian.Smooth(
            new Field("", speed.X1, speed.X2, (other.Values.PointwiseDivide(speed.Values) - 1).PointwiseAbs()),
            0.12 * problem.Depth, 0.07 * problem.Depth).Values;
    }

    /// <summary>
    /// The change that further stages would make, over that of the last one kept. If each cut the misfit to the same part r,
    /// that is r / (1 − r). Stages gain ever less, so a little more is taken, within limits.
    /// </summary>
    private static double StillToCome(FitState state)
    {
        var last = Array.FindAll(state.History, step => step.Stage == state.LastKept);
        double part = last is [] ? 1 : double.MinNumber(1, last[^1].Misfit / last[0].Misfit);
        return Math.Clamp(1.3 * part / (1 - part), 0.7, 4);
    }

    /// <summary>The fit, continued on data with as much noise again. The noise stays in the stage's data.</summary>
    private static double[] Disturbed(FitProblem problem, FitStage stage, double[] coefficients, CancellationToken cancellation)
    {
        stage.DoubleTheNoise();
        var iterates = stage.Descend(coefficients, problem.Space.Allowances(coefficients), stage.Noise, cancellation);
        return iterates.Take(30).Last().Coefficients;
    }
}
