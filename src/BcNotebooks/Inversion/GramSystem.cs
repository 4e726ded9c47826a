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
    private readonly Func<int, CancellationToken, double[][]> _lowerRows;
    private readonly Deferred<Matrix<double>> _matrix;

    /// <summary>A system from products that you have computed yourself. The matrix is made symmetric.</summary>
    public GramSystem(Survey survey, Matrix<double> matrix, Matrix<double> harmonicProducts)
    {
        int order = survey.Shapes.RowCount * survey.Shifts;
        var copy = Check.Finite(Check.Sized(matrix, order, order), "The Gram matrix");
        var symmetric = (copy + copy.Transpose()) / 2;
        (Preparation, Mass, Trace) = (new(survey), MassOf(survey), symmetric.Trace());
        HarmonicProducts = Check.Finite(Check.Sized(harmonicProducts, order, 3), "The harmonic products");
        _lowerRows = (layers, _) => CholeskyFactor.LowerRows(symmetric)[..(layers * ShapeCount)];
        _matrix = new(_ => symmetric);
    }

    private GramSystem(PreparedSurvey prepared, Projections response)
    {
        (Preparation, Mass) = (prepared, MassOf(prepared.Measured));
        Trace = BoundaryIdentities.GramTrace(prepared.Survey, response.Kernel);
        HarmonicProducts = BoundaryIdentities.HarmonicProducts(prepared.Survey, response);
        Uniform = prepared.Uniform?.Then((uniform, _) => new GramSystem(new(prepared.Survey), uniform));
        _lowerRows = (layers, token) => BoundaryIdentities.GramRows(prepared.Survey, response.Kernel, layers, token);
        _matrix = new(token => LeadingBlock(Depths.Count, token));
    }

    /// <summary>The survey that the products belong to, as it was measured.</summary>
    public Survey Survey => Preparation.Measured;

    /// <summary>G, the products of the waves with each other.</summary>
    public Matrix<double> Matrix => _matrix.Get();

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

    internal double Trace { get; }

    /// <summary>
    /// The same for the uniform medium of the preparation, whose survey only lends the controls. Later steps have theirs.
    /// </summary>
    internal Deferred<GramSystem>? Uniform { get; }

    /// <summary>Computes G and B from the boundary data alone.</summary>
    public static GramSystem From(PreparedSurvey survey, CancellationToken cancellation = default)
    {
        RequireRoom(survey.Survey.Shapes.RowCount, survey.Survey.Shifts);
        return new(survey, survey.Survey.Projections.Get(cancellation));
    }

    /// <summary>The eigenvalues of G in descending order. Negative ones come from errors in the data.</summary>
    public double[] Eigenvalues() => Spectrum.All(LowerRows());

    /// <summary>For each depth, the condition number of G itself; infinite where G is not positive definite.</summary>
    public double[] ConditionNumbers()
    {
        var factor = new CholeskyFactor(LowerRows());
        return Work.Map(Depths.Count, layer => factor.ConditionNumber((layer + 1) * ShapeCount));
    }

    /// <summary>Up to three factors at a time, and three to five factorisations.</summary>
    internal static void RequireRoom(int shapes, int shifts)
    {
        double order = (double)shapes * shifts;
        Limits.Require($"Inverting {shapes} shapes × {shifts} shifts", "Use fewer shapes (--shapes) or shifts (--shifts)",
            12 * Math.Pow(order, 2), 6e-11 * Math.Pow(order, 3));
    }

    /// <summary>
    /// A new copy of the lower triangle of G. It is made from the kernel each time, which takes a small part of the time of a
    /// factorisation, and saves two thirds of its memory. A matrix that was handed out may have been changed, and then counts.
    /// </summary>
    internal double[][] LowerRows(CancellationToken cancellation = default) =>
        _matrix.IsKnown ? CholeskyFactor.LowerRows(Matrix) : _lowerRows(Depths.Count, cancellation);

    /// <summary>The part of G for the shallowest layers.</summary>
    internal Matrix<double> LeadingBlock(int layers, CancellationToken cancellation = default)
    {
        Limits.Require($"The Gram matrix of {layers * ShapeCount} unknowns", "Use fewer shapes or shifts",
            12 * Math.Pow(layers * ShapeCount, 2));
        double[][] rows = _lowerRows(layers, cancellation);
        return Matrix<double>.Build.Dense(rows.Length, rows.Length, (i, j) => i < j ? rows[j][i] : rows[i][j]);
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
