namespace BcNotebooks;

/// <summary>What it takes to invert a survey of a given size.</summary>
internal static class InversionCost
{
    /// <summary>The Gram matrix and its triangular factor, in double precision.</summary>
    public static double Bytes(int shapes, int shifts) => 12 * Math.Pow((double)shapes * shifts, 2);

    /// <summary>One Gram matrix from a record of so many time samples, and one solve.</summary>
    public static Cost OfOneSolve(int shapes, int shifts, double samples)
    {
        double unknowns = (double)shapes * shifts, pairs = shapes * (shapes + 1) / 2.0;
        double products = pairs * shifts * shifts * samples / 3 + Math.Pow(unknowns, 2) * (unknowns / 6 + shifts / 2.0);
        double numbers = 6 * unknowns * unknowns + 20 * pairs * samples;
        return new(Cost.PerProduct * products + Cost.PerNumber * numbers, Bytes(shapes, shifts) + 16 * pairs * samples);
    }

    /// <summary>The time is that of the five factorisations which a result and its error estimate take.</summary>
    public static void RequireRoom(int shapes, int shifts)
    {
        double unknowns = (double)shapes * shifts;
        string cure = $"Use fewer shapes ({Argument.Shapes}) or shifts ({Argument.Shifts})";
        Limits.Require($"Inverting {shapes} shapes × {shifts} shifts", cure,
            Bytes(shapes, shifts), 5 * Cost.PerProduct * Math.Pow(unknowns, 3) / 6);
        Check.That(unknowns * unknowns < Array.MaxLength, $"A matrix cannot hold {unknowns:N0} unknowns. {cure}.");
    }
}
