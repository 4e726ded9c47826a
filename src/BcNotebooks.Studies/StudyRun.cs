namespace BcNotebooks.Studies;

/// <summary>
/// One row of a study's table. Opening it computes its reconstruction again, because keeping them all would fill the
/// memory.
/// </summary>
public sealed class StudyRun
{
    private readonly RunSettings? _run;
    private readonly Pipeline _pipeline;

    /// <summary>Makes the run's refinement, once that is known, from the speed at which it started.</summary>
    private Func<SpeedMap, Refinement>? _refinementFrom;

    private Refinement? _refinementOfTracesAlone;

    internal StudyRun(int index, IReadOnlyDictionary<string, object> settings, RunRecord record, RunSettings? run,
        Pipeline pipeline, Refinement? refinement = null)
    {
        Index = index;
        Settings = settings;
        Record = record;
        _run = run;
        _pipeline = pipeline;
        _refinementFrom = refinement is null ? null : Detached(refinement);
    }

    /// <summary>The run's row key in the frame, counted from 0 in the whole study.</summary>
    public int Index { get; }

    /// <summary>The values of the varied settings: each a double, a bool or a text.</summary>
    public IReadOnlyDictionary<string, object> Settings { get; }

    /// <summary>Why the run failed; null if it did not.</summary>
    public string? Error => Record.Error;

    /// <summary>The warnings of all steps of the run.</summary>
    public IReadOnlyList<string> Warnings => Record.Warnings;

    /// <summary>The true medium, if the study has one.</summary>
    public Medium? Medium => _pipeline.InputOf(Run).Truth;

    internal RunRecord Record { get; }

    private static IProgress<WorkStatus> Progress => WorkStatus.DefaultObserver ?? Work.Quiet;

    /// <summary>All settings of the run. It throws if the row cannot be opened.</summary>
    private RunSettings Run
    {
        get
        {
            Check.That(Error is null, $"Run {Index} failed: {Error}");
            return _run ?? throw new InputException(
                "The medium, survey or own step of this study is not in a file. "
                + "Make the study again, and run it on its folder.");
        }
    }

    /// <summary>
    /// A number by its column: a varied setting, or a result such as "core_median". NaN if there is none.
    /// </summary>
    public double this[string column] =>
        Cell(column) switch { double number => number, true => 1, false => 0, _ => double.NaN };

    /// <summary>The entry of any column as text, such as that of "basis".</summary>
    public string Text(string column) => Cell(column) is { } cell ? Setting.Written(cell) : "";

    /// <summary>
    /// Every step of the direct method for this run. The steps that it shares with the run opened last are not
    /// repeated.
    /// </summary>
    public Reconstruction Open(CancellationToken cancellation = default) =>
        Reconstruct(Verified(cancellation), cancellation);

    /// <summary>The repeated correction, which is computed again; null if the run had none.</summary>
    public Correction? OpenCorrection(CancellationToken cancellation = default) =>
        Run.Get(Studies.Settings.Correct) > 0 ? Pipeline.Correct(Run, Open(cancellation), null, cancellation) : null;

    /// <summary>The refinement, or null if the run had none. A refined run's errors are those of this result.</summary>
    public Refinement? OpenRefinement(CancellationToken cancellation = default)
    {
        if (!Run.Get(Studies.Settings.Refine)) return null;
        var run = Verified(cancellation);
        string? checkpoint = _pipeline.StoreOf(run)
            ?.Checkpoint(RunKey.Of(_pipeline.InputOf(run).Fingerprint(cancellation), run));
        if (_pipeline.TracesAlone(run, Progress, cancellation) is { } shots)
            return _refinementOfTracesAlone ??= shots.Refine(run, Pipeline.NoBudget, checkpoint, null, cancellation);

        var direct = Reconstruct(run, cancellation);
        var correction = Pipeline.Correct(run, direct, null, cancellation);
        _refinementFrom ??= Detached(
            Pipeline.Refine(run, direct, correction, Pipeline.NoBudget, checkpoint, null, cancellation)!);
        return _refinementFrom(correction?.Speed ?? direct.Speed);
    }

    /// <summary>The run's final speed, after any correction and refinement, against the true medium.</summary>
    public Score OpenScore(CancellationToken cancellation = default) => OpenSpeed(cancellation).CompareWith(
        Medium ?? throw new InputException("The study has no true medium to score against. Give one with the survey."));

    /// <summary>The varied settings and their values, in one line.</summary>
    public override string ToString() => string.Join(", ", Settings.Keys.Select(name => $"{name} = {Text(name)}"));

    /// <summary>The speed whose errors the row holds.</summary>
    internal SpeedMap OpenSpeed(CancellationToken cancellation) =>
        OpenRefinement(cancellation)?.Speed ?? OpenCorrection(cancellation)?.Speed ?? Open(cancellation).Speed;

    /// <summary>The entry of a column: a double, a bool or a text, or null where the table is empty.</summary>
    internal object? Cell(string column)
    {
        if (Settings.TryGetValue(column, out object? value)) return value;
        if (column == "error") return Error;
        if (column == "warnings") return Warnings.Count == 0 ? null : string.Join(" ", Warnings);
        if (!RunRecord.IsMeasure(column))
            throw Spelling.Unknown("column", column, [.. Settings.Keys, .. RunRecord.Columns]);
        return Record.Numbers.TryGetValue(column, out double number) && !double.IsNaN(number) ? number : null;
    }

    /// <summary>
    /// A refinement takes too long to repeat, so its map is kept. The function that is returned holds only that and
    /// the history, so that the survey and the matrices can be collected.
    /// </summary>
    private static Func<SpeedMap, Refinement> Detached(Refinement whole)
    {
        var history = whole.History;
        bool isFinished = whole.IsFinished;
        string outcome = whole.Outcome;
        var warnings = whole.Warnings;
        var estimate = whole.IsImproved ? whole.Speed.ErrorEstimate : null;
        var bare = new SpeedMap(whole.Speed.Speed, whole.Speed.Aperture, whole.Speed.ObservationTime)
        {
            Bath = whole.Speed.Bath,
            LineDepth = whole.Speed.LineDepth,
        };
        var speed = estimate is null ? null : bare.WithErrorEstimate(_ => estimate);
        return start => new(start, speed ?? start, history, isFinished, outcome) { Warnings = warnings };
    }

    /// <summary>The settings that compute this row again. It throws if the input has changed since.</summary>
    private RunSettings Verified(CancellationToken cancellation)
    {
        var input = _pipeline.InputOf(Run);
        var key = RunKey.Parse(Record.Key);
        bool isUnchanged = key is null
            ? Record.Key == Release1.KeyOf(Run, input, cancellation)
            : key.Input == input.Fingerprint(cancellation);
        Check.That(isUnchanged,
            $"The medium or the survey has changed since run {Index} was done. Run the study again.");
        return key is null ? Release1.Reproducing(Run, Record) : Run;
    }

    private Reconstruction Reconstruct(RunSettings run, CancellationToken cancellation) =>
        Pipeline.Finish(run, _pipeline.Solve(run, Progress, cancellation), cancellation);
}
