namespace BcNotebooks;

// Paper, section 4.2, "Regularization": how a user puts another regularisation in the place of the paper's.

/// <summary>
/// A regularised solve of your own, in place of Tikhonov's. Unlike a <see cref="Solution"/> that is built from numbers,
/// it can be repeated on other data, which the subtraction, the error estimate, the correction and a study all do.
/// </summary>
public sealed class Regulariser
{
    private readonly Func<GramSystem, double, IEnumerable<Matrix<double>>> _solve;

    /// <summary>A regulariser from a function.</summary>
    /// <param name="solve">
    /// From a system and α to the coefficients, laid out as <see cref="Solution.Coefficients"/>.
    /// </param>
    /// <param name="name">What the table of a study calls it.</param>
    public Regulariser(Func<GramSystem, double, IEnumerable<Matrix<double>>> solve, string name = "own")
    {
        _solve = solve;
        Name = name;
    }

    internal string Name { get; }

    /// <summary>Solves for every depth. The default α is the one that <see cref="Tikhonov.Solve"/> chooses.</summary>
    public Solution Solve(GramSystem gram, double? alpha = null, CancellationToken cancellation = default)
    {
        double used = alpha is { } given ? Check.NotNegative(given, "alpha") : gram.Solve(null, cancellation).Alpha;
        var procedure = new Procedure(gram.Preparation, used) { Regulariser = this };
        return new(gram, procedure, _solve(gram, used).Select(Checked));

        Matrix<double> Checked(Matrix<double> layer)
        {
            cancellation.ThrowIfCancelled();
            return Check.Finite(Matrix<double>.Build.DenseOfMatrix(layer), $"The result of the regulariser '{Name}'");
        }
    }
}
