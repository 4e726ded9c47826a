namespace BcNotebooks;

/// <summary>Counts from quotients that may be whole numbers, but for rounding error.</summary>
internal static class Tolerant
{
    /// <summary>Rounds up, except that a value within the tolerance above a whole number gives that number.</summary>
    /// <remarks>So 2.1 / 0.3, which is 7.000000000000001 in double precision, counts as 7 and not as 8.</remarks>
    public static double Ceiling(double value, double tolerance = 1e-6) => Math.Ceiling(value - tolerance);
}
