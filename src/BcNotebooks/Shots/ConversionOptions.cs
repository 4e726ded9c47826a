namespace BcNotebooks;

/// <summary>Choices for the conversion of shot records. What is left null is found from the records.</summary>
public sealed record ConversionOptions
{
    /// <summary>The speed c₀ at the line, or that of the water around a ring.</summary>
    public double? LineSpeed { get; init; }

    /// <summary>The factor between the records and the wave of their wavelet.</summary>
    public double? Gain { get; init; }

    /// <summary>The part of the line that the shapes cover, between the first source and the last.</summary>
    public Aperture? Aperture { get; init; }

    /// <summary>The observation time T. The result reaches as deep as waves travel in it.</summary>
    public double? ObservationTime { get; init; }

    /// <summary>The standard deviation of the survey's Gaussian pulse, as a time.</summary>
    public double? PulseWidth { get; init; }

    /// <summary>The number of shifts of the pulse, and so of layers.</summary>
    public int? Shifts { get; init; }

    /// <summary>The number of shapes: Gaussians on a line, and on a ring an odd number of sines and cosines.</summary>
    public int? Shapes { get; init; }

    /// <summary>The repairs of dead and reversed traces, and of their gains, to leave out.</summary>
    public Repairs Skip { get; init; }

    /// <summary>Leaves out the check of the direct result against a brief fit of the traces.</summary>
    public bool SkipCheck { get; init; }
}
