namespace BcNotebooks;

// Diagnostics of the Gram matrix. No step of the method needs them.
public sealed partial class GramSystem
{
    /// <summary>The eigenvalues of G in descending order. Negative ones come from errors in the data.</summary>
    public double[] Eigenvalues() => Spectrum.All(Matrix.LowerRows());

    /// <summary>For each depth, the condition number of G itself; infinite where G is not positive definite.</summary>
    public double[] ConditionNumbers()
    {
        var factor = new CholeskyFactor(Matrix.LowerRows());
        return Work.Map(Depths.Count, layer => factor.ConditionNumber((layer + 1) * ShapeCount));
    }
}
