namespace BcNotebooks;

/// <summary>One band of the frequency continuation.</summary>
/// <param name="FilterWidth">The standard deviation of the Gaussian low-pass filter, as a time.</param>
/// <param name="SolverError">
/// The misfit that our solver leaves in this band on the true medium. A closer fit would only fit that error.
/// </param>
/// <param name="IsNeeded">Whether the band says so much that it is fitted even if noise explains its misfit.</param>
internal sealed record FitBand(double FilterWidth, double SolverError, bool IsNeeded)
{
    /// <summary>The most steps that the optimiser takes in one round.</summary>
    /// <remarks>Each round learns the curvature anew, so a few long ones gain more than many short ones.</remarks>
    public int Iterations { get; init; } = 55;

    /// <summary>The most rounds. Each has a new grid, and for shot records a new source encoding.</summary>
    public int Rounds { get; init; } = 3;

    /// <summary>Under a line, the first time window would hold no echo yet after a wider filter than this.</summary>
    public static double WidestFilter(double observationTime) => observationTime / 12;
}
