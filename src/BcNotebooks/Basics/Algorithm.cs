namespace BcNotebooks;

/// <summary>Stored work is keyed by this, so that no earlier algorithm's result passes for a current one.</summary>
internal static class Algorithm
{
    /// <summary>
    /// Raise it with every change that alters a number which the solver, the inversion or the refinement gives.
    /// </summary>
    public const int Version = 5;
}
