namespace BcNotebooks.Studies;

/// <summary>One row of a study's table.</summary>
public sealed class StudyRun
{
    private readonly RunOrigin? _origin;

    internal StudyRun(int index, IReadOnlyDictionary<string, object> settings, Outcome outcome, RunOrigin? origin) =>
        (Index, Settings, Outcome, _origin) = (index, settings, outcome, origin);

    /// <summary>Its row key in the frame, counted from 0 in the whole study.</summary>
    public int Index { get; }

    /// <summary>The values of the varied settings: each a double, a bool or a text.</summary>
    public IReadOnlyDictionary<string, object> Settings { get; }

    /// <summary>Why the run failed; null if it did not.</summary>
    public string? Error => Outcome.Error;

    /// <summary>The warnings of all its steps.</summary>
    public IReadOnlyList<string> Warnings => Outcome.Warnings;

    /// <summary>The true medium, if the study has one.</summary>
    public Medium? Medium => Origin.Medium;

    internal Outcome Outcome { get; }

    private RunOrigin Origin => Error is not null ? throw new InputException($"Run {Index} failed: {Error}") : _origin
        ?? throw new InputException(
            "The medium or survey of this study is not in a file. Make the study again, and run it on its folder.");

    /// <summary>A number by its column: a varied setting, or a result such as "core_median". NaN if there is none.</summary>
    public double this[string column] =>
        Cell(column) switch { double number => number, bool flag => flag ? 1 : 0, _ => double.NaN };

    /// <summary>The entry of any column as text, such as that of "basis".</summary>
    public string Text(string column) => Cell(column) is { } cell ? Setting.Written(cell) : "";

    /// <summary>
    /// Every step of the direct method for this run. The steps that it shares with the run opened last are not repeated.
    /// </summary>
    public Reconstruction Open(CancellationToken cancellation = default) => Origin.Open(cancellation);

    /// <summary>The refinement, whose errors the row then holds; null if the run had none.</summary>
    public Refinement? OpenRefinement(CancellationToken cancellation = default) => Origin.Refine(cancellation);

    /// <summary>The run's final speed, refined or not, against the true medium.</summary>
    public Score OpenScore(CancellationToken cancellation = default) =>
        (OpenRefinement(cancellation)?.Speed ?? Open(cancellation).Speed).CompareWith(
            Medium ?? throw new InputException("The study has no true medium to score against. Give one with the survey."));

    /// <summary>The varied settings, in a line.</summary>
    public override string ToString() => string.Join(", ", Settings.Keys.Select(name => $"{name} = {Text(name)}"));

    /// <summary>A double, a bool or a text; null where the table is empty.</summary>
    internal object? Cell(string column) => Settings.TryGetValue(column, out object? value) ? value : column switch
    {
        "error" => Error,
        "warnings" => Warnings.Count == 0 ? null : string.Join(" ", Warnings),
        _ when Outcome.Measures.Contains(column) =>
            Outcome.Numbers.TryGetValue(column, out double number) && !double.IsNaN(number) ? number : null,
        _ => throw Spelling.Unknown("column", column, [.. Settings.Keys, .. Outcome.Columns]),
    };
}
