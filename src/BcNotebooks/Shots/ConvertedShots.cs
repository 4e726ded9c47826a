namespace BcNotebooks;

/// <summary>
/// Shot records turned into a survey, with all that was found and chosen. <c>records.Convert(top)</c> makes it.
/// </summary>
public sealed class ConvertedShots
{
    internal ConvertedShots(
        ShotRecords records, Top top, Survey survey, Conversion conversion, IReadOnlyList<Finding> findings)
    {
        (Records, Top) = (records, top);
        Survey = survey.With(conversion, [.. findings.Where(finding => finding.IsWarning)]);
        FindingList = [.. findings.OrderBy(finding => finding.IsWarning)];
    }

    /// <summary>The records as they were given.</summary>
    public ShotRecords Records { get; }

    /// <summary>What lies above their line. Around a ring it is open water.</summary>
    public Top Top { get; }

    /// <summary>What controls with a Gaussian pulse would have recorded, on x² = 0 or on a ring.</summary>
    public Survey Survey { get; }

    /// <summary>The speed c₀ at the line, or that of the water around a ring.</summary>
    public double LineSpeed { get; internal init; }

    /// <summary>The factor between the records and the wave of their wavelet.</summary>
    public double Gain { get; internal init; }

    /// <summary>The standard deviation of the survey's pulse.</summary>
    public double PulseWidth { get; internal init; }

    /// <summary>The noise ahead of the first arrivals, relative to the RMS of the records.</summary>
    public double NoiseLevel { get; internal init; }

    /// <summary>What was found and chosen, and the warnings.</summary>
    public IReadOnlyList<string> Findings => FindingList.Sentences;

    /// <summary>The findings that may spoil the result.</summary>
    public IReadOnlyList<string> Warnings => FindingList.Warnings;

    internal IReadOnlyList<Finding> FindingList { get; }

    /// <summary>The warnings about the records themselves, which hold for a fit of their traces too.</summary>
    internal IReadOnlyList<string> WarningsOfRecords { get; init; } = [];

    /// <summary>The middle shot less its direct wave, and the times of its samples.</summary>
    internal (Gather Shot, Axis Times) Echoes { get; init; }
}
