namespace BcNotebooks;

/// <summary>What the numbers of a gridded model stand for.</summary>
public enum ModelQuantity
{
    /// <summary>The speed c.</summary>
    Speed,

    /// <summary>The slowness 1 / c.</summary>
    Slowness,

    /// <summary>The paper's density ρ = c⁻², which is not the density of mass.</summary>
    Density,
}
