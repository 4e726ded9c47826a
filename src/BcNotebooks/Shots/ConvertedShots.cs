namespace BcNotebooks;

/// <summary>
/// Shot records turned into a survey, with all that was found and chosen. <c>records.Convert(top)</c> makes it.
/// </summary>
public sealed class ConvertedShots
{
    internal ConvertedShots(ShotRecords records, ConversionPlan plan, Survey survey, IEnumerable<Finding> findings) =>
        (Records, Plan, Survey, FindingList) = (records, plan, survey, [.. findings.OrderBy(found => found.IsWarning)]);

    /// <summary>The records as they were given.</summary>
    public ShotRecords Records { get; }

    /// <summary>What lies above their line.</summary>
    public Top Top => Plan.Direct.Top;

    /// <summary>What Gaussian shapes and a Gaussian pulse on x² = 0 would have recorded.</summary>
    public Survey Survey { get; }

    /// <summary>The speed c₀ at the line.</summary>
    public double LineSpeed => Plan.Direct.Speed;

    /// <summary>The factor between the records and the wave of their wavelet.</summary>
    public double Gain => Plan.Direct.Gain;

    /// <summary>The standard deviation of the survey's pulse.</summary>
    public double PulseWidth => Plan.PulseWidth;

    /// <summary>The noise ahead of the first arrivals, relative to the RMS of the records.</summary>
    public double NoiseLevel { get; internal init; }

    /// <summary>What was found and chosen, and the warnings.</summary>
    public IReadOnlyList<string> Findings => FindingList.Sentences;

    /// <summary>The findings that may spoil the result.</summary>
    public IReadOnlyList<string> Warnings => FindingList.Warnings;

    internal IReadOnlyList<Finding> FindingList { get; }

    /// <summary>The warnings that are about the records themselves, and so hold for a fit of their traces too.</summary>
    internal IReadOnlyList<string> WarningsOfRecords { get; init; } = [];

    internal ConversionPlan Plan { get; }

    /// <summary>The middle shot less its direct wave, with a source and receivers on the nodes.</summary>
    internal Gather Echoes { get; init; } = null!;
}
