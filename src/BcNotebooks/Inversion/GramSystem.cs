namespace BcNotebooks;

/// <summary>
/// Inner products of waves that nobody has seen, weighted by ρ = c⁻²: the Gram matrix G of the waves at the time T, and
/// their products B with the harmonic functions 1, x¹ and x².
/// </summary>
/// <remarks>
/// Unknown number i·N_γ + l is the shape l acting for i + 1 steps, so that its wave fills the layers 0 to i. The system for
/// a smaller depth is therefore a leading block of the whole one.
/// </remarks>
public sealed partial class GramSystem
{
    /// <summary>A system from products that you have computed yourself. The matrix is made symmetric.</summary>
    public GramSystem(Survey survey, Matrix<double> matrix, Matrix<double> harmonicProducts)
    {
        int order = survey.Shapes.RowCount * survey.Shifts;
        var copy = Check.Finite(Check.Sized(matrix, order, order), "The Gram matrix");
        Preparation = new(survey);
        Mass = MassOf(survey);
        Matrix = (copy + copy.Transpose()) / 2;
        HarmonicProducts = Check.Finite(Check.Sized(harmonicProducts, order, 3), "The harmonic products");
    }

    private GramSystem(PreparedSurvey prepared, CancellationToken cancellation)
    {
        Preparation = prepared;
        Mass = MassOf(Survey);
        Matrix = BoundaryIdentities.GramMatrix(prepared.Survey, cancellation);
        HarmonicProducts = BoundaryIdentities.HarmonicProducts(prepared.Survey);
        Uniform = prepared.Uniform?.Then((uniform, token) => new GramSystem(new(uniform), token));
    }

    /// <summary>The survey that the products belong to, as it was measured.</summary>
    public Survey Survey => Preparation.Measured;

    /// <summary>G, the products of the waves with each other.</summary>
    public Matrix<double> Matrix { get; }

    /// <summary>B, the products of the waves with 1, x¹ and x², in three columns.</summary>
    public Matrix<double> HarmonicProducts { get; }

    /// <summary>M, the products of the shapes with each other on the boundary.</summary>
    public Matrix<double> Mass { get; }

    /// <summary>Says so if the preparation had to mend the data.</summary>
    public IReadOnlyList<string> Warnings => [.. Preparation.Warnings.Except(Survey.Warnings)];

    /// <summary>The number of shapes N_γ, and so of unknowns in a layer.</summary>
    public int ShapeCount => Survey.Shapes.RowCount;

    /// <summary>The depths ξ = Δ, 2Δ, …, T of the layers, as travel times.</summary>
    public Axis Depths => new(Survey.Step, Survey.Step, Survey.Shifts);

    internal PreparedSurvey Preparation { get; }

    /// <summary>The same for the uniform medium of the preparation. Each later step hands on its own.</summary>
    internal Deferred<GramSystem>? Uniform { get; }

    /// <summary>Computes G and B from the boundary data alone.</summary>
    public static GramSystem From(PreparedSurvey survey, CancellationToken cancellation = default)
    {
        RequireRoom(survey.Survey.Shapes.RowCount, survey.Survey.Shifts);
        return new(survey, cancellation);
    }

    /// <summary>The eigenvalues of G in descending order. Negative ones come from errors in the data.</summary>
    public double[] Eigenvalues() => Spectrum.All(CholeskyFactor.LowerRows(Matrix));

    /// <summary>For each depth, the condition number of G itself; infinite where G is not positive definite.</summary>
    public double[] ConditionNumbers() => ConditionNumbers(new(CholeskyFactor.LowerRows(Matrix)));

    /// <summary>The matrix, its factor and those of the error estimate; and some eight factorisations.</summary>
    internal static void RequireRoom(int shapes, int shifts)
    {
        double order = (double)shapes * shifts;
        Limits.Require($"Inverting {shapes} shapes × {shifts} shifts", "Use fewer shapes (--shapes) or shifts (--shifts)",
            32 * Math.Pow(order, 2), 2e-10 * Math.Pow(order, 3));
    }

    internal double[] ConditionNumbers(CholeskyFactor factor)
    {
        var numbers = new double[Depths.Count];
        Work.For(numbers.Length, layer => numbers[layer] = factor.ConditionNumber((layer + 1) * ShapeCount));
        return numbers;
    }

    private static Matrix<double> MassOf(Survey survey)
    {
        var mass = survey.Shapes.TransposeAndMultiply(survey.Shapes) * survey.Receivers.Step;
        Check.That(new CholeskyFactor(CholeskyFactor.LowerRows(mass)).ConditionNumber(mass.RowCount) < 1e13,
            $"The {mass.RowCount} shapes are not linearly independent on the receivers. "
            + $"Leave out repeated shapes, or use closer receivers (--cell, if they are simulated).");
        return mass;
    }
}
