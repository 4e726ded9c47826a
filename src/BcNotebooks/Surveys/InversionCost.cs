namespace BcNotebooks;

/// <summary>What it takes to invert a survey of a given size.</summary>
internal static class InversionCost
{
    /// <summary>A result and its error estimate take about so many factorisations together.</summary>
    private const int Factorisations = 5;

    /// <summary>The cost of one Gram matrix from a record of so many time samples, and of one solve.</summary>
    /// <remarks>It counts the products, and the numbers that are passed over. Their factors are empirical.</remarks>
    public static Cost OfOneSolve(int shapes, int shifts, double samples)
    {
        double unknowns = (double)shapes * shifts, pairs = shapes * (shapes + 1) / 2.0;
        double forGram = pairs * shifts * shifts * samples / 3;
        double forSolve = Math.Pow(unknowns, 2) * (unknowns / 6 + shifts / 2.0);
        double numbers = 6 * unknowns * unknowns + 20 * pairs * samples;
        double bytes = MatrixBytes(unknowns) + 2 * sizeof(double) * pairs * samples;
        return new(Cost.PerProduct * (forGram + forSolve) + Cost.PerNumber * numbers, bytes);
    }

    /// <summary>Refuses an inversion that is past the limits. A Cholesky factorisation takes n³/6 products.</summary>
    public static void RequireRoom(int shapes, int shifts)
    {
        double unknowns = (double)shapes * shifts;
        string cure = $"Use fewer shapes ({Argument.Shapes}) or shifts ({Argument.Shifts})";
        Limits.Require($"Inverting {shapes} shapes × {shifts} shifts", cure,
            MatrixBytes(unknowns), Factorisations * Cost.PerProduct * Math.Pow(unknowns, 3) / 6);
        Check.That(unknowns * unknowns < Array.MaxLength, $"A matrix cannot hold {unknowns:N0} unknowns. {cure}.");
    }

    /// <summary>The memory of the Gram matrix and of its triangular factor, which is half as large.</summary>
    private static double MatrixBytes(double unknowns) => 1.5 * sizeof(double) * Math.Pow(unknowns, 2);
}
