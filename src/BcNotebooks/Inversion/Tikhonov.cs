namespace BcNotebooks;

/// <summary>The regularised solve: the paper's section 4.2, "Regularization", for step 1 of its section 4.1.</summary>
/// <remarks>
/// <para>
/// For each depth ξ we seek the control f, acting for the time ξ, whose wave comes closest to a harmonic function a.
/// That problem is ill-posed, so the size of the control is penalised: f minimises ‖u^f(T) − a‖² + α ‖f‖².
/// </para>
/// <para>
/// For the coefficients c of f this is (G + αP) c = B, with the matrix P of the penalty. The system of each depth is a
/// leading block of the whole one, so one Cholesky factor of G + αP solves them all.
/// </para>
/// </remarks>
public static class Tikhonov
{
    /// <summary>
    /// Finds, for every depth, the controls whose waves come closest to 1, x¹ and x². It solves (G + α s I ⊗ M) c = B,
    /// where M holds the products of the shapes and s = tr G / (N_t tr M).
    /// </summary>
    /// <param name="gram">G, B and M.</param>
    /// <param name="alpha">
    /// The weight α of the penalty, a pure number. Typical values are 10⁻⁶ for exact data and 1 for a few percent of
    /// noise. Unless it is given, it is chosen from the data. An α that leaves the matrix indefinite is raised.
    /// </param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><code>var solution = gram.Solve();</code></example>
    /// <seealso href="docs/method.md#choices">How α is chosen</seealso>
    public static Solution Solve(this GramSystem gram, double? alpha = null, CancellationToken cancellation = default)
    {
        RequirePositiveTrace(gram);
        var regularised = alpha is { } given
            ? AlphaChoice.GivenOrRaised(gram, Check.NotNegative(given, "alpha"), cancellation)
            : AlphaChoice.FromData(gram, cancellation);
        var coefficients = regularised.Factor.SolveLeadingBlocks(gram.HarmonicProducts, gram.ShapeCount, cancellation);
        return new(gram, new Procedure(gram.Preparation, regularised.Alpha), coefficients)
        {
            Regularised = regularised,
            FindingList = [.. WarningIfRaised(alpha, regularised.Alpha)],
        };
    }

    /// <summary>
    /// The diagonal of G holds the squared norms of waves, which are positive. So a negative trace means wrong data,
    /// unless their noise is nearly as strong as the waves.
    /// </summary>
    private static void RequirePositiveTrace(GramSystem gram)
    {
        const double OverwhelmingNoise = 0.5;
        Check.That(gram.Matrix.Trace() > 0 || gram.Survey.NoiseLevel > OverwhelmingNoise,
            $"The Gram matrix has a negative trace, so the data do not fit the wave equation as given. " +
            $"Is 'response' the outward normal derivative, and is it free of clipping?");
    }

    private static IEnumerable<Finding> WarningIfRaised(double? given, double used)
    {
        if (given is null || given == used) yield break;
        yield return Finding.Caution(Invariant(
            $"With alpha = {given:G3} the Gram matrix is not positive definite, so alpha = {used:G3} was used."));
    }
}
