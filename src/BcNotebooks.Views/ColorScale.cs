namespace BcNotebooks.Views;

/// <summary>How a heat map turns numbers into colours.</summary>
public enum ColorScale
{
    /// <summary><see cref="Diverging"/> if the values have both signs, else <see cref="Sequential"/>.</summary>
    Automatic,

    /// <summary>Viridis, from the least value to the greatest.</summary>
    Sequential,

    /// <summary>Blue, white and red, with white at zero.</summary>
    Diverging,

    /// <summary>Magma, pale at zero and dark at the greatest value; for errors.</summary>
    Magnitude,
}
