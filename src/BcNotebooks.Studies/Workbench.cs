using System.Diagnostics;

namespace BcNotebooks.Studies;

/// <summary>
/// Keeps the latest result of each step for the next run that shares it. It keeps no more than that, so the memory of a study
/// does not grow with its runs.
/// </summary>
internal sealed class Workbench(Store? store)
{
    private readonly Lock _gate = new();
    private readonly Slot<Experiment> _experiment = new(Step.Survey);
    private readonly Slot<Survey> _survey = new(Step.Survey);
    private readonly Slot<GramSystem> _gram = new(Step.Noise);
    private readonly Slot<Solution> _solution = new(Step.Solve);

    public Store? Store => store;

    /// <summary>The time that the steps up to the latest solution took.</summary>
    public double Seconds => _survey.Seconds + _gram.Seconds + _solution.Seconds;

    /// <summary>How often each of the costly steps was computed.</summary>
    public (int Surveys, int Grams, int Solutions) Computed => (_survey.Count, _gram.Count, _solution.Count);

    public static Reconstruction Finish(Recipe recipe, Solution solution, Medium? truth, CancellationToken cancellation) =>
        Reconstruction.From(solution, recipe.Settings(Step.Speed, truth).SmoothingFor(solution.RawImages), cancellation);

    public Experiment Experiment(Recipe recipe, CancellationToken cancellation)
    {
        lock (_gate) return _experiment.For(recipe, () => new(recipe, cancellation));
    }

    public Solution Solve(Recipe recipe, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        lock (_gate)
        {
            var experiment = Experiment(recipe, cancellation);
            var settings = recipe.Settings(Step.Solve, experiment.Truth);
            var survey = _survey.For(recipe, () => experiment.Acquire(store, progress, cancellation));
            var gram = _gram.For(recipe, () => GramSystem.From(settings.AddNoise(survey), cancellation));
            return _solution.For(recipe, () =>
            {
                var solution = gram.Solve(settings.Alpha, cancellation);
                // Made here, once, because the runs that share them go on side by side.
                _ = (solution.RawImages, solution.Bias(cancellation));
                return solution;
            });
        }
    }

    private sealed class Slot<T>(Step step) where T : class
    {
        private object? _key;
        private T? _value;

        public double Seconds { get; private set; }

        public int Count { get; private set; }

        public T For(Recipe recipe, Func<T> compute)
        {
            object key = recipe.UpTo(step);
            if (_value is not null && key.Equals(_key)) return _value;
            var clock = Stopwatch.StartNew();
            // The old value may be collected while the new one is made.
            _value = null;
            (_value, _key, Seconds, Count) = (compute(), key, clock.Elapsed.TotalSeconds, Count + 1);
            return _value;
        }
    }
}
