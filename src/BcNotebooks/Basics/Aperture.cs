namespace BcNotebooks;

/// <summary>The part σ of the boundary from which waves are sent.</summary>
public sealed record Aperture
{
    /// <summary>The interval of x¹ between two ends.</summary>
    public Aperture(double from, double to)
    {
        Check.That(from < to && double.IsFinite(to - from),
            $"The aperture must run from a smaller to a larger finite x1, but runs from {from} to {to}.");
        From = from;
        To = to;
    }

    /// <summary>The paper's aperture, from −1 to 1.</summary>
    public static Aperture Unit { get; } = new(-1, 1);

    /// <summary>The left end.</summary>
    public double From { get; }

    /// <summary>The right end.</summary>
    public double To { get; }

    /// <summary>The midpoint.</summary>
    public double Center => (From + To) / 2;

    /// <summary>Half the length, the paper's L.</summary>
    public double HalfWidth => (To - From) / 2;

    /// <summary>Evenly spaced points γ from end to end.</summary>
    public Axis Points(int count) => Axis.Between(From, To, count);
}
