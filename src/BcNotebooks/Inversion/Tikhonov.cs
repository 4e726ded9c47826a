namespace BcNotebooks;

/// <summary>The regularised solve.</summary>
public static class Tikhonov
{
    /// <summary>Below this, α is lost in the rounding of single-precision data.</summary>
    private const double LeastAlpha = 1e-7;

    /// <summary>
    /// Solves (G + α s I ⊗ M) c = B for every depth, from one Cholesky factor. The scale s = tr G / (N_t tr M) makes α a pure
    /// number. Unless α is given it is chosen from the data; if it is too small to make the matrix definite, it is raised.
    /// </summary>
    public static Solution Solve(this GramSystem gram, double? alpha = null, CancellationToken cancellation = default)
    {
        Check.That(gram.Matrix.Trace() > 0,
            $"The Gram matrix has a negative trace, so the data are no response of a medium. Is 'response' the outward normal derivative?");
        double used = alpha is { } given ? Check.NotNegative(given, "alpha") : LeastAlpha;
        var factor = Factor(gram, used, cancellation);
        while (!factor.IsComplete) factor = Factor(gram, used = Math.Max(2 * used, LeastAlpha), cancellation);
        double[][] reduced = [.. gram.HarmonicProducts.ToColumnArrays().Select(column => factor.Forward(column))];
        var coefficients = new Matrix<double>[gram.Depths.Count];
        Work.For(coefficients.Length, layer => coefficients[layer] = Matrix<double>.Build.DenseOfColumnArrays(
            reduced.Select(column => factor.Backward(column.AsSpan(0, (layer + 1) * gram.ShapeCount)))), cancellation);
        return new(gram, used, coefficients, factor)
        {
            Warnings = used > alpha
                ? [Invariant($"With alpha = {alpha:G3} the Gram matrix is not positive definite, so alpha = {used:G3} was used.")]
                : [],
        };
    }

    /// <summary>The factor of the regularised matrix.</summary>
    internal static CholeskyFactor Factor(GramSystem gram, double alpha, CancellationToken cancellation = default)
    {
        var (rows, mass) = (CholeskyFactor.LowerRows(gram.Matrix), CholeskyFactor.LowerRows(gram.Mass));
        double weight = alpha * gram.Matrix.Trace() / (gram.Depths.Count * gram.Mass.Trace());
        for (int i = 0; i < rows.Length; i++) Simd.AddScaled(rows[i].AsSpan(i - i % mass.Length), weight, mass[i % mass.Length]);
        return new(rows, cancellation);
    }
}
