using System.Collections.Concurrent;
using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>Does the runs of a study, in an order in which each step that runs share is computed once.</summary>
internal sealed class Sweep(
    Study study, string? folder, IProgress<WorkStatus>? progress, CancellationToken cancellation)
    : IProgress<WorkStatus>
{
    private readonly ConcurrentDictionary<int, StudyRun> _done = [];
    private int _total;

    public Pipeline Pipeline { get; } = new(folder is null ? null : new(folder));

    /// <summary>The number of runs that were in the folder already.</summary>
    public int Found { get; private set; }

    /// <summary>
    /// Does all runs, and writes the table and the report. If all failed, an earlier table is worth more and stays.
    /// </summary>
    public StudyResult Run()
    {
        var result = Run(shard: 0, shards: 1);
        bool anySucceeded = result.Runs.Any(run => run.Error is null);
        if (folder is not null && anySucceeded) StudyFolder.Write(folder, study, result);
        Pipeline.Store?.RemoveOldDrafts();
        return result;
    }

    /// <summary>Does one of several parts of the study, and writes no table.</summary>
    public StudyResult Run(int shard, int shards) =>
        Argument.WordedBy(ArgumentNames.AsKey, () => RunShard(shard, shards));

    /// <summary>Shows the progress of a step as a detail of the study's own.</summary>
    void IProgress<WorkStatus>.Report(WorkStatus value) =>
        ReportProgress(Invariant($"; {value.Stage.ToLowerInvariant()}, {100 * value.Fraction:F0} %"));

    private StudyResult RunShard(int shard, int shards)
    {
        // Simulations are dealt out in turn, each with all its runs. For data that are given, the draws of noise are.
        static object DataOf(RunSettings run) =>
            run.UpTo(InputKind.Simulated.HasFlag(run.Kind) ? Step.Survey : Step.Noise);
        var dealt = study.Runs().GroupBy(DataOf).Where((_, at) => at % shards == shard);
        RunSettings[] runs = [.. dealt.SelectMany(group => group)];
        if (folder is not null) ResultFolder.CheckWritable(folder);
        _total = runs.Length;
        ReportProgress();
        foreach (var sharingData in runs.GroupBy(run => run.UpTo(Step.Survey)))
        {
            var jobs = JobsFor([.. sharingData]);
            foreach (var sharingGram in jobs.GroupBy(job => job.Run.UpTo(Step.Gram)))
                foreach (var sharingSolution in sharingGram.GroupBy(job => job.Run.UpTo(Step.Solve)))
                    SolveAndFinish([.. sharingSolution]);
        }
        return new(study.Varied, [.. _done.Values.OrderBy(run => run.Index)]);
    }

    /// <summary>
    /// The jobs that need a direct result, among rows with the same data. The other rows are settled here: those that
    /// are stored, those with a bad input or setting, and those that refine traces alone.
    /// </summary>
    private List<Job> JobsFor(RunSettings[] rows)
    {
        if (!Try(rows, () => Pipeline.InputOf(rows[0]).Fingerprint(cancellation), out string? fingerprint)) return [];
        List<Job> jobs = [];
        foreach (var group in rows.GroupBy(KeyOf))
        {
            if (group.Key is null) continue;
            var job = new Job(group.Key, [.. group]);
            if (Pipeline.StoreOf(job.Run)?.Find(job.Key.ToString()) is { } stored)
            {
                AddRows(job.Rows, stored);
                Found += job.Rows.Length;
            }
            else if (Try(job.Rows, () => Pipeline.TracesAlone(job.Run, this, cancellation), out var shots))
            {
                if (shots is null) jobs.Add(job);
                else RefineTraces(job, shots);
            }
        }
        return jobs;

        RunKey? KeyOf(RunSettings row) => Try([row], () => RunKey.Of(fingerprint!, row), out var key) ? key : null;
    }

    private void RefineTraces(Job job, ShotsInput shots) => Finish(job, checkpoint =>
    {
        var refinement = shots.Refine(job.Run, Pipeline.NoBudget, checkpoint, this, cancellation);
        return (RunRecord.Of(refinement, shots), refinement);
    });

    /// <summary>Does jobs that share their regularised solve.</summary>
    private void SolveAndFinish(Job[] jobs)
    {
        RunSettings[] rows = [.. jobs.SelectMany(job => job.Rows)];
        if (!Try(rows, () => Pipeline.Solve(rows[0], this, cancellation), out var solution)) return;
        if (!Try(rows, () => RunRecord.NumbersOf(solution), out var shared)) return;
        var light = Array.FindAll(jobs, job => !job.NeedsAllCores);
        Work.For(light.Length, at => FinishFromSolution(light[at]), cancellation);
        foreach (var job in jobs.Where(job => job.NeedsAllCores)) FinishFromSolution(job);

        void FinishFromSolution(Job job) => Finish(job, checkpoint =>
        {
            var run = job.Run;
            var direct = Pipeline.Finish(run, solution, cancellation);
            var correction = Pipeline.Correct(run, direct, this, cancellation);
            var refinement = Pipeline.Refine(
                run, direct, correction, Pipeline.NoBudget, checkpoint, this, cancellation);
            return (RunRecord.Of(direct, correction, refinement, Pipeline.InputOf(run), shared), refinement);
        });
    }

    /// <summary>Does the last steps of a job, which are given the file for a checkpoint, and stores the row.</summary>
    private void Finish(Job job, Func<string?, (RunRecord Record, Refinement? Refinement)> lastSteps)
    {
        var clock = Stopwatch.StartNew();
        var store = Pipeline.StoreOf(job.Run);
        if (!Try(job.Rows, () => lastSteps(store?.Checkpoint(job.Key)), out var result)) return;
        var record = result.Record with { Key = job.Key.ToString() };
        record.Numbers["seconds"] = Math.Round(Pipeline.Seconds + clock.Elapsed.TotalSeconds, 3);
        // A full disk is no failure of one run: it stops the study.
        store?.Save(record);
        AddRows(job.Rows, record, result.Refinement);
    }

    /// <summary>
    /// Does a step. If it fails, so do the rows that need it. Failures are not stored, as a higher limit may cure them.
    /// </summary>
    private bool Try<T>(RunSettings[] rows, Func<T> step, [MaybeNullWhen(false)] out T result)
    {
        cancellation.ThrowIfCancelled();
        try
        {
            result = step();
            return true;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            AddRows(rows, RunRecord.Failed(error));
            result = default;
            return false;
        }
    }

    private void AddRows(RunSettings[] rows, RunRecord record, Refinement? refinement = null)
    {
        foreach (var row in rows)
        {
            var varied = study.Varied.ToDictionary(name => name, name => Setting.Label(row.Given[name]));
            _done[row.Index] = new(row.Index, varied, record, row, Pipeline, refinement);
        }
        ReportProgress();
    }

    private void ReportProgress(string detail = "")
    {
        lock (_done)
        {
            double fraction = _total == 0 ? 1 : (double)_done.Count / _total;
            new WorkStatus("Study", fraction, $"{_done.Count} of {_total} runs{detail}").SendTo(progress);
        }
    }

    /// <summary>The rows that have one key and so are computed once, such as all seeds of no noise.</summary>
    private sealed record Job(RunKey Key, RunSettings[] Rows)
    {
        public RunSettings Run => Rows[0];

        /// <summary>A correction or a refinement takes all cores and much memory by itself.</summary>
        public bool NeedsAllCores => Run.Get(Settings.Refine) || Run.Get(Settings.Correct) > 0;
    }
}
