namespace BcNotebooks;

// Paper, section 3.4: the coefficients c of the projections of the harmonic functions, for every depth.

/// <summary>
/// For every depth ξ, the controls whose waves come closest to 1, x¹ and x² down to ξ, and to zero below.
/// </summary>
public sealed partial class Solution
{
    /// <summary>
    /// A solution from coefficients that you have computed yourself, laid out as <see cref="Coefficients"/>.
    /// </summary>
    public Solution(GramSystem gram, double alpha, IEnumerable<Matrix<double>> coefficients)
        : this(gram, new Procedure(gram.Preparation, Check.NotNegative(alpha)) { HasOwnNumbers = true }, coefficients)
    {
    }

    internal Solution(GramSystem gram, Procedure procedure, IEnumerable<Matrix<double>> coefficients)
    {
        Gram = gram;
        Procedure = procedure;
        Coefficients = [.. coefficients.Select(CheckedCopy)];
        Check.That(Coefficients.Count == gram.Depths.Count,
            $"There must be coefficients for {gram.Depths.Count} layers, but there are {Coefficients.Count}.");

        Matrix<double> CheckedCopy(Matrix<double> layer, int i) =>
            Check.Sized(layer, (i + 1) * gram.ShapeCount, HarmonicFunction.All.Count, $"Layer {i}");
    }

    /// <summary>The system that was solved.</summary>
    public GramSystem Gram { get; }

    /// <summary>The relative regularisation parameter α that was used.</summary>
    public double Alpha => Procedure.Alpha;

    /// <summary>
    /// For each layer i, the coefficients of the controls of layers 0 to i, in columns for 1, x¹ and x².
    /// </summary>
    public IReadOnlyList<Matrix<double>> Coefficients { get; }

    /// <summary>A warning if the given α had to be raised.</summary>
    public IReadOnlyList<string> Warnings => FindingList.Warnings;

    internal IReadOnlyList<Finding> FindingList { get; init; } = [];

    internal Procedure Procedure { get; }

    /// <summary>
    /// G + αP, if the solve has factored it. No step needs it; it is kept to save the diagnostics a factorisation.
    /// </summary>
    internal RegularisedMatrix? Regularised { get; init; }
}
