using System.Collections.Concurrent;
using System.Diagnostics;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>Does the runs of a study, in an order in which each step that runs share is computed once.</summary>
internal sealed class Sweep(Study study, string? folder, IProgress<WorkStatus>? progress, CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<int, StudyRun> _done = [];
    private int _total, _found;

    public Pipeline Pipeline { get; } = new(folder is null ? null : new(folder));

    /// <summary>The number of runs that were in the folder already.</summary>
    public int Found => _found;

    /// <summary>
    /// Does all runs, and writes the table and the report. If all failed, an earlier table is worth more and stays.
    /// </summary>
    public StudyResult Run()
    {
        var result = Run(0, 1);
        if (folder is not null && result.Runs.Any(run => run.Error is null)) StudyFolder.Write(folder, study, result);
        Pipeline.Store?.RemoveOldDrafts();
        return result;
    }

    /// <summary>Does one of several parts. Simulations are dealt out in turn; for a survey, the draws of noise are.</summary>
    public StudyResult Run(int shard, int shards) =>
        Argument.WordedBy(ArgumentNames.AsKey, () => RunShard(shard, shards));

    private StudyResult RunShard(int shard, int shards)
    {
        RunSettings[] runs =
            [.. study.Runs().GroupBy(run => run.UpTo(InputKind.Simulated.HasFlag(run.Kind) ? Step.Survey : Step.Noise))
            .Where((_, at) => at % shards == shard).SelectMany(group => group)];
        if (folder is not null) ResultFolder.CheckWritable(folder);
        _total = runs.Length;
        Report();
        foreach (var sharing in runs.GroupBy(run => run.UpTo(Step.Survey)))
            if (Attempt(sharing, () => Pipeline.InputOf(sharing.First()).Fingerprint(cancellation)) is { } fingerprint)
                RunAll(sharing, fingerprint);
        return new(study.Varied, [.. _done.Values.OrderBy(run => run.Index)]);
    }

    private void RunAll(IEnumerable<RunSettings> runs, string fingerprint)
    {
        List<(RunKey Key, RunSettings[] Twins)> missing = [];
        // Rows with one key, such as the seeds of no noise, are one run.
        foreach (var twins in runs.GroupBy(run => Attempt([run], () => RunKey.Of(fingerprint, run))))
        {
            if (twins.Key is null) continue;
            if (Pipeline.StoreOf(twins.First())?.Find(twins.Key.ToString()) is { } stored) _found += Record(twins, stored);
            else if (!FitTracesAlone(twins.Key, [.. twins])) missing.Add((twins.Key, [.. twins]));
        }
        foreach (var sharingGram in missing.GroupBy(run => run.Twins[0].UpTo(Step.Gram)))
            foreach (var sharing in sharingGram.GroupBy(run => run.Twins[0].UpTo(Step.Solve)))
            {
                RunSettings[] all = [.. sharing.SelectMany(run => run.Twins)];
                if (Attempt(all, () => Pipeline.Solve(all[0], new Relay(this), cancellation)) is not { } solution
                    || Attempt(all, () => RunRecord.NumbersOf(solution)) is not { } shared) continue;
                var direct = sharing.Where(run => !NeedsAllCores(run.Twins[0])).ToArray();
                Work.For(direct.Length, at => Finish(direct[at].Key, direct[at].Twins, solution, shared), cancellation);
                foreach (var (key, twins) in sharing.Except(direct)) Finish(key, twins, solution, shared);
            }
    }

    /// <summary>A correction or a refinement takes all cores and much memory by itself.</summary>
    private static bool NeedsAllCores(RunSettings run) => run.Get(Settings.Refine) || run.Get(Settings.Correct) > 0;

    /// <summary>Does a run that refines shot records which allow no direct result. False for any other run.</summary>
    private bool FitTracesAlone(RunKey key, RunSettings[] twins)
    {
        var run = twins[0];
        var acquired = Attempt(twins, () => Tuple.Create(Pipeline.TracesAlone(run, new Relay(this), cancellation)));
        if (acquired?.Item1 is not { } shots) return acquired is null;
        Finish(key, twins, checkpoint =>
        {
            var refinement = shots.Refine(run, Pipeline.NoBudget, checkpoint, new Relay(this), cancellation);
            return (RunRecord.Of(refinement, shots), refinement);
        });
        return true;
    }

    private void Finish(RunKey key, RunSettings[] twins, Solution solution, Dictionary<string, double> shared) =>
        Finish(key, twins, checkpoint =>
        {
            var (run, relay) = (twins[0], new Relay(this));
            var direct = Pipeline.Finish(run, solution, cancellation);
            var correction = Pipeline.Correct(run, direct, relay, cancellation);
            var refinement = Pipeline.Refine(run, direct, correction, Pipeline.NoBudget, checkpoint, relay, cancellation);
            return (RunRecord.Of(direct, correction, refinement, Pipeline.InputOf(run), shared), refinement);
        });

    /// <summary>Does the last steps of a run, given the file for its checkpoint, and stores its numbers.</summary>
    private void Finish(RunKey key, RunSettings[] twins, Func<string?, (RunRecord, Refinement?)> lastSteps)
    {
        var (run, clock, checkpoint) = (twins[0], Stopwatch.StartNew(), Pipeline.StoreOf(twins[0])?.Checkpoint(key));
        Refinement? refinement = null;
        var record = Attempt(twins, () =>
        {
            (var numbers, refinement) = lastSteps(checkpoint);
            return numbers with { Key = key.ToString() };
        });
        if (record is null) return;
        record.Numbers["seconds"] = Math.Round(Pipeline.Seconds + clock.Elapsed.TotalSeconds, 3);
        // A full disk is no failure of one run: it stops the study.
        Pipeline.StoreOf(run)?.Save(record);
        Record(twins, record, refinement);
    }

    /// <summary>
    /// If the step fails, so do the runs that need it. Failures are not stored, since a higher limit may cure them.
    /// </summary>
    private T? Attempt<T>(IEnumerable<RunSettings> runs, Func<T> step) where T : class
    {
        cancellation.ThrowIfCancelled();
        try
        {
            return step();
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Record(runs, RunRecord.Failed(error));
            return null;
        }
    }

    private int Record(IEnumerable<RunSettings> runs, RunRecord record, Refinement? refinement = null)
    {
        foreach (var run in runs)
            _done[run.Index] = new(run.Index, study.Varied.ToDictionary(name => name, name => Setting.Label(run.Given[name])),
                record, run, Pipeline, refinement);
        Report();
        return runs.Count();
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
