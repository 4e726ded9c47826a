namespace BcNotebooks;

/// <summary>The paper's choice of the regularisation parameter.</summary>
public static class ResidualTolerance
{
    private const double LeastAlpha = 1e-10, MostAlpha = 1e4, Precision = 1.05;

    /// <summary>
    /// Solves with the largest α, one for all depths, at which no residual ‖G c − B‖ / ‖B‖ of <see cref="Solution.Residuals"/>
    /// exceeds the tolerance. The residual grows with α, so α is found by bisecting its logarithm, to within 5 %.
    /// </summary>
    public static Solution SolveToTolerance(this GramSystem gram, double tolerance, CancellationToken cancellation = default)
    {
        Check.That(tolerance is > 0 and < 1,
            $"The tolerance is a relative residual between 0 and 1, such as 1e-4, but is {tolerance}.");
        // Noisy data make the matrix indefinite, and just above the α that cures this the residual can be large again.
        var best = gram.Solve(MostAlpha, cancellation);
        double tooLarge = MostAlpha, least = double.PositiveInfinity;
        while (!(best.Residuals.Max() <= tolerance))
        {
            tooLarge = best.Alpha;
            least = Math.Min(least, best.Residuals.Max());
            if (tooLarge > LeastAlpha) best = gram.Solve(tooLarge / 10, cancellation);
            Check.That(best.Alpha < tooLarge / Precision,
                $"No alpha brings the residual down to {tolerance:G3}; the least found is {least:G3}. Use a larger tolerance.");
        }
        while (tooLarge > Precision * best.Alpha)
        {
            double alpha = Math.Sqrt(best.Alpha * tooLarge);
            var trial = gram.Solve(alpha, cancellation);
            if (trial.Residuals.Max() <= tolerance) best = trial;
            else tooLarge = alpha;
        }
        // A trial that had its α raised carries a warning about a value that the caller never gave.
        return best.Warnings.Count == 0 ? best : gram.Solve(best.Alpha, cancellation);
    }
}
