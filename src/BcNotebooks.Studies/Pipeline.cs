using System.Diagnostics;

namespace BcNotebooks.Studies;

/// <summary>
/// The one way from the settings of a run to its survey, reconstruction and refinement. It keeps only the latest result
/// of each step, for the next run that shares it, so the memory of a study does not grow with its runs.
/// </summary>
internal sealed class Pipeline(Store? store = null)
{
    /// <summary>A study's refinements have no time budget, or their results would depend on the machine.</summary>
    public static readonly TimeSpan NoBudget = TimeSpan.MaxValue;

    private readonly Lock _gate = new();
    private readonly LatestResult<Input> _input = new(Step.Survey);
    private readonly LatestResult<Measurement> _survey = new(Step.Survey);
    private readonly LatestResult<GramSystem> _gram = new(Step.Gram);
    private readonly LatestResult<Solution> _solution = new(Step.Solve);

    public Store? Store => store;

    /// <summary>The time that the steps up to the latest solution took.</summary>
    public double Seconds => _survey.Seconds + _gram.Seconds + _solution.Seconds;

    /// <summary>How often each of the costly steps was computed.</summary>
    public (int Surveys, int Grams, int Solutions) Computed => (_survey.Count, _gram.Count, _solution.Count);

    /// <summary>Where a run's numbers and its checkpoint are kept; null if they are not.</summary>
    public Store? StoreOf(RunSettings run) => run.HasOwnStep ? null : store;

    public Input InputOf(RunSettings run)
    {
        lock (_gate) return _input.For(run, () => Input.Of(run));
    }

    /// <summary>The survey of a run, with its noise.</summary>
    public Survey Acquire(RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        lock (_gate) return MeasurementOf(run, progress, cancellation).Invoke(run, progress, cancellation);
    }

    /// <summary>The input of a run that is to refine shot records which allow no direct result; else null.</summary>
    public ShotsInput? TracesAlone(RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        lock (_gate)
        {
            if (!run.Get(Settings.Refine) || InputOf(run) is not ShotsInput shots) return null;
            MeasurementOf(run, progress, cancellation);
            return shots.AllowsDirectResult(run, cancellation) ? null : shots;
        }
    }

    /// <summary>Does the steps that runs can share, up to the regularised solve.</summary>
    /// <param name="run">The settings.</param>
    /// <param name="progress">Receives reports while the data are read or simulated.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="inverting">Receives the reports of the quicker steps after that.</param>
    /// <param name="beforeInverting">Is shown the survey before any work on it.</param>
    public Solution Solve(RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation,
        IProgress<WorkStatus>? inverting = null, Action<Survey>? beforeInverting = null)
    {
        const double ShareOfGram = 0.4; // A rough share of the inversion, for the progress bar.
        lock (_gate)
        {
            InputOf(run).RequireRoom();
            MeasurementOf(run, progress, cancellation);
            var gram = _gram.For(run, AssembleGram);
            inverting?.Report(new("Inverting", ShareOfGram, "regularised solve"));
            return _solution.For(run, () => run.Get(OwnSteps.Regulariser) is { } own
                ? own.Solve(gram, run.Get(Settings.Alpha), cancellation)
                : gram.Solve(run.Get(Settings.Alpha), cancellation));
        }

        GramSystem AssembleGram()
        {
            var survey = Acquire(run, inverting ?? Work.Quiet, cancellation);
            if (run.Get(Settings.SkipCheck) && survey.Conversion is { } conversion)
                survey = survey.With(conversion with { SkipsCheck = true }, survey.FindingList);
            beforeInverting?.Invoke(survey);
            inverting?.Report(new("Inverting", 0, "Gram matrix"));
            return GramSystem.From(survey.Prepare(run.Get(Settings.SkipRepairs), cancellation), cancellation);
        }
    }

    /// <summary>The rest of the direct method, with the widths that are given and the default for the others.</summary>
    public static Reconstruction Finish(RunSettings run, Solution solution, CancellationToken cancellation)
    {
        var smoothing = run.Get(OwnSteps.Smoother);
        smoothing ??= run.Get(Settings.Smoothing) is { } width ? Smoothing.OfWidth(width) : Smoothing.Default;
        smoothing = smoothing.With(
            run.Get(Settings.TimeSmoothing), run.Get(Settings.FitDegree), run.Get(Settings.Subtraction));
        return Reconstruction.From(solution, smoothing, cancellation);
    }

    /// <summary>The repeated correction, or null if the run asks for none.</summary>
    public static Correction? Correct(
        RunSettings run, Reconstruction direct, IProgress<WorkStatus>? progress, CancellationToken cancellation) =>
        run.Get(Settings.Correct) > 0 ? direct.Correct(run.Get(Settings.Correct), progress, cancellation) : null;

    /// <summary>The refinement of the corrected or else the direct speed, or null if the run asks for none.</summary>
    public static Refinement? Refine(RunSettings run, Reconstruction direct, Correction? correction, TimeSpan? budget,
        string? checkpoint, IProgress<WorkStatus>? progress, CancellationToken cancellation,
        Action<FitProblem>? beforeFitting = null)
    {
        return run.Get(Settings.Refine) ? Refining.Run(Begin, budget, checkpoint, progress, cancellation) : null;

        FitSetup Begin()
        {
            var setup = Refining.SetupOf(direct, correction?.Speed ?? direct.Speed, cancellation);
            beforeFitting?.Invoke(setup.Problem);
            return setup;
        }
    }

    /// <summary>Reads or simulates the data, unless the run before had the same.</summary>
    private Measurement MeasurementOf(
        RunSettings run, IProgress<WorkStatus> progress, CancellationToken cancellation) =>
        _survey.For(run, () => InputOf(run).Acquire(store, progress, cancellation));

    /// <summary>A cache of one result, for the runs whose settings agree up to a step.</summary>
    private sealed class LatestResult<T>(Step step) where T : class
    {
        private object? _key;
        private T? _value;

        /// <summary>The time that the latest result took.</summary>
        public double Seconds { get; private set; }

        /// <summary>How many results have been computed.</summary>
        public int Count { get; private set; }

        public T For(RunSettings run, Func<T> compute)
        {
            object key = run.UpTo(step);
            if (_value is not null && key.Equals(_key)) return _value;
            var clock = Stopwatch.StartNew();
            // The old value may be collected while the new one is made.
            _value = null;
            _value = compute();
            _key = key;
            Seconds = clock.Elapsed.TotalSeconds;
            Count++;
            return _value;
        }
    }
}
