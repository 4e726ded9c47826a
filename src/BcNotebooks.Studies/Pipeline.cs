using System.Diagnostics;

namespace BcNotebooks.Studies;

/// <summary>
/// The one way from the settings of a run to its survey, reconstruction and refinement. It keeps the latest result of each step
/// for the next run that shares it, and no more than that, so the memory of a study does not grow with its runs.
/// </summary>
internal sealed class Pipeline(Store? store = null)
{
    /// <summary>In a study, a refinement that a clock ended would depend on the machine.</summary>
    public static readonly TimeSpan NoBudget = TimeSpan.MaxValue;

    private readonly Lock _gate = new();
    private readonly Slot<Input> _input = new(Step.Survey);
    private readonly Slot<Measurement> _survey = new(Step.Survey);
    private readonly Slot<GramSystem> _gram = new(Step.Gram);
    private readonly Slot<Solution> _solution = new(Step.Solve);

    public Store? Store => store;

    /// <summary>Where a run's numbers and its checkpoint are kept; null if they are not.</summary>
    public Store? StoreOf(RunSettings run) => run.HasOwnStep ? null : store;

    /// <summary>The time that the steps up to the latest solution took.</summary>
    public double Seconds => _survey.Seconds + _gram.Seconds + _solution.Seconds;

    /// <summary>How often each of the costly steps was computed.</summary>
    public (int Surveys, int Grams, int Solutions) Computed => (_survey.Count, _gram.Count, _solution.Count);

    public Input InputOf(RunSettings run)
    {
        lock (_gate) return _input.For(run, () => Input.Of(run));
    }

    /// <summary>The data with their noise.</summary>
    public Survey Acquire(RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        lock (_gate) return Acquired(run, progress, cancellation)(run, progress, cancellation);
    }

    /// <summary>The input of a run that is to refine shot records which allow no direct result; otherwise null.</summary>
    public ShotsInput? TracesAlone(RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (!run.Get(Settings.Refine) || InputOf(run) is not ShotsInput shots) return null;
            Acquired(run, progress, cancellation);
            return shots.AllowsDirectResult(run, cancellation) ? null : shots;
        }
    }

    /// <summary>The steps that runs share. The quick ones after the survey report only to their own argument.</summary>
    public Solution Solve(RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation,
        IProgress<WorkStatus>? inverting = null, Action<Survey>? beforeInverting = null)
    {
        lock (_gate)
        {
            InputOf(run).RequireRoom();
            Acquired(run, progress, cancellation);
            var gram = _gram.For(run, () =>
            {
                var survey = Acquire(run, inverting ?? Work.Quiet, cancellation);
                if (run.Get(Settings.SkipCheck) && survey.Conversion is { } conversion)
                    survey = survey.With(conversion with { SkipsCheck = true }, survey.FindingList);
                beforeInverting?.Invoke(survey);
                inverting?.Report(new("Inverting", 0, "Gram matrix"));
                return GramSystem.From(survey.Prepare(run.Get(Settings.SkipRepairs), cancellation), cancellation);
            });
            inverting?.Report(new("Inverting", 0.4, "regularised solve"));
            return _solution.For(run, () => run.Get(OwnSteps.Regulariser)?.Solve(gram, run.Get(Settings.Alpha), cancellation)
                ?? gram.Solve(run.Get(Settings.Alpha), cancellation));
        }
    }

    /// <summary>The rest of the direct method, with the widths that are given and the default for the others.</summary>
    public static Reconstruction Finish(RunSettings run, Solution solution, CancellationToken cancellation)
    {
        var smoothing = (run.Get(OwnSteps.Smoother)
            ?? (run.Get(Settings.Smoothing) is { } width ? new(_ => width, null, 0, null) : Smoothing.Default))
            .With(run.Get(Settings.TimeSmoothing), run.Get(Settings.FitDegree), run.Get(Settings.Subtraction));
        return Reconstruction.From(solution, smoothing, cancellation);
    }

    /// <summary>Null if the run asks for no correction.</summary>
    public static Correction? Correct(
        RunSettings run, Reconstruction direct, IProgress<WorkStatus>? progress, CancellationToken cancellation) =>
        run.Get(Settings.Correct) > 0 ? direct.Correct(run.Get(Settings.Correct), progress, cancellation) : null;

    /// <summary>Null if the run asks for no refinement. It starts from the corrected speed, if there is one.</summary>
    public static Refinement? Refine(RunSettings run, Reconstruction direct, Correction? correction, TimeSpan? budget,
        string? checkpoint, IProgress<WorkStatus>? progress, CancellationToken cancellation,
        Action<FitProblem>? beforeFitting = null)
    {
        return run.Get(Settings.Refine) ? Refining.Run(Begin, budget, checkpoint, progress, cancellation) : null;

        Outset Begin()
        {
            var outset = Refining.OutsetOf(direct, correction?.Speed ?? direct.Speed, cancellation);
            beforeFitting?.Invoke(outset.Problem);
            return outset;
        }
    }

    private Measurement Acquired(RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation) =>
        _survey.For(run, () => InputOf(run).Acquire(store, progress, cancellation));

    private sealed class Slot<T>(Step step) where T : class
    {
        private object? _key;
        private T? _value;

        public double Seconds { get; private set; }

        public int Count { get; private set; }

        public T For(RunSettings run, Func<T> compute)
        {
            object key = run.UpTo(step);
            if (_value is not null && key.Equals(_key)) return _value;
            var clock = Stopwatch.StartNew();
            // The old value may be collected while the new one is made.
            _value = null;
            (_value, _key, Seconds, Count) = (compute(), key, clock.Elapsed.TotalSeconds, Count + 1);
            return _value;
        }
    }
}
