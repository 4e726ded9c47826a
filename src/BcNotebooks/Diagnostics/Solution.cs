namespace BcNotebooks;

// Diagnostics of a solve. No step of the method needs them.
public sealed partial class Solution
{
    /// <summary>For each depth, the relative residual ‖G c − B‖ / ‖B‖ for the function 1.</summary>
    public IReadOnlyList<double> Residuals => Work.Map(Gram.Depths.Count, Residual);

    /// <summary>For each depth, the condition number of the matrix with Tikhonov's penalty for this α.</summary>
    public IReadOnlyList<double> ConditionNumbers => Work.Map(Gram.Depths.Count, Conditioning.ConditionNumber);

    internal Conditioning Conditioning => LazyInitializer.EnsureInitialized(ref field, () => new(this));

    internal double Residual(int layer)
    {
        Interruption.ThrowIfRequested();
        int unknowns = (layer + 1) * Gram.ShapeCount;
        var products = Gram.HarmonicProducts.Column(0, 0, unknowns);
        var control = Coefficients[layer].SubMatrix(0, unknowns, 0, 1);
        var explained = Gram.Matrix.RowsTimes(0, unknowns, control).Column(0);
        double size = products.L2Norm();
        return size > 0 ? (explained - products).L2Norm() / size : 0;
    }
}
