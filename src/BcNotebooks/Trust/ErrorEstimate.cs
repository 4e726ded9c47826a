using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>
/// The method tried on its own result. The recovered speed is taken for the truth, surveyed again with the same controls and as
/// much noise, and recovered with the same settings. The error made there is known, and the real one is like it.
/// </summary>
internal static class ErrorEstimate
{
    /// <summary>An error below this can come from a feature too faint to show in the result, which no trial can find.</summary>
    private const double Least = 0.01;

    /// <summary>Noise moves the result in a few broad patterns, and one draw can miss them.</summary>
    private const int Draws = 3;

    /// <summary>
    /// The relative error to expect at each node, as a fraction. It is 1 where the trial shows nothing, and everywhere if the
    /// data are at fault. A warning comes with it if the trial is what shows that.
    /// </summary>
    public static (Field Estimate, string? Misfit) Of(
        SpeedMap result, Solution solution, Smoothing smoothing, CancellationToken cancellation)
    {
        var (speed, prepared, halfWidth) = (result.Speed, solution.Gram.Preparation, result.Aperture.HalfWidth);
        if (prepared.IsDistrusted || Consistency.OfSolve(solution, result.Rays!) is not null) return (Unknown(), null);
        Matrix<double> squares;
        try
        {
            var medium = Trial.MediumLike(result);
            var trial = Trial.Of(prepared, medium, cancellation);
            if (Consistency.OfTrial(prepared.Survey, trial, solution.Alpha, cancellation) is { } misfit)
                return (Unknown(), misfit);
            var errors = Enumerable.Range(0, prepared.Mended.HarmfulNoise > 0 ? Draws : 1).Select(draw =>
            {
                var again = Preparing.Completed(
                    new(trial.WithNoiseOf(prepared.Mended, seed: -1 - draw)) { Skipped = prepared.Skipped }, cancellation);
                // The data's own uniform medium then stands in, which saves a factor and makes the estimate a little larger.
                if (trial.IsLarge) again.Uniform = null;
                var solved = solution.RepeatedOn(GramSystem.From(again, cancellation), cancellation);
                return MeanSquare(Recover(solved, smoothing).At, medium.SpeedAt);
            }).ToArray();
            // The trial cannot lose what its medium lacks: detail that only just shows, at a third of its size, and what noise
            // made us smooth away, of which a narrower smoothing brings back a part.
            double narrower = 1 - 0.3 * Smoothing.Rise(prepared.Mended.HarmfulNoise);
            squares = errors.Aggregate((a, b) => a + b) / errors.Length + 9 * MeanSquare(Detail(Detail(speed)).At, (_, _) => 1)
                + 2 * MeanSquare(Recover(solution, smoothing.Times(narrower)).At, result.At);
        }
        catch (InputException)
        {
            return (Unknown(), null);
        }
        double depth = speed.X2.Count - 1;
        var sizes = squares.MapIndexed((j, _, square) => Factor(j / depth) * Math.Sqrt(square));
        // The trial's error has its zeros in other places than the real one, so its typical size is added everywhere.
        double floor = speed.KnownNodes().Select(node => sizes.At(node.Row, node.Column)).Where(double.IsFinite).Median();
        return (new("error estimate", speed.X1, speed.X2, speed.Values.MapIndexed((j, i, value) =>
            double.IsNaN(value) ? value : double.MinNumber(1, Math.Max(
                Least + prepared.Mended.Origin.Doubt * Math.Sqrt(j / depth), double.Hypot(sizes.At(j, i), floor))))), null);

        Field Unknown() => speed.Map("error estimate", value => double.IsNaN(value) ? value : 1);

        SpeedMap Recover(Solution solved, Smoothing with) => solved.Images().Smooth(with, cancellation).RayMap().Differentiate();

        // What is as thin as a layer of the method. Taken twice, it leaves out the curvature of a smooth medium.
        Field Detail(Field field) => new("", speed.X1, speed.X2,
            field.Values.PointwiseDivide(Gaussian.KnownMeans(field, 0, -speed.X2.End / solution.Gram.Depths.Count)));

        // Of the relative difference of two speeds, around each node.
        Matrix<double> MeanSquare(Func<double, double, double> a, Func<double, double, double> b) => Gaussian.KnownMeans(
            Field.From("", speed.X1, speed.X2, (x1, x2) => Math.Min(1, Math.Pow(Math.Log(a(x1, x2) / b(x1, x2)), 2))),
            0.05 * halfWidth, 0.03 * halfWidth);
    }

    /// <summary>
    /// The result is blurred, and so easier to recover than the truth was: the deeper, the more. This factor on the trial's
    /// error was set on random media, so that on each of them four errors in five lie within the estimate.
    /// </summary>
    private static double Factor(double relativeDepth) => 1 + 8 * Math.Pow(relativeDepth, 3);
}
