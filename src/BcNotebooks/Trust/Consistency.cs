namespace BcNotebooks;

/// <summary>
/// Tests of whether the data are a medium's response at all, for the faults that nobody has thought of.
/// </summary>
internal static class Consistency
{
    /// <summary>The fault that a solve and its rays show, if any.</summary>
    /// <remarks>
    /// A medium's Gram matrix has no negative eigenvalue, so only errors of the data need α: noise up to some twenty
    /// times its level. Nor does a medium lose energy, so its least eigenvalue is about as small as a uniform medium's.
    /// </remarks>
    public static Finding? OfSolve(Solution solution, RayMap rays, CancellationToken cancellation)
    {
        if (2 * rays.Folds.Count > rays.CellCount) return Fault("most of the recovered rays fold");

        var procedure = solution.Procedure;
        if (IsConverted(procedure)) return null;
        double needed = solution.Conditioning.SmallestDefiniteAlpha(cancellation);
        double explained = 0.01 + 50 * procedure.Data.MeasuredNoise.Harmful;
        if (needed > explained)
            return Fault(Invariant($"they need alpha = {solution.Alpha:G2}, far more than their noise explains"));

        bool isTooDefinite = needed < -0.003;
        if (!isTooDefinite || !UniformSubtraction.IsPossible(procedure)) return null;
        var uniform = Trial.InUniformMedium(procedure).Gram(cancellation).Solve(solution.Alpha, cancellation);
        return needed < 30 * uniform.Conditioning.SmallestDefiniteAlpha(cancellation)
            ? Fault("the waves lose energy on their way")
            : null;
    }

    /// <summary>
    /// The recovered medium must return what was measured. A rough medium leaves over half of even the slow part
    /// unexplained, and a large α as much again.
    /// </summary>
    public static Finding? OfTrial(Procedure procedure, Survey trial, CancellationToken cancellation)
    {
        if (IsConverted(procedure)) return null;
        double misfit = SlowMisfit(procedure.Data.Survey, trial, cancellation);
        return misfit > 1 + SmoothingChoice.Visibility(procedure.Alpha)
            ? Fault(Invariant($"the recovered medium misses their slow part by {100 * misfit:F0} %"))
            : null;
    }

    /// <summary>
    /// The relative difference of two surveys in the slow part of K_lk(t) once the pulse is over. That is all that a
    /// blurred picture can match.
    /// </summary>
    public static double SlowMisfit(Survey measured, Survey trial, CancellationToken cancellation)
    {
        double width = measured.ObservationTime / 10;
        double[] centres = Axis.Between(measured.PulsePeak + 4 * width, 1.6 * measured.ObservationTime, 12).ToArray();
        var (ours, theirs) = (SlowKernel(measured), SlowKernel(trial));
        return (ours - theirs).L2Norm() / ours.L2Norm();

        Vector<double> SlowKernel(Survey survey)
        {
            double[] times = (survey.Times with { Count = survey.RecordLength }).ToArray();
            double[][] windows = Array.ConvertAll(centres, centre =>
                Array.ConvertAll(times, t => survey.Times.Step * Math.Exp(-Math.Pow((t - centre) / width, 2) / 2)));
            double[][] averages = MatrixProduct.Of(survey.Projections.Get(cancellation).Kernel, windows);
            return Vector<double>.Build.DenseOfEnumerable(averages.SelectMany(pair => pair));
        }
    }

    /// <summary>A conversion from shot records has errors of its own, and its traces give a better check.</summary>
    private static bool IsConverted(Procedure procedure) => procedure.Data.Measured.Conversion is not null;

    private static Finding Fault(string sign) => Finding.Fault(
        $"The data do not fit the wave equation as given: {sign}. The picture may be wrong anywhere. "
        + "Look for clipping, a gain that changes with time, absorption, a filter, or a wrong pulse or top.");
}
