namespace BcNotebooks;

// What can be asked of the Gram matrix, and no step of the method needs.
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
