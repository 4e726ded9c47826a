namespace BcNotebooks;

/// <summary>The paper's choice of the regularisation parameter, in its section 4.2.</summary>
/// <remarks>
/// α is as large as the residual allows: ‖G c − B‖ ≤ tolerance · ‖B‖ must hold at every depth. The residual grows with
/// α, so α is found by bisecting its logarithm.
/// </remarks>
public static class ResidualTolerance
{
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
        // A solve that had its α raised warns of a value that the caller never gave.
        return best.Warnings.Count == 0 ? best : gram.Solve(best.Alpha, cancellation);
    }

    /// <summary>
    /// Lowers α tenfold until the tolerance is met. The search comes from above because noise makes the matrix
    /// indefinite, and just beyond the α that cures this the residual can be large again.
    /// </summary>
    private static (Solution Met, double TooLarge) Bracket(
        GramSystem gram, double tolerance, CancellationToken cancellation)
    {
        var solution = gram.Solve(MostAlpha, cancellation);
        double tooLarge = MostAlpha, least = double.PositiveInfinity;
        while (true)
        {
            double residual = solution.Residuals.Max();
            if (residual <= tolerance) return (solution, tooLarge);
            tooLarge = solution.Alpha;
            least = Math.Min(least, residual);
            if (tooLarge > LeastAlpha) solution = gram.Solve(tooLarge / 10, cancellation);
            Check.That(solution.Alpha < tooLarge / Precision,
                $"No alpha brings the residual down to {tolerance:G3}; the least found is {least:G3}. " +
                $"Use a larger tolerance.");
        }
    }
}
