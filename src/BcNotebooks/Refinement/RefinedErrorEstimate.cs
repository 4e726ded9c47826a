using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The relative error to expect of a refined speed. docs/refinement.md explains the idea.</summary>
/// <remarks>
/// Four indicators each compare the result with another model, and are added in squares. None of them shows an error
/// that the fit never touched, so a floor is added too. All constants were set on the rows of docs/accuracy.md, so that
/// four errors in five lie within the estimate.
/// </remarks>
internal static class RefinedErrorEstimate
{
    /// <summary>The weights of two indicators: the change under more noise, and the finest detail.</summary>
    private const double NoiseWeight = 3, DetailWeight = 1.6;

    /// <summary>The steps that the fit takes on data with more noise.</summary>
    private const int StepsWithMoreNoise = 30;

    /// <summary>The finest detail is what an average over these parts of the depth takes away.</summary>
    private const double DetailAcross = 0.03, DetailDown = 0.02;

    /// <summary>Each indicator is averaged over these parts of the depth, so that it has no chance zeros.</summary>
    private const double AverageAcross = 0.12, AverageDown = 0.07;

    /// <summary>The floor is at least this error, and at least this part of the indicators' median.</summary>
    private const double LeastError = 1.5e-3, PartOfMedian = 0.75;

    /// <summary>Towards the bottom the floor grows by this many times itself, as this power of the depth.</summary>
    private const double GrowthToBottom = 6, DepthPower = 3;

    /// <summary>The error at the bottom of the tube if the data say nothing of it.</summary>
    private const double UnknownAtBottom = 0.3;

    /// <param name="speed">The refined speed.</param>
    /// <param name="setup">How the fit began.</param>
    /// <param name="state">How it ended.</param>
    /// <param name="stage">The stage in which it was judged. This adds noise to its data.</param>
    /// <param name="partLeft">The part of the initial misfit that is left, or that noise may hide.</param>
    /// <param name="unexplained">The final misfit, beyond the noise.</param>
    public static Field Of(
        Field speed, FitSetup setup, FitState state, FitStage stage, double partLeft, double unexplained)
    {
        var (problem, experiment) = (setup.Problem, setup.Problem.Experiment);
        if (experiment.Findings.HasFault) return ErrorEstimate.Unknown(speed);
        var scales = experiment.ErrorScalesFor(unexplained);

        double[] beforeLastStage = state.Finished[Math.Max(0, state.Finished.Length - 2)];
        var withMoreNoise = stage.Noise > 0 ? SpeedOf(RefittedWithMoreNoise()) : speed;
        var withoutDetail = Gaussian.Smooth(speed, DetailAcross * problem.Depth, DetailDown * problem.Depth);
        Matrix<double>[] indicators =
        [
            StillToCome(state) * DistanceFrom(SpeedOf(beforeLastStage)),
            scales.PerChange * partLeft * DistanceFrom(SpeedOf(state.Finished[0])),
            NoiseWeight * DistanceFrom(withMoreNoise),
            DetailWeight * DistanceFrom(withoutDetail),
        ];
        var sum = indicators.Select(size => size.PointwisePower(2)).Aggregate((a, b) => a + b).PointwiseSqrt();

        double typical = Math.Max(LeastError, PartOfMedian * sum.Enumerate().Where(double.IsFinite).Median());
        double floorAtTop = double.Hypot(typical, scales.Everywhere);

        // A constant start knows nothing of the depth, and the fit hardly changes what the data do not constrain.
        double atBottom = setup.StartsFromConstant ? UnknownAtBottom : Math.Min(UnknownAtBottom, scales.AtBottom);

        // The fit settles about half of the error that the findings allow for, such as that of an old conversion.
        double hiddenError = experiment.Findings.HiddenError / 2;
        var errors = sum.MapIndexed((row, _, size) => Math.Min(1, double.Hypot(size, Floor(row))), Zeros.Include);
        return new("error estimate", speed.X1, speed.X2, errors);

        // Echoes of the deepest part come at the record's end, and count little in the fit. A ring has no such part.
        double Floor(int row)
        {
            double depth = experiment.Bath is null ? (double)row / speed.X2.Count : 0;
            double growth = GrowthToBottom * floorAtTop + atBottom;
            return floorAtTop + growth * Math.Pow(depth, DepthPower) + hiddenError * depth;
        }

        double[] RefittedWithMoreNoise()
        {
            stage.DoubleTheNoise();
            double[] result = state.Coefficients, priorScales = problem.Space.PriorScales(result);
            return stage.Descend(result, priorScales, stage.Noise).Take(StepsWithMoreNoise).Last().Coefficients;
        }

        Field SpeedOf(double[] coefficients) => problem.Speed(coefficients, speed.X1, speed.X2);

        Matrix<double> DistanceFrom(Field other)
        {
            var relative = (other.Values.PointwiseDivide(speed.Values) - 1).PointwiseAbs();
            var distance = new Field("", speed.X1, speed.X2, relative);
            return Gaussian.Smooth(distance, AverageAcross * problem.Depth, AverageDown * problem.Depth).Values;
        }
    }

    /// <summary>The change that further stages would make, over that of the last one kept.</summary>
    /// <remarks>
    /// If each stage cut the misfit to the same part r, that would be the geometric sum r / (1 − r). Stages gain ever
    /// less, so a margin is added.
    /// </remarks>
    private static double StillToCome(FitState state)
    {
        const double Margin = 1.3, Least = 0.7, Most = 4;
        var last = Array.FindAll(state.History, step => step.Stage == state.LastKept);
        double ratio = last is [] ? 1 : double.MinNumber(1, last[^1].Misfit / last[0].Misfit);
        return Math.Clamp(Margin * ratio / (1 - ratio), Least, Most);
    }
}
