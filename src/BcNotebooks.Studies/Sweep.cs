using System.Collections.Concurrent;
using System.Diagnostics;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>Does the runs of a study, in an order in which each step that runs share is computed once.</summary>
internal sealed class Sweep(Study study, string? folder, IProgress<WorkStatus>? progress, CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<int, StudyRun> _done = [];
    private int _total, _found;

    public Workbench Bench { get; } = new(folder is null ? null : new(folder));

    /// <summary>The number of runs that were in the folder already.</summary>
    public int Found => _found;

    /// <summary>
    /// Does all runs, and writes the table and the report. If all failed, an earlier table is worth more and stays.
    /// </summary>
    public StudyResult Run()
    {
        var result = Run(0, 1);
        if (folder is not null && result.Runs.Any(run => run.Error is null)) StudyFolder.Write(folder, study, result);
        Bench.Store?.RemoveOldDrafts();
        return result;
    }

    /// <summary>Does one of several parts. Simulations are dealt out in turn; for a survey, the draws of noise are.</summary>
    public StudyResult Run(int shard, int shards)
    {
        Recipe[] recipes = [.. study.Recipes().GroupBy(recipe => recipe.UpTo(recipe["survey"] is null ? Step.Survey : Step.Noise))
            .Where((_, at) => at % shards == shard).SelectMany(group => group)];
        if (folder is not null) ResultFolder.CheckWritable(folder);
        _total = recipes.Length;
        Report();
        foreach (var sharing in recipes.GroupBy(recipe => recipe.UpTo(Step.Survey)))
            if (Attempt(sharing, () => Bench.Experiment(sharing.First(), cancellation)) is { } experiment)
                RunAll(sharing, experiment);
        return new(study.Varied, [.. _done.Values.OrderBy(run => run.Index)]);
    }

    private void RunAll(IEnumerable<Recipe> recipes, Experiment experiment)
    {
        List<(string Key, Recipe[] Twins)> missing = [];
        // Rows with one key, such as the seeds of no noise, are one run.
        foreach (var twins in recipes.GroupBy(recipe => Attempt([recipe], () => experiment.KeyOf(recipe))))
        {
            if (twins.Key is null) continue;
            if (Bench.Store?.Find(twins.Key) is { } stored) _found += Record(twins, stored);
            else missing.Add((twins.Key, [.. twins]));
        }
        foreach (var sharingGram in missing.GroupBy(run => run.Twins[0].UpTo(Step.Noise)))
            foreach (var runs in sharingGram.GroupBy(run => run.Twins[0].UpTo(Step.Solve)).Select(group => group.ToArray()))
            {
                Recipe[] all = [.. runs.SelectMany(run => run.Twins)];
                if (Attempt(all, () => Bench.Solve(all[0], new Relay(this), cancellation)) is not { } solution
                    || Attempt(all, () => Outcome.NumbersOf(solution)) is not { } shared) continue;
                // A refinement takes all cores and much memory by itself.
                var direct = Array.FindAll(runs, run => !run.Twins[0].Refines);
                Work.For(direct.Length, at => Finish(direct[at].Key, direct[at].Twins, experiment, solution, shared),
                    cancellation);
                foreach (var (key, twins) in runs.Except(direct)) Finish(key, twins, experiment, solution, shared);
            }
    }

    private void Finish(string key, Recipe[] twins, Experiment experiment, Solution solution, Dictionary<string, double> shared)
    {
        var clock = Stopwatch.StartNew();
        Refinement? refinement = null;
        var outcome = Attempt(twins, () =>
        {
            var direct = Workbench.Finish(twins[0], solution, experiment.Truth, cancellation);
            if (twins[0].Refines)
                refinement = direct.Refine(RunOrigin.NoBudget, Bench.Store?.Checkpoint(key), new Relay(this), cancellation);
            return Outcome.Of(direct, refinement, experiment, shared) with { Key = key };
        });
        if (outcome is null) return;
        outcome.Numbers["seconds"] = Math.Round(Bench.Seconds + clock.Elapsed.TotalSeconds, 3);
        // A full disk is no failure of one run: it stops the study.
        Bench.Store?.Save(outcome);
        Record(twins, outcome, refinement);
    }

    /// <summary>
    /// If the step fails, so do the runs that need it. Failures are not stored, since a higher limit may cure them.
    /// </summary>
    private T? Attempt<T>(IEnumerable<Recipe> recipes, Func<T> step) where T : class
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            return step();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Record(recipes, Outcome.Failed(error));
            return null;
        }
    }

    private int Record(IEnumerable<Recipe> recipes, Outcome outcome, Refinement? refinement = null)
    {
        foreach (var recipe in recipes)
            _done[recipe.Index] = new(recipe.Index,
                study.Varied.ToDictionary(name => name, name => Setting.Label(recipe[name])), outcome,
                new(recipe, Bench, outcome.Key, refinement));
        Report();
        return recipes.Count();
    }

    private void Report(string detail = "")
    {
        lock (_done)
            new WorkStatus("Study", _total == 0 ? 1 : (double)_done.Count / _total, $"{_done.Count} of {_total} runs{detail}")
                .SendTo(progress);
    }

    /// <summary>Shows the progress of a step as a detail of the study's own.</summary>
    private sealed class Relay(Sweep sweep) : IProgress<WorkStatus>
    {
        public void Report(WorkStatus value) =>
            sweep.Report(Invariant($"; {value.Stage.ToLowerInvariant()}, {100 * value.Fraction:F0} %"));
    }
}
