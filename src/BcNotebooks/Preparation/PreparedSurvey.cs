namespace BcNotebooks;

/// <summary>
/// A survey made fit to invert, with all that was found in it and changed. <c>survey.Prepare()</c> makes it.
/// </summary>
public sealed class PreparedSurvey
{
    /// <summary>A generous bound on the distance that waves travel in T, in lengths of the line of receivers.</summary>
    private const double MostLineLengths = 8;

    /// <summary>The survey as it was measured, before any repair.</summary>
    internal PreparedSurvey(Survey measured)
    {
        Measured = Survey = measured;
        FindingList = measured.FindingList;
    }

    /// <summary>A copy, for an initialiser to change.</summary>
    internal PreparedSurvey(PreparedSurvey other)
    {
        Measured = other.Measured;
        Survey = other.Survey;
        FindingList = other.FindingList;
        Applied = other.Applied;
        Skipped = other.Skipped;
        SurfaceSpeed = other.SurfaceSpeed;
        MeasuredNoise = other.MeasuredNoise;
        LiveLine = other.LiveLine;
    }

    /// <summary>The data as they were given.</summary>
    public Survey Measured { get; }

    /// <summary>The data after the repairs. If none was needed, this is <see cref="Measured"/> itself.</summary>
    public Survey Survey { get; private init; }

    /// <summary>The repairs that changed the data.</summary>
    public Repairs Applied { get; private init; }

    /// <summary>What was found and changed, also on reading the file. It includes the <see cref="Warnings"/>.</summary>
    public IReadOnlyList<string> Findings => FindingList.Sentences;

    /// <summary>The findings that may spoil the result, or that show a fault in the data.</summary>
    public IReadOnlyList<string> Warnings => FindingList.Warnings;

    /// <summary>The speed just below the aperture, on average, from the onset of the response.</summary>
    public double SurfaceSpeed { get; internal init; }

    internal IReadOnlyList<Finding> FindingList { get; private init; }

    internal Repairs Skipped { get; init; }

    /// <summary>The noise once the faults were repaired, and before any of it was muted.</summary>
    internal MeasuredNoise MeasuredNoise { get; init; }

    /// <summary>The part of the boundary whose receivers recorded, if others had to be filled in.</summary>
    internal Aperture? LiveLine { get; init; }

    /// <summary>Whether the speed at the surface could be measured. Grossly faulty data give an absurd one.</summary>
    internal bool HasSurfaceSpeed => SurfaceSpeed > 0
        && SurfaceSpeed * Survey.ObservationTime < MostLineLengths * (Survey.Receivers.End - Survey.Receivers.Start);

    /// <summary>A survey that is to be used as it is. Only its noise is measured.</summary>
    internal static PreparedSurvey Unchanged(Survey survey) =>
        new(survey) { MeasuredNoise = MeasuredNoise.Of(survey) };

    internal PreparedSurvey With(Finding finding) => new(this) { FindingList = [.. FindingList, finding] };

    internal PreparedSurvey With(Repairs repair, Survey repaired, Finding finding) =>
        new(With(finding)) { Survey = repaired, Applied = Applied | repair };

    /// <summary>Reports a fault of the recording, and repairs it unless that repair is skipped.</summary>
    internal PreparedSurvey Repaired(Repairs repair, string fault, string cure, Func<Survey, float[][]> newSamples) =>
        Skipped.HasFlag(repair)
            ? With(Faults.Left(fault))
            : With(repair, Survey.WithSamples(newSamples(Survey)), Finding.Repair($"{fault} {cure}"));
}
