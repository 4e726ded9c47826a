namespace BcNotebooks;

/// <summary>A survey made fit to invert, with all that was found in it and changed. <c>survey.Prepare()</c> makes it.</summary>
public sealed class PreparedSurvey
{
    internal PreparedSurvey(Survey measured) =>
        (Measured, Survey, Findings, Warnings) = (measured, measured, measured.Warnings, measured.Warnings);

    /// <summary>The data as they were given.</summary>
    public Survey Measured { get; }

    /// <summary>The data after the repairs. If none was needed, this is <see cref="Measured"/> itself.</summary>
    public Survey Survey { get; private set; }

    /// <summary>The repairs that changed the data.</summary>
    public Repairs Applied { get; private set; }

    /// <summary>What was found and changed, also on reading the file. It includes the <see cref="Warnings"/>.</summary>
    public IReadOnlyList<string> Findings { get; private set; }

    /// <summary>The findings that may spoil the result, or that show a fault in the data.</summary>
    public IReadOnlyList<string> Warnings { get; private set; }

    /// <summary>The speed just below the aperture, on average, from the youngest part of the record.</summary>
    public double SurfaceSpeed { get; internal set; }

    /// <summary>
    /// What the same controls would record over a uniform medium of the <see cref="SurfaceSpeed"/>. It goes through the method
    /// beside the data, and shows the method's own error. Null if the data show no speed.
    /// </summary>
    internal Deferred<Projections>? Uniform { get; set; }

    internal Repairs Skipped { get; init; }

    /// <summary>The data with their faults mended, and their noise and their receivers still as they were.</summary>
    internal Survey Mended { get => field ?? Measured; private set; }

    /// <summary>Whether a fault is left that makes any figure for the error meaningless.</summary>
    internal bool IsDistrusted { get; private set; }

    internal void Distrust(string finding)
    {
        IsDistrusted = true;
        Note(finding, warn: true);
    }

    /// <summary>Reports a fault of the recording, and mends it unless that repair is skipped.</summary>
    internal void Mend(Repairs repair, string fault, string cure, Func<Survey, float[][]> mended)
    {
        if (Skipped.HasFlag(repair)) Distrust($"{fault} {Faults.Left}");
        else Repair(repair, Mended = Survey.WithSamples(mended(Survey)), $"{fault} {cure}");
    }

    internal void Note(string finding, bool warn = false) =>
        (Findings, Warnings) = ([.. Findings, finding], warn ? [.. Warnings, finding] : Warnings);

    internal void Repair(Repairs repair, Survey survey, string finding, bool warn = true)
    {
        (Survey, Applied) = (survey, Applied | repair);
        Note(finding, warn);
    }
}
