namespace BcNotebooks;

/// <summary>
/// The method that solves the forward problem. Both use the same grid and times, and converge to the same data.
/// </summary>
public enum Scheme
{
    /// <summary>Fourth-order differences in space and leapfrog in time. It is fast and does not damp waves.</summary>
    Leapfrog,

    /// <summary>
    /// The paper's third-order central-upwind scheme with WENO reconstruction. It is slower and damps short waves.
    /// </summary>
    Weno,
}
