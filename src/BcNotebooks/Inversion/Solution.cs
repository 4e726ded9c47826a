namespace BcNotebooks;

/// <summary>For every depth ξ, the controls whose waves come closest to 1, x¹ and x² down to ξ, and to zero below.</summary>
public sealed class Solution
{
    private readonly Deferred<CholeskyFactor> _factor;
    private readonly Deferred<Matrix<double>[]> _coefficients;
    private readonly Deferred<double[]> _residuals, _allConditionNumbers;
    private readonly Deferred<double>[] _conditionNumbers;

    /// <summary>C⁻¹ B for Tikhonov's factor C, which all depths share. Null if the coefficients were given.</summary>
    private readonly double[][]? _reduced;
    private double? _edge;

    /// <summary>A solution from coefficients that you have computed yourself, laid out as <see cref="Coefficients"/>.</summary>
    public Solution(GramSystem gram, double alpha, IEnumerable<Matrix<double>> coefficients)
        : this(gram, Check.NotNegative(alpha), kept: null)
    {
        Matrix<double>[] given =
            [.. coefficients.Select((matrix, i) => Check.Sized(matrix, (i + 1) * gram.ShapeCount, 3, $"Layer {i}"))];
        Check.That(given.Length == gram.Depths.Count,
            $"There must be coefficients for {gram.Depths.Count} layers, but there are {given.Length}.");
        _coefficients = new(_ => given);
        Unexplained = UnexplainedByCoefficients();
    }

    /// <summary>
    /// Tikhonov's. What a layer leaves unexplained is also its diagonal block of C times C⁻¹ B. So a large system needs no
    /// coefficients for its images, and its factor is only kept if that is asked for.
    /// </summary>
    internal Solution(GramSystem gram, double alpha, CholeskyFactor factor, bool keep)
        : this(gram, alpha, keep || !gram.Survey.IsLarge ? factor : null)
    {
        _reduced = [.. gram.HarmonicProducts.ToColumnArrays().Select(column => factor.Forward(column))];
        Unexplained = !gram.Survey.IsLarge ? UnexplainedByCoefficients()
            : Array.ConvertAll(_reduced, column => factor.DiagonalTimes(column, gram.ShapeCount));
    }

    private Solution(GramSystem gram, double alpha, CholeskyFactor? kept)
    {
        (Gram, Alpha, Unexplained) = (gram, alpha, []);
        _factor = new(token => kept ?? Tikhonov.Factor(gram, alpha, token));
        _coefficients = new(token => Work.Map(gram.Depths.Count, layer =>
            Matrix<double>.Build.DenseOfColumnArrays(Control(layer, 0), Control(layer, 1), Control(layer, 2)), token));
        _residuals = new(token => Work.Map(gram.Depths.Count, Residual, token));
        _allConditionNumbers = new(token => Work.Map(gram.Depths.Count, ConditionNumber, token));
        _conditionNumbers = [.. Enumerable.Range(1, gram.Depths.Count).Select(layers =>
            _factor.Then((factor, _) => factor.ConditionNumber(layers * gram.ShapeCount)))];
    }

    /// <summary>The system that was solved.</summary>
    public GramSystem Gram { get; }

    /// <summary>The relative regularisation parameter α that was used.</summary>
    public double Alpha { get; }

    /// <summary>For each layer i, the coefficients of the controls of layers 0 to i, in columns for 1, x¹ and x².</summary>
    public IReadOnlyList<Matrix<double>> Coefficients => _coefficients.Get();

    /// <summary>For each depth, ‖G c − B‖ / ‖B‖ for the function 1.</summary>
    public IReadOnlyList<double> Residuals => _residuals.Get();

    /// <summary>For each depth, the condition number of the matrix with Tikhonov's penalty for this α.</summary>
    public IReadOnlyList<double> ConditionNumbers => _allConditionNumbers.Get();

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

    /// <summary>For 1, x¹ and x², the part of each layer's B that the waves of the shallower layers do not explain.</summary>
    internal double[][] Unexplained { get; }

    /// <summary>Another system, solved in the same way and with the same α, for its images.</summary>
    internal Solution RepeatedOn(GramSystem other, CancellationToken cancellation) =>
        Regulariser?.Solve(other, Alpha, cancellation) ?? Tikhonov.Solved(other, Alpha, keep: false, cancellation);

    /// <summary>One column of a layer's coefficients, which is much quicker than all of them.</summary>
    internal double[] Control(int layer, int function) => _reduced is null
        ? Coefficients[layer].Column(function).ToArray()
        : _factor.Get().Backward(_reduced[function].AsSpan(0, (layer + 1) * Gram.ShapeCount));

    internal double ConditionNumber(int layer) => _conditionNumbers[layer].Get();

    /// <summary>What Tikhonov's solution leaves of B is its penalty, so G is not needed for it.</summary>
    internal double Residual(int layer)
    {
        Stopping.ThrowIfInterrupted();
        var rows = Enumerable.Range(0, (layer + 1) * Gram.ShapeCount);
        double size = rows.Sum(row => Math.Pow(Gram.HarmonicProducts.At(row, 0), 2));
        var left = _reduced is null
            ? rows.Select(row => Remainder(layer, row, 0, Gram.Matrix.AsColumnMajorArray().AsSpan(row * Gram.Matrix.RowCount)))
            : Tikhonov.Penalty(Gram, Control(layer, 0)).Select(value => Alpha * value);
        return size > 0 ? Math.Sqrt(left.Sum(value => value * value) / size) : 0;
    }

    private double[][] UnexplainedByCoefficients()
    {
        double[][] rows = Gram.LowerRows();
        return [.. Enumerable.Range(0, 3).Select(function =>
            rows.Select((products, row) => Remainder(row / Gram.ShapeCount - 1, row, function, products)).ToArray())];
    }

    /// <summary>An entry of B − G c, for the control of a layer and that row of G.</summary>
    private double Remainder(int layer, int row, int function, ReadOnlySpan<double> products)
    {
        int known = (layer + 1) * Gram.ShapeCount;
        var control = layer < 0 ? [] : Coefficients[layer].AsColumnMajorArray().AsSpan(function * known, known);
        return Gram.HarmonicProducts.At(row, function) - Simd.Dot(control, products);
    }
}
