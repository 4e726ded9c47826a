namespace BcNotebooks;

/// <summary>The regularised solve.</summary>
public static class Tikhonov
{
    /// <summary>Below this, α is lost in the rounding of single-precision data.</summary>
    private const double LeastAlpha = 1e-7;

    /// <summary>Data that need a larger α than this are treated as noisy.</summary>
    private const double RoughAlpha = 3e-4;

    /// <summary>
    /// Solves (G + α s I ⊗ M) c = B for every depth, from one Cholesky factor. The scale s = tr G / (N_t tr M) makes α a pure
    /// number. Unless α is given it is chosen from the data; if it is too small to make the matrix definite, it is raised.
    /// </summary>
    public static Solution Solve(this GramSystem gram, double? alpha = null, CancellationToken cancellation = default)
    {
        // Noise that drowns the signal can give the trace either sign.
        Check.That(gram.Matrix.Trace() > 0 || gram.Survey.NoiseLevel > 0.5,
            $"The Gram matrix has a negative trace, so the data are no response of a medium. "
            + $"Is 'response' the outward normal derivative?");
        var (used, factor) = FirstDefinite(gram, Check.NotNegative(alpha ?? Floor(gram), "alpha"), cancellation);
        bool rough = used != alpha && used > RoughAlpha;
        if (rough)
        {
            used = WithMargin(used);
            factor = Factor(gram, used, cancellation);
        }

        // The system of each depth is a leading block, so all depths share the forward substitution.
        double[][] reduced = [.. gram.HarmonicProducts.ToColumnArrays().Select(column => factor.Forward(column))];
        var coefficients = new Matrix<double>[gram.Depths.Count];
        Work.For(coefficients.Length, layer => coefficients[layer] = Matrix<double>.Build.DenseOfColumnArrays(
            reduced.Select(column => factor.Backward(column.AsSpan(0, (layer + 1) * gram.ShapeCount)))), cancellation);
        return new(gram, used, coefficients, factor)
        {
            IsRough = rough || (used > RoughAlpha && gram.Survey.IsNoisy),
            Warnings = used > alpha
                ? [Invariant($"With alpha = {alpha:G3} the Gram matrix is not positive definite, so alpha = {used:G3} was used.")]
                : [],
        };
    }

    /// <summary>Where the search for α starts. Filled-in traces make B less exact, which definiteness cannot show.</summary>
    private static double Floor(GramSystem gram) =>
        Math.Max(gram.Survey.IsNoisy ? gram.Survey.SlowNoiseLevel : 0, gram.Warnings.Count > 0 ? 10 * LeastAlpha : LeastAlpha);

    /// <summary>
    /// Barely definite, the matrix amplifies the noise that made it so. Where noise is strong, the ripples die out near α = 1.
    /// </summary>
    private static double WithMargin(double alpha) => alpha < 0.01 ? 2 * alpha : Math.Max(1.6 * alpha, 2.2 * Math.Sqrt(alpha));

    /// <summary>The least α from a start upwards, to within a factor of 1.5, at which the matrix is positive definite.</summary>
    private static (double Alpha, CholeskyFactor Factor) FirstDefinite(
        GramSystem gram, double start, CancellationToken cancellation)
    {
        double failed = start, alpha = start;
        var factor = Factor(gram, alpha, cancellation);
        while (!factor.IsComplete)
        {
            Check.That(alpha < 1e12, $"No alpha makes the Gram matrix positive definite. Check the survey.");
            failed = Math.Max(alpha, LeastAlpha / 4);
            alpha = 4 * failed;
            factor = Factor(gram, alpha, cancellation);
        }
        while (alpha > 1.5 * failed)
        {
            double between = Math.Sqrt(alpha * failed);
            var trial = Factor(gram, between, cancellation);
            if (trial.IsComplete) (alpha, factor) = (between, trial);
            else failed = between;
        }
        return (alpha, factor);
    }

    /// <summary>The factor of the regularised matrix.</summary>
    internal static CholeskyFactor Factor(GramSystem gram, double alpha, CancellationToken cancellation = default)
    {
        double[][] rows = CholeskyFactor.LowerRows(gram.Matrix), mass = CholeskyFactor.LowerRows(gram.Mass);
        double weight = alpha * Math.Abs(gram.Matrix.Trace()) / (gram.Depths.Count * gram.Mass.Trace());
        for (int i = 0; i < rows.Length; i++)
        {
            int shape = i % gram.ShapeCount;
            Simd.AddScaled(rows[i].AsSpan(i - shape), weight, mass[shape]);
        }
        return new(rows, cancellation);
    }
}
