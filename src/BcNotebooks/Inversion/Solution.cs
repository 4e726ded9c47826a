namespace BcNotebooks;

/// <summary>For every depth ξ, the controls whose waves come closest to 1, x¹ and x² down to ξ, and to zero below.</summary>
public sealed class Solution
{
    private readonly Deferred<CholeskyFactor> _factor;
    private readonly Deferred<double[]> _residuals, _conditionNumbers;
    private double? _edge;

    /// <summary>A solution from coefficients that you have computed yourself, laid out as <see cref="Coefficients"/>.</summary>
    public Solution(GramSystem gram, double alpha, IEnumerable<Matrix<double>> coefficients)
        : this(gram, Check.NotNegative(alpha), Checked(coefficients, gram.ShapeCount), null)
    {
        Check.That(Coefficients.Count == gram.Depths.Count,
            $"There must be coefficients for {gram.Depths.Count} layers, but there are {Coefficients.Count}.");
    }

    internal Solution(GramSystem gram, double alpha, Matrix<double>[] coefficients, CholeskyFactor? factor)
    {
        (Gram, Alpha, Coefficients) = (gram, alpha, coefficients);
        _factor = new(token => factor ?? Tikhonov.Factor(gram, alpha, token));
        _residuals = new(_ => Enumerable.Range(0, coefficients.Length).Select(Residual).ToArray());
        _conditionNumbers = new(token => gram.ConditionNumbers(_factor.Get(token)));
    }

    /// <summary>The system that was solved.</summary>
    public GramSystem Gram { get; }

    /// <summary>The relative regularisation parameter α that was used.</summary>
    public double Alpha { get; }

    /// <summary>For each layer i, the coefficients of the controls of layers 0 to i, in columns for 1, x¹ and x².</summary>
    public IReadOnlyList<Matrix<double>> Coefficients { get; }

    /// <summary>For each depth, ‖G c − B‖ / ‖B‖ for the function 1.</summary>
    public IReadOnlyList<double> Residuals => _residuals.Get();

    /// <summary>For each depth, the condition number of the matrix with Tikhonov's penalty for this α.</summary>
    public IReadOnlyList<double> ConditionNumbers => _conditionNumbers.Get();

    /// <summary>Says so if α had to be raised.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>The α at which the matrix ceases to be definite. It is negative if the matrix is so without any.</summary>
    internal double Edge => _edge ??= Tikhonov.Edge(Gram, Alpha, _factor.Get(),
        Gram.ShapeCount * (int)Math.Min(Gram.Depths.Count - 1, Gram.Survey.PulsePeak / Gram.Survey.Step));

    internal Deferred<Solution>? Uniform { get; init; }

    /// <summary>The user's function that gave the coefficients, if one did.</summary>
    internal Regulariser? Regulariser { get; init; }

    /// <summary>The images, kept so that another smoothing need not make them again.</summary>
    internal Images? KeptImages { get; set; }

    /// <summary>The condition number at the depth T alone, which is much quicker than all of them.</summary>
    internal double DeepestConditionNumber =>
        _conditionNumbers.IsKnown ? ConditionNumbers[^1] : _factor.Get().ConditionNumber(Gram.Matrix.RowCount);

    /// <summary>Another system, solved in the same way and with the same α.</summary>
    internal Solution RepeatedOn(GramSystem other, CancellationToken cancellation) =>
        Regulariser?.Solve(other, Alpha, cancellation) ?? other.Solve(Alpha, cancellation);

    /// <summary>An entry of B − G c: what the waves down to a layer leave unexplained of a harmonic function.</summary>
    internal double Unexplained(int layer, int row, int function)
    {
        double product = Gram.HarmonicProducts.At(row, function);
        if (layer < 0) return product;
        int known = (layer + 1) * Gram.ShapeCount;
        var control = Coefficients[layer].AsColumnMajorArray().AsSpan(function * known, known);
        return product - Simd.Dot(control, Gram.Matrix.AsColumnMajorArray().AsSpan(row * Gram.Matrix.RowCount));
    }

    internal double Residual(int layer)
    {
        Stopping.ThrowIfInterrupted();
        var rows = Enumerable.Range(0, (layer + 1) * Gram.ShapeCount);
        double size = rows.Sum(row => Math.Pow(Gram.HarmonicProducts.At(row, 0), 2));
        return size > 0 ? Math.Sqrt(rows.Sum(row => Math.Pow(Unexplained(layer, row, 0), 2)) / size) : 0;
    }

    private static Matrix<double>[] Checked(IEnumerable<Matrix<double>> coefficients, int shapes) =>
        [.. coefficients.Select((matrix, layer) => Check.Sized(matrix, (layer + 1) * shapes, 3, $"Layer {layer}"))];
}
