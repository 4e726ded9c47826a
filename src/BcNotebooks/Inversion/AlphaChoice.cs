namespace BcNotebooks;

/// <summary>
/// Our choice of the parameter α in the paper's section 4.2. The paper's own is <see cref="ResidualTolerance"/>.
/// </summary>
/// <remarks>
/// The true G has no negative eigenvalue. So the smallest α that makes G + αP positive definite measures the error of
/// the data. So does their noise, together with their rounding. We take the larger of the two as the error e, and add
/// a margin:
///
///     α = 1.5 e + 1 / (1 + (0.03 / e)³).
/// </remarks>
internal static class AlphaChoice
{
    /// <summary>The relative rounding error of single-precision data.</summary>
    private const double Rounding = 1e-7;

    /// <summary>More than the error of a good solver. The search starts here, to waste no factor.</summary>
    private const double SolverError = 5e-6;

    /// <summary>The matrix with the user's α, unless that is too small to make it positive definite.</summary>
    public static RegularisedMatrix GivenOrRaised(GramSystem gram, double alpha, CancellationToken cancellation)
    {
        var regularised = new RegularisedMatrix(gram, alpha, cancellation);
        if (regularised.IsPositiveDefinite) return regularised;
        return Search(gram, Math.Max(alpha, KnownError(gram)), cancellation);
    }

    public static RegularisedMatrix FromData(GramSystem gram, CancellationToken cancellation) =>
        Search(gram, KnownError(gram), cancellation);

    /// <summary>
    /// The error that is known before any solve. Traces that were filled in are less exact than others.
    /// </summary>
    private static double KnownError(GramSystem gram)
    {
        var data = gram.Preparation;
        double filling = data.Applied.HasFlag(Repairs.Filling) ? 10 * Rounding : 0;
        return Math.Max(filling, AccumulatedRounding(gram.Matrix.RowCount)) + data.MeasuredNoise.Harmful;
    }

    /// <summary>
    /// Rounding errors add up as G grows: those of our solver reach 2·10⁻⁶ at 4000 unknowns. We allow for that by a
    /// power of the size, which rises from the rounding at 1024 unknowns to a solver's whole error at 3072.
    /// </summary>
    private static double AccumulatedRounding(int unknowns)
    {
        double progress = Math.Max(0, Math.Log(unknowns / 1024.0, 3));
        return Math.Min(SolverError, Rounding * Math.Pow(SolverError / Rounding, progress));
    }

    /// <summary>Any definite matrix shows the smallest α that would do, and the wanted α follows from that.</summary>
    private static RegularisedMatrix Search(GramSystem gram, double knownError, CancellationToken cancellation)
    {
        var first = FirstDefinite(gram, WithMargin(Math.Max(knownError, SolverError)), cancellation);
        double wanted = WithMargin(Math.Max(knownError, first.SmallestDefiniteAlpha()));
        return wanted == first.Alpha ? first : FirstDefinite(gram, wanted, cancellation);
    }

    private static RegularisedMatrix FirstDefinite(GramSystem gram, double start, CancellationToken cancellation)
    {
        for (double alpha = start; alpha < 1e12; alpha *= 4)
        {
            var regularised = new RegularisedMatrix(gram, alpha, cancellation);
            if (regularised.IsPositiveDefinite) return regularised;
        }
        throw new InputException("No alpha makes the Gram matrix positive definite. Check the survey.");
    }

    /// <summary>
    /// A matrix that is barely definite amplifies the error that made it so, hence the first term. The ripples that α
    /// causes are strongest from 0.01 to 0.1 and die out near 1. The second term carries α quickly through that range.
    /// </summary>
    private static double WithMargin(double error) => 1.5 * error + 1 / (1 + Math.Pow(0.03 / error, 3));
}
