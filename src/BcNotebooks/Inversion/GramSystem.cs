namespace BcNotebooks;

// Paper, section 3.4: the system G c = B, whose solution projects a harmonic function on the waves.

/// <summary>
/// Inner products of waves that nobody has seen, weighted by ρ = c⁻²: the Gram matrix G of the waves at the time T, and
/// their products B with the harmonic functions 1, x¹ and x².
/// </summary>
/// <remarks>
/// The time T is divided into N_t steps Δ, and the medium into as many layers of travel time, counted from 0. Unknown
/// number i·N_γ + l is the weight of the shape l, sent i + 1 steps before T, so that its wave fills the layers 0 to i.
/// The system for a smaller depth is therefore a leading block of the whole one.
/// </remarks>
public sealed partial class GramSystem
{
    /// <summary>A system from products that you have computed yourself. The matrix is made symmetric.</summary>
    public GramSystem(Survey survey, Matrix<double> matrix, Matrix<double> harmonicProducts)
    {
        int unknowns = survey.Shapes.RowCount * survey.Shifts;
        var given = Check.Finite(Check.Sized(matrix, unknowns, unknowns), "The Gram matrix");
        Preparation = PreparedSurvey.Unchanged(survey);
        Mass = MassOf(survey);
        Matrix = (given + given.Transpose()) / 2;
        HarmonicProducts = Check.Sized(harmonicProducts, unknowns, HarmonicFunction.All.Count);
        Check.Finite(HarmonicProducts, "The harmonic products");
    }

    private GramSystem(PreparedSurvey prepared, CancellationToken cancellation)
    {
        Preparation = prepared;
        Mass = MassOf(prepared.Measured);
        Matrix = GramMatrix.Of(prepared.Survey, cancellation);
        HarmonicProducts = RightHandSides.Of(prepared.Survey, cancellation);
    }

    /// <summary>The survey that the products belong to, as it was measured.</summary>
    public Survey Survey => Preparation.Measured;

    /// <summary>G, the products of the waves with each other.</summary>
    public Matrix<double> Matrix { get; }

    /// <summary>B, the products of the waves with 1, x¹ and x², in three columns.</summary>
    public Matrix<double> HarmonicProducts { get; }

    /// <summary>The mass matrix M: the products of the shapes with each other on the boundary.</summary>
    public Matrix<double> Mass { get; }

    /// <summary>Warnings of the faults that the preparation has found in the data.</summary>
    public IReadOnlyList<string> Warnings => Preparation.FindingList.Except(Survey.FindingList).Warnings;

    /// <summary>The number of shapes N_γ, and so of unknowns in a layer.</summary>
    public int ShapeCount => Survey.Shapes.RowCount;

    /// <summary>The depths ξ = Δ, 2Δ, …, T of the layers, as travel times.</summary>
    public Axis Depths => new(Survey.Step, Survey.Step, Survey.Shifts);

    /// <summary>The repaired data that G and B were computed from, and what is known about them.</summary>
    internal PreparedSurvey Preparation { get; }

    /// <summary>
    /// Computes, from the boundary data alone, the inner products G of the waves with each other and their products B
    /// with 1, x¹ and x². G has a row for each shape and shift, typically about a thousand. Its unit is time², times
    /// the square of the unit of the controls.
    /// </summary>
    /// <param name="survey">The boundary data.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><code>var gram = GramSystem.From(prepared);</code></example>
    /// <seealso href="docs/method.md#from-formula-to-code">The steps of the method</seealso>
    public static GramSystem From(PreparedSurvey survey, CancellationToken cancellation = default)
    {
        InversionCost.RequireRoom(survey.Survey.Shapes.RowCount, survey.Survey.Shifts);
        return new(survey, cancellation);
    }

    /// <summary>M_lk = ∫ φ_l φ_k dγ.</summary>
    private static Matrix<double> MassOf(Survey survey)
    {
        var mass = survey.Shapes.TransposeAndMultiply(survey.Shapes) * survey.Boundary.Weight;
        SurveyChecks.IndependentShapes(mass);
        return mass;
    }
}
