namespace BcNotebooks;

/// <summary>
/// Tests of whether the data are a medium's response at all. They catch faults that have no repair of their own, such
/// as clipping or absorption. Their thresholds are empirical.
/// </summary>
internal static class Consistency
{
    /// <summary>
    /// A medium's Gram matrix has no negative eigenvalue, so only errors of the data need α. A solver's errors explain
    /// an α up to the first of these. Noise needs up to some twenty times its level, and the second leaves a margin.
    /// </summary>
    private const double AlphaForSolvers = 0.01, AlphaPerNoise = 50;

    /// <summary>
    /// A medium loses no energy, so the least eigenvalue is about as small as in a uniform medium. It is too large if
    /// it exceeds the first of these, and that of the uniform medium by the second as a factor.
    /// </summary>
    private const double MostEigenvalue = 0.003, MostOverUniform = 30;

    /// <summary>The fault that a solve and its rays show, if any.</summary>
    public static Finding? OfSolve(Solution solution, RayMap rays, CancellationToken cancellation)
    {
        if (2 * rays.Folds.Count > rays.CellCount) return Fault("most of the recovered rays fold");

        var procedure = solution.Procedure;
        if (IsConverted(procedure)) return null;
        double needed = solution.Conditioning.SmallestDefiniteAlpha(cancellation);
        if (needed > AlphaForSolvers + AlphaPerNoise * procedure.Data.MeasuredNoise.Harmful)
            return Fault(Invariant($"they need alpha = {solution.Alpha:G2}, far more than their noise explains"));

        // The smallest α that makes the matrix definite is minus its least eigenvalue.
        bool isTooDefinite = needed < -MostEigenvalue;
        if (!isTooDefinite || !UniformSubtraction.IsPossible(procedure)) return null;
        var uniform = Trial.InUniformMedium(procedure).Gram(cancellation).Solve(solution.Alpha, cancellation);
        return needed < MostOverUniform * uniform.Conditioning.SmallestDefiniteAlpha(cancellation)
            ? Fault("the waves lose energy on their way")
            : null;
    }

    /// <summary>The fault that shows if the recovered medium does not return what was measured.</summary>
    /// <remarks>
    /// The bound is a misfit of 1, or up to 2 if α is large. A rough medium leaves over half of even the slow part
    /// unexplained, and a large α as much again.
    /// </remarks>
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
        // K is averaged in Gaussian windows. Their centres stay so many widths clear of the pulse and of the time 2T.
        const int Windows = 12, WidthsInT = 10;
        const double Clearance = 4, LastCentreInT = 2 - Clearance / WidthsInT;
        double width = measured.ObservationTime / WidthsInT;
        double first = measured.PulsePeak + Clearance * width;
        double[] centres = Axis.Between(first, LastCentreInT * measured.ObservationTime, Windows).ToArray();
        var ofData = SlowKernel(measured);
        return (ofData - SlowKernel(trial)).L2Norm() / ofData.L2Norm();

        Vector<double> SlowKernel(Survey survey)
        {
            double[] times = (survey.Times with { Count = survey.RecordLength }).ToArray();
            double[][] windows = Array.ConvertAll(centres, centre =>
                Array.ConvertAll(times, t => survey.Times.Step * Gaussian.At((t - centre) / width)));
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
