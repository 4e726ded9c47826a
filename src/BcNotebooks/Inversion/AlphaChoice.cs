namespace BcNotebooks;

/// <summary>
/// Our choice of the parameter α in the paper's section 4.2. The paper's own is <see cref="ResidualTolerance"/>.
/// </summary>
/// <remarks>
/// α must outweigh the error e of the data, and we have two measures of that. One is known beforehand: the level of
/// their noise, plus their rounding. The other is the smallest α that makes G + αP positive definite, for the true G
/// has no negative eigenvalue. We take the larger of the two as e, and add a margin:
///
///     α = 1.5 e + 1 / (1 + (0.03 / e)³).
/// </remarks>
internal static class AlphaChoice
{
    /// <summary>The relative rounding error of single-precision data.</summary>
    private const double Rounding = 1e-7;

    /// <summary>A little more than the error that a good solver leaves in its data.</summary>
    private const double SolverError = 5e-6;

    /// <summary>
    /// The error that the conversion of a ring leaves ahead of the echoes, by fading their high frequencies out. It need
    /// not make G indefinite, but it would ruin the shallowest layers.
    /// </summary>
    private const double RingError = 3e-4;

    /// <summary>At this α the penalty leaves next to nothing of G, so the search gives up.</summary>
    private const double LargestAlpha = 1e12;

    /// <summary>The matrix with the user's α, unless that is too small to make it positive definite.</summary>
    public static RegularisedMatrix GivenOrRaised(GramSystem gram, double alpha, CancellationToken cancellation)
    {
        var regularised = new RegularisedMatrix(gram, alpha, cancellation);
        if (regularised.IsPositiveDefinite) return regularised;
        return Search(gram, Math.Max(alpha, KnownError(gram)), cancellation);
    }

    public static RegularisedMatrix FromData(GramSystem gram, CancellationToken cancellation) =>
        Search(gram, KnownError(gram), cancellation);

    /// <summary>The error that is known before any solve.</summary>
    private static double KnownError(GramSystem gram)
    {
        var data = gram.Preparation;
        double rounding = AccumulatedRounding(gram.Matrix.RowCount);

        // Traces that were filled in are less exact than recorded ones.
        if (data.Applied.HasFlag(Repairs.Filling)) rounding = Math.Max(rounding, 10 * Rounding);
        if (gram.Survey.Boundary.Bath is not null) rounding = Math.Max(rounding, RingError);
        return rounding + data.MeasuredNoise.Harmful;
    }

    /// <summary>
    /// Rounding errors add up as G grows: those of our solver reach 2·10⁻⁶ at 4000 unknowns. We allow for that by a
    /// power of the size, which rises from the rounding at 1024 unknowns to a solver's whole error at 3072.
    /// </summary>
    private static double AccumulatedRounding(int unknowns)
    {
        const double Few = 1024, Many = 3072;
        double progress = Math.Clamp(Math.Log(unknowns / Few) / Math.Log(Many / Few), 0, 1);
        return Rounding * Math.Pow(SolverError / Rounding, progress);
    }

    /// <summary>Any definite matrix shows the smallest α that would do, and the wanted α follows from that.</summary>
    private static RegularisedMatrix Search(GramSystem gram, double knownError, CancellationToken cancellation)
    {
        // Each try costs a factorisation, so the first one has an α that is very likely large enough.
        var first = FirstDefinite(gram, WithMargin(Math.Max(knownError, SolverError)), cancellation);
        double error = Math.Max(knownError, first.SmallestDefiniteAlpha());
        double wanted = WithMargin(error);
        return wanted == first.Alpha ? first : FirstDefinite(gram, wanted, cancellation);
    }

    private static RegularisedMatrix FirstDefinite(GramSystem gram, double start, CancellationToken cancellation)
    {
        for (double alpha = start; alpha < LargestAlpha; alpha *= 4)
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
