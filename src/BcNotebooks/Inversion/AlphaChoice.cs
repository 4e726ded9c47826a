namespace BcNotebooks;

/// <summary>
/// Our choice of the parameter α in the paper's section 4.2. The paper's own is <see cref="ResidualTolerance"/>.
/// </summary>
/// <remarks>
/// α must outweigh the relative error e of the data, and we have two measures of that error. One is known beforehand:
/// the level of the noise, plus the rounding. The other is the smallest α that makes G + αP positive definite, since
/// the true G has no negative eigenvalue. We take the larger of the two as e, and add a margin:
///
///     α = 1.5 e + 1 / (1 + (0.03 / e)³).
/// </remarks>
internal static class AlphaChoice
{
    /// <summary>The relative rounding error of single-precision data.</summary>
    private const double RoundingError = 1e-7;

    /// <summary>Traces that were filled in are less exact than recorded ones, so they get this allowance.</summary>
    private const double FillingError = 10 * RoundingError;

    /// <summary>A little more than the error that a good solver leaves in its data.</summary>
    private const double SolverError = 5e-6;

    /// <summary>
    /// The error that the conversion of a ring leaves ahead of the echoes, by fading their high frequencies out. It
    /// need not make G indefinite, but it would ruin the shallowest layers.
    /// </summary>
    private const double RingError = 3e-4;

    /// <summary>Each try of an α costs a factorisation, so the search raises it by this large factor.</summary>
    private const double SearchFactor = 4;

    /// <summary>At this α the penalty leaves next to nothing of G, so the search gives up.</summary>
    private const double LargestAlpha = 1e12;

    /// <summary>G + αP with the α that the data call for.</summary>
    public static RegularisedMatrix FromData(GramSystem gram, CancellationToken cancellation) =>
        Search(gram, KnownError(gram), cancellation);

    /// <summary>G + αP with the user's α, or with a larger one if that leaves the matrix indefinite.</summary>
    public static RegularisedMatrix GivenOrRaised(GramSystem gram, double alpha, CancellationToken cancellation)
    {
        var regularised = new RegularisedMatrix(gram, alpha, cancellation);
        if (regularised.IsPositiveDefinite) return regularised;
        return Search(gram, Math.Max(alpha, KnownError(gram)), cancellation);
    }

    /// <summary>The error of the data, as far as it is known before any solve.</summary>
    private static double KnownError(GramSystem gram)
    {
        var data = gram.Preparation;
        double withoutNoise = AccumulatedRounding(gram.Matrix.RowCount);
        if (data.Applied.HasFlag(Repairs.Filling)) withoutNoise = Math.Max(withoutNoise, FillingError);
        if (gram.Survey.Boundary.Bath is not null) withoutNoise = Math.Max(withoutNoise, RingError);
        return withoutNoise + data.MeasuredNoise.Harmful;
    }

    /// <summary>
    /// Rounding errors add up as G grows: those of our solver reach 2·10⁻⁶ at 4000 unknowns. So the allowance for them
    /// grows as a power of the size, from the plain rounding in a small system to a solver's error in a large one.
    /// </summary>
    private static double AccumulatedRounding(int unknowns)
    {
        const double SmallSystem = 1024, LargeSystem = 3072;
        double exponent = Math.Log(unknowns / SmallSystem) / Math.Log(LargeSystem / SmallSystem);
        return RoundingError * Math.Pow(SolverError / RoundingError, Math.Clamp(exponent, 0, 1));
    }

    /// <summary>Finds e and the α for it. Any α that gives a definite matrix also shows the smallest such α.</summary>
    private static RegularisedMatrix Search(GramSystem gram, double knownError, CancellationToken cancellation)
    {
        // The first try is very likely large enough, which saves factorisations.
        double firstTry = AlphaFor(Math.Max(knownError, SolverError));
        var definite = FirstDefinite(gram, firstTry, cancellation);
        double alpha = AlphaFor(Math.Max(knownError, definite.SmallestDefiniteAlpha()));
        return alpha == definite.Alpha ? definite : FirstDefinite(gram, alpha, cancellation);
    }

    private static RegularisedMatrix FirstDefinite(GramSystem gram, double start, CancellationToken cancellation)
    {
        for (double alpha = start; alpha < LargestAlpha; alpha *= SearchFactor)
        {
            var regularised = new RegularisedMatrix(gram, alpha, cancellation);
            if (regularised.IsPositiveDefinite) return regularised;
        }
        throw new InputException("No alpha makes the Gram matrix positive definite. Check the survey.");
    }

    /// <summary>The α for data with the error e.</summary>
    private static double AlphaFor(double error)
    {
        // A matrix that is barely definite amplifies the error that made it so.
        const double Margin = 1.5;

        // The ripples that α causes are strongest from 0.01 to 0.1, and die out near 1. The second term rises from 0
        // to 1 around this error, and so carries α quickly through that range.
        const double WorstForRipples = 0.03;
        return Margin * error + 1 / (1 + Math.Pow(WorstForRipples / error, 3));
    }
}
