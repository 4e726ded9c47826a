namespace BcNotebooks;

/// <summary>The regularised solve.</summary>
public static class Tikhonov
{
    /// <summary>Below this, α is lost in the rounding of single-precision data.</summary>
    private const double LeastAlpha = 1e-7;

    /// <summary>
    /// More than a solver's rounding needs. The search starts here, since a factor that fails is no cheaper than one that holds,
    /// and a large system goes no lower, which saves it a second one.
    /// </summary>
    private const double Rounding = 5e-6;

    /// <summary>
    /// Solves (G + α s I ⊗ M) c = B for every depth, from one Cholesky factor. The scale s = tr G / (N_t tr M) makes α a pure
    /// number. Unless α is given it is chosen from the data; if it is too small to make the matrix definite, it is raised.
    /// </summary>
    public static Solution Solve(this GramSystem gram, double? alpha = null, CancellationToken cancellation = default) =>
        Solved(gram, alpha, keep: true, cancellation);

    internal static Solution Solved(GramSystem gram, double? alpha, bool keep, CancellationToken cancellation)
    {
        // Noise that drowns the signal can give the trace either sign.
        Check.That(gram.Trace > 0 || gram.Survey.NoiseLevel > 0.5,
            $"The Gram matrix has a negative trace, so the data do not fit the wave equation as given. "
            + $"Is 'response' the outward normal derivative, and is it free of clipping?");
        var factor = alpha is { } given ? Factor(gram, Check.NotNegative(given, "alpha"), cancellation) : null;
        (double used, factor) = factor is { IsComplete: true } ? (alpha!.Value, factor) : Chosen(gram, alpha ?? 0, cancellation);
        return new(gram, used, factor, keep)
        {
            Uniform = gram.Uniform?.Then((uniform, token) => Solved(uniform, used, keep: false, token)),
            Warnings = used > alpha
                ? [Invariant($"With alpha = {alpha:G3} the Gram matrix is not positive definite, so alpha = {used:G3} was used.")]
                : [],
        };
    }

    /// <summary>
    /// The true G has no negative eigenvalue, so the α that just makes it definite measures the error of the data. So does their
    /// noise. Filled-in traces make B less exact, which neither can show.
    /// </summary>
    private static (double Alpha, CholeskyFactor Factor) Chosen(GramSystem gram, double error, CancellationToken cancellation)
    {
        double least = gram.Survey.IsLarge ? Rounding
            : gram.Preparation.Applied.HasFlag(Repairs.Filling) ? 10 * LeastAlpha : LeastAlpha;
        error = Math.Max(error, least + gram.Preparation.Mended.HarmfulNoise);
        double alpha = WithMargin(Math.Max(error, Rounding));
        var factor = Definite();
        double wanted = WithMargin(Math.Max(error, Edge(gram, alpha, factor)));
        if (wanted == alpha) return (alpha, factor);
        alpha = wanted;
        factor = Definite();
        return (alpha, factor);

        CholeskyFactor Definite()
        {
            for (; ; alpha *= 4)
            {
                Check.That(alpha < 1e12, $"No alpha makes the Gram matrix positive definite. Check the survey.");
                if (Factor(gram, alpha, cancellation) is { IsComplete: true } complete) return complete;
            }
        }
    }

    /// <summary>
    /// Barely definite, the matrix amplifies the error that made it so. The ripples that α causes are strongest from 0.01 to
    /// 0.1 and die out near 1, so where the error comes into that range, α moves on through it.
    /// </summary>
    private static double WithMargin(double error) => 1.5 * error + 1 / (1 + Math.Pow(0.03 / error, 3));

    /// <summary>The largest eigenvalue of C⁻¹ P C⁻ᵀ, for the penalty P, is one over the distance from α to the edge.</summary>
    /// <remarks>
    /// Unknowns before the first can be left out, such as those of the layers in which a late pulse has not begun.
    /// </remarks>
    internal static double Edge(GramSystem gram, double alpha, CholeskyFactor factor, int first = 0) => !factor.IsComplete ? alpha
        : alpha - 1 / Spectrum.Largest(factor.Order, y =>
        {
            double[] control = factor.Backward(y);
            Array.Clear(control, 0, first);
            return factor.Forward(Penalty(gram, control));
        });

    private static double Scale(GramSystem gram) => Math.Abs(gram.Trace) / (gram.Depths.Count * gram.Mass.Trace());

    /// <summary>s I ⊗ M times the control of any layer.</summary>
    internal static double[] Penalty(GramSystem gram, double[] control) => (Scale(gram) * gram.Mass
        * Matrix<double>.Build.Dense(gram.ShapeCount, control.Length / gram.ShapeCount, control)).AsColumnMajorArray();

    /// <summary>The factor of the regularised matrix.</summary>
    internal static CholeskyFactor Factor(GramSystem gram, double alpha, CancellationToken cancellation = default)
    {
        double[][] rows = gram.LowerRows(cancellation), mass = CholeskyFactor.LowerRows(gram.Mass);
        double weight = alpha * Scale(gram);
        for (int i = 0; i < rows.Length; i++)
        {
            int shape = i % gram.ShapeCount;
            Simd.AddScaled(rows[i].AsSpan(i - shape), weight, mass[shape]);
        }
        return new(rows, cancellation);
    }
}
