namespace BcNotebooks;

/// <summary>Tests of whether the data are a medium's response at all, for the faults that nobody has thought of.</summary>
internal static class Consistency
{
    private const string Verdict = "The data do not fit the wave equation as given: ";

    private const string Advice = " The picture may be wrong anywhere. Look for clipping, a gain that changes with time, " +
        "absorption, a filter, or a wrong pulse or top.";

    /// <summary>
    /// A medium's Gram matrix has no negative eigenvalue, so only errors of the data need α: noise up to some twenty times its
    /// level, and a conversion from shot records more than a solver. Nor does a medium lose energy, so its least eigenvalue is
    /// about as small as a uniform medium's.
    /// </summary>
    public static string? OfSolve(Solution solution, RayMap rays)
    {
        if (2 * rays.Folds.Count > (rays.Starts.Count - 1) * (rays.TravelTimes.Count - 1))
            return $"{Verdict}most of the recovered rays fold.{Advice}";
        var survey = solution.Gram.Preparation.Mended;
        if (solution.Edge > (survey.Origin.IsConverted ? 2 : 0.01) + 50 * survey.HarmfulNoise)
            return Invariant($"{Verdict}they need alpha = {solution.Alpha:G2}, far more than their noise explains.{Advice}");
        return solution.Edge < (survey.Origin.IsConverted ? -0.02 : -0.003) && solution.Edge < 30 * solution.Uniform?.Get().Edge
            ? $"{Verdict}the waves lose energy on their way.{Advice}" : null;
    }

    /// <summary>
    /// The recovered medium must return what was measured. They are compared by the slow part of K_lk(t) once the pulse is over,
    /// which is all that a blurred picture can match. A rough medium leaves over half of even that, and a large α as much again.
    /// </summary>
    public static string? OfTrial(Survey measured, Survey trial, double alpha, CancellationToken cancellation)
    {
        var (ours, theirs) = (SlowKernel(measured), SlowKernel(trial));
        double misfit = (ours - theirs).L2Norm() / ours.L2Norm();
        return misfit > 1 + Smoothing.Rise(alpha)
            ? Invariant($"{Verdict}the recovered medium misses their slow part by {100 * misfit:F0} %.{Advice}") : null;

        Vector<double> SlowKernel(Survey survey)
        {
            double time = measured.ObservationTime, width = time / 10;
            double start = measured.PulsePeak + 4 * width;
            double[] t = (survey.Times with { Count = survey.RecordLength }).ToArray();
            double[][] windows = Array.ConvertAll(Axis.Between(start, 1.6 * time, 12).ToArray(), centre =>
                Array.ConvertAll(t, at => survey.Times.Step * Math.Exp(-Math.Pow((at - centre) / width, 2) / 2)));
            return Vector<double>.Build.DenseOfEnumerable(
                MatrixProduct.Of(survey.Projections.Get(cancellation).Kernel, windows).SelectMany(pair => pair));
        }
    }
}
