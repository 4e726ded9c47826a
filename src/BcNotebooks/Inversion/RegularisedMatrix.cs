namespace BcNotebooks;

/// <summary>Paper, section 4.2, "Regularization": the matrix G + αP, kept as its Cholesky factor.</summary>
/// <remarks>
/// The penalty stands for ‖f‖² = ∫∫ f² dγ dt. Its matrix is P = s I ⊗ M: one block s M for each layer, on the diagonal.
/// The scale s = tr G / (N_t tr M) gives P the trace of G, so that α does not depend on the units. The factor is the
/// lower triangular matrix C for which G + αP = C Cᵀ. It exists only if that sum is positive definite.
/// </remarks>
internal sealed class RegularisedMatrix
{
    private readonly Matrix<double> _penaltyBlock;

    public RegularisedMatrix(GramSystem gram, double alpha, CancellationToken cancellation)
    {
        double scale = Math.Abs(gram.Matrix.Trace()) / (gram.Depths.Count * gram.Mass.Trace());
        _penaltyBlock = scale * gram.Mass;
        Alpha = alpha;

        // The sum is symmetric, so its lower triangle is enough. The penalty adds to the last block of each row.
        double[][] rows = gram.Matrix.LowerRows(cancellation);
        double[][] blockRows = _penaltyBlock.LowerRows(cancellation);
        for (int row = 0; row < rows.Length; row++)
        {
            int shape = row % gram.ShapeCount;
            int startOfLayer = row - shape;
            Simd.AddScaled(rows[row].AsSpan(startOfLayer), alpha, blockRows[shape]);
        }
        Factor = new(rows, cancellation);
    }

    public double Alpha { get; }

    public CholeskyFactor Factor { get; }

    public bool IsPositiveDefinite => Factor.IsComplete;

    /// <summary>The smallest α for which G + αP is positive definite. It measures the error of the data.</summary>
    /// <remarks>That is α − 1/λ, where λ is the largest eigenvalue of C⁻¹ P C⁻ᵀ.</remarks>
    /// <param name="skippedLayers">The number of shallow layers that are left out of the penalty.</param>
    public double SmallestDefiniteAlpha(int skippedLayers = 0)
    {
        double[] Whitened(double[] y) => Factor.Forward(Penalty(Factor.Backward(y), skippedLayers));
        return Alpha - 1 / Lanczos.LargestEigenvalue(Factor.Order, Whitened);
    }

    /// <summary>P times the coefficients of a control.</summary>
    private double[] Penalty(double[] control, int skippedLayers)
    {
        int shapes = _penaltyBlock.RowCount;
        var columnForEachLayer = Matrix<double>.Build.Dense(shapes, control.Length / shapes, control);
        double[] product = (_penaltyBlock * columnForEachLayer).AsColumnMajorArray();
        Array.Clear(product, 0, skippedLayers * shapes);
        return product;
    }
}
