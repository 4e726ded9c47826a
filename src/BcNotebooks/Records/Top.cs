namespace BcNotebooks;

/// <summary>What lies above the line of sources and receivers. No file says it, and it is never guessed.</summary>
public enum Top
{
    /// <summary>The wave is zero on x² = 0, and the line lies a little below, as in marine seismics.</summary>
    Free,

    /// <summary>The wave's normal derivative is zero on x² = 0, as in the Neumann-to-Dirichlet map.</summary>
    Rigid,

    /// <summary>Waves leave upwards, as through a solver's sponge or PML.</summary>
    Open,
}
