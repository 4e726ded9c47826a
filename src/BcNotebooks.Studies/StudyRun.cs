namespace BcNotebooks.Studies;

/// <summary>
/// One row of a study's table. Opening it computes its reconstruction again, because keeping them all would fill the memory.
/// </summary>
public sealed class StudyRun
{
    private readonly RunSettings? _run;
    private readonly Pipeline _pipeline;
    private Func<SpeedMap, Refinement>? _refined;
    private Refinement? _ofTracesAlone;

    internal StudyRun(int index, IReadOnlyDictionary<string, object> settings, RunRecord record, RunSettings? run,
        Pipeline pipeline, Refinement? refinement = null)
    {
        (Index, Settings, Record, _run, _pipeline) = (index, settings, record, run, pipeline);
        _refined = refinement is null ? null : Detached(refinement);
    }

    /// <summary>Its row key in the frame, counted from 0 in the whole study.</summary>
    public int Index { get; }

    /// <summary>The values of the varied settings: each a double, a bool or a text.</summary>
    public IReadOnlyDictionary<string, object> Settings { get; }

    /// <summary>Why the run failed; null if it did not.</summary>
    public string? Error => Record.Error;

    /// <summary>The warnings of all its steps.</summary>
    public IReadOnlyList<string> Warnings => Record.Warnings;

    /// <summary>The true medium, if the study has one.</summary>
    public Medium? Medium => _pipeline.InputOf(Run).Truth;

    internal RunRecord Record { get; }

    private RunSettings Run => Error is not null ? throw new InputException($"Run {Index} failed: {Error}") : _run
        ?? throw new InputException(
            "The medium, survey or own step of this study is not in a file. Make the study again, and run it on its folder.");

    /// <summary>A number by its column: a varied setting, or a result such as "core_median". NaN if there is none.</summary>
    public double this[string column] =>
        Cell(column) switch { double number => number, bool flag => flag ? 1 : 0, _ => double.NaN };

    /// <summary>The entry of any column as text, such as that of "basis".</summary>
    public string Text(string column) => Cell(column) is { } cell ? Setting.Written(cell) : "";

    /// <summary>
    /// Every step of the direct method for this run. The steps that it shares with the run opened last are not repeated.
    /// </summary>
    public Reconstruction Open(CancellationToken cancellation = default) => Reconstruct(Verified(cancellation), cancellation);

    /// <summary>The repeated correction, which is computed again; null if the run had none.</summary>
    public Correction? OpenCorrection(CancellationToken cancellation = default) =>
        Run.Get(Studies.Settings.Correct) > 0 ? Pipeline.Correct(Run, Open(cancellation), null, cancellation) : null;

    /// <summary>The refinement, whose errors the row then holds; null if the run had none.</summary>
    public Refinement? OpenRefinement(CancellationToken cancellation = default)
    {
        if (!Run.Get(Studies.Settings.Refine)) return null;
        var run = Verified(cancellation);
        string? checkpoint = _pipeline.StoreOf(run)
            ?.Checkpoint(RunKey.Of(_pipeline.InputOf(run).Fingerprint(cancellation), run));
        if (_pipeline.TracesAlone(run, WorkStatus.DefaultObserver ?? Work.Quiet, cancellation) is { } shots)
            return _ofTracesAlone ??= shots.Refine(run, Pipeline.NoBudget, checkpoint, null, cancellation);

        var direct = Reconstruct(run, cancellation);
        var correction = Pipeline.Correct(run, direct, null, cancellation);
        _refined ??= Detached(Pipeline.Refine(run, direct, correction, Pipeline.NoBudget, checkpoint, null, cancellation)!);
        return _refined(correction?.Speed ?? direct.Speed);
    }

    /// <summary>The run's final speed, after any correction and refinement, against the true medium.</summary>
    public Score OpenScore(CancellationToken cancellation = default) =>
        OpenSpeed(cancellation).CompareWith(
            Medium ?? throw new InputException("The study has no true medium to score against. Give one with the survey."));

    /// <summary>The varied settings, in a line.</summary>
    public override string ToString() => string.Join(", ", Settings.Keys.Select(name => $"{name} = {Text(name)}"));

    /// <summary>The speed whose errors the row holds.</summary>
    internal SpeedMap OpenSpeed(CancellationToken cancellation) =>
        OpenRefinement(cancellation)?.Speed ?? OpenCorrection(cancellation)?.Speed ?? Open(cancellation).Speed;

    /// <summary>A double, a bool or a text; null where the table is empty.</summary>
    internal object? Cell(string column) => Settings.TryGetValue(column, out object? value) ? value : column switch
    {
        "error" => Error,
        "warnings" => Warnings.Count == 0 ? null : string.Join(" ", Warnings),
        _ when RunRecord.IsMeasure(column) =>
            Record.Numbers.TryGetValue(column, out double number) && !double.IsNaN(number) ? number : null,
        _ => throw Spelling.Unknown("column", column, [.. Settings.Keys, .. RunRecord.Columns]),
    };

    /// <summary>
    /// A refinement takes too long to repeat, so its map is kept, but without its hold on the survey and the matrices.
    /// </summary>
    private static Func<SpeedMap, Refinement> Detached(Refinement whole)
    {
        var (history, finished, outcome, warnings) = (whole.History, whole.IsFinished, whole.Outcome, whole.Warnings);
        var estimate = whole.IsImproved ? whole.Speed.ErrorEstimate : null;
        var bare = new SpeedMap(whole.Speed.Speed, whole.Speed.Aperture, whole.Speed.ObservationTime)
        {
            Bath = whole.Speed.Bath,
            LineDepth = whole.Speed.LineDepth,
        };
        var speed = estimate is null ? null : bare.WithErrorEstimate(_ => estimate);
        return start => new(start, speed ?? start, history, finished, outcome) { Warnings = warnings };
    }

    /// <summary>The settings that compute this row again, if its input is still what it was.</summary>
    private RunSettings Verified(CancellationToken cancellation)
    {
        var (input, key) = (_pipeline.InputOf(Run), RunKey.Parse(Record.Key));
        Check.That(
            key is null ? Record.Key == Release1.KeyOf(Run, input, cancellation) : key.Input == input.Fingerprint(cancellation),
            $"The medium or the survey has changed since run {Index} was done. Run the study again.");
        return key is null ? Release1.Reproducing(Run, Record) : Run;
    }

    private Reconstruction Reconstruct(RunSettings run, CancellationToken cancellation) =>
        Pipeline.Finish(run, _pipeline.Solve(run, WorkStatus.DefaultObserver ?? Work.Quiet, cancellation), cancellation);
}
