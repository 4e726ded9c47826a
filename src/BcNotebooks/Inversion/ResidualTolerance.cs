namespace BcNotebooks;

/// <summary>The paper's choice of the regularisation parameter, in its section 4.2.</summary>
/// <remarks>
/// α is as large as the residual allows: ‖G c − B‖ ≤ tolerance · ‖B‖ must hold at every depth. The residual grows with
/// α, so α is found by bisecting its logarithm.
/// </remarks>
public static class ResidualTolerance
{
    /// <summary>These generous bounds of the search lie far beyond any useful α.</summary>
    private const double LeastAlpha = 1e-10, MostAlpha = 1e4;

    /// <summary>The search ends when it has α to within this factor.</summary>
    private const double Precision = 1.05;

    /// <summary>
    /// Solves with the largest α, one for all depths, at which none of <see cref="Solution.Residuals"/> exceeds the
    /// tolerance. That α is found to within 5 %.
    /// </summary>
    public static Solution SolveToTolerance(
        this GramSystem gram, double tolerance, CancellationToken cancellation = default)
    {
        Check.That(tolerance is > 0 and < 1,
            $"The tolerance is a relative residual between 0 and 1, such as 1e-4, but is {tolerance}.");
        var (best, tooLarge) = Bracket(gram, tolerance, cancellation);
        while (tooLarge > Precision * best.Alpha)
        {
            double alpha = Math.Sqrt(best.Alpha * tooLarge);
            var solution = gram.Solve(alpha, cancellation);
            if (solution.Residuals.Max() <= tolerance) best = solution;
            else tooLarge = alpha;
        }

        // If the solve had to raise α, it warns of a value that the caller never gave. Solving again drops the warning.
        return best.Warnings.Count == 0 ? best : gram.Solve(best.Alpha, cancellation);
    }

    /// <summary>
    /// Lowers α tenfold at a time, and returns the first solution that meets the tolerance, with the α before it.
    /// </summary>
    /// <remarks>
    /// The search comes from above because noise makes the matrix indefinite, and just beyond the α that cures this
    /// the residual can be large again.
    /// </remarks>
    private static (Solution Met, double TooLarge) Bracket(
        GramSystem gram, double tolerance, CancellationToken cancellation)
    {
        var solution = gram.Solve(MostAlpha, cancellation);
        double tooLarge = MostAlpha;
        double leastResidual = double.PositiveInfinity;
        while (true)
        {
            double residual = solution.Residuals.Max();
            if (residual <= tolerance) return (solution, tooLarge);
            tooLarge = solution.Alpha;
            leastResidual = Math.Min(leastResidual, residual);
            if (tooLarge > LeastAlpha) solution = gram.Solve(tooLarge / 10, cancellation);

            // α stops falling at its bound, or where the solve raises it again to keep the matrix definite.
            bool hasFallen = solution.Alpha < tooLarge / Precision;
            Check.That(hasFallen,
                $"No alpha brings the residual down to {tolerance:G3}; the least found is {leastResidual:G3}. " +
                $"Use a larger tolerance.");
        }
    }
}
