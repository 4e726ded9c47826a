using System.Diagnostics;

namespace BcNotebooks;

/// <summary>Runs the stages of a fit, keeps or undoes each, and saves checkpoints.</summary>
internal sealed class WaveformFit(FitProblem problem, string? checkpoint, CancellationToken cancellation)
{
    /// <summary>A process that is killed loses no more work than this and one step.</summary>
    private static readonly TimeSpan BetweenSaves = TimeSpan.FromSeconds(1.5);

    private readonly Schedule _schedule = new(problem.Experiment.Bands);

    public FitState State { get; private set; } = FitState.Resume(checkpoint, problem);

    /// <summary>Receives each new state, the part of the fit that is done, and whether a save was due.</summary>
    public Action<FitState, double, bool>? OnStep { get; init; }

    /// <summary>The seconds of a fit on a smooth medium, which needs few stages, and on one that needs all.</summary>
    public static (double Least, double Most) ExpectedSeconds(FitProblem problem, CancellationToken cancellation)
    {
        // A stage evaluates a few more gradients than it makes iterations. Correlating the forward and the adjoint
        // waves doubles the work of solving for them.
        const int MoreGradients = 4, WithCorrelation = 2;
        var model = problem.Model(problem.NoChange);
        var (fewest, most) = new Schedule(problem.Experiment.Bands).Extremes;
        var perGradient = most.DistinctBy(GridOf).ToDictionary(GridOf, stage =>
            WithCorrelation * problem.Experiment.Plan(stage, model, problem.SlowSpeed, cancellation).Cost.Seconds);
        return (fewest.Sum(SecondsOf), most.Sum(SecondsOf));

        static (int, double) GridOf(StagePlan stage) => (stage.Band, stage.Part);

        double SecondsOf(StagePlan stage) => perGradient[GridOf(stage)] * (stage.Iterations + MoreGradients);
    }

    /// <summary>Goes on until the fit is over, or until it should stop. That is asked after every step.</summary>
    public void Run(Func<bool> shouldStop)
    {
        try
        {
            while (State.Stage is { } plan && !shouldStop()) RunStage(plan, shouldStop);
        }
        finally
        {
            State.Save(checkpoint);
        }
    }

    private void RunStage(StagePlan plan, Func<bool> shouldStop)
    {
        double[] before = State.Finished[^1];
        using var stage = new FitStage(problem, before, plan, cancellation);
        var initial = stage.Measure(before);
        double unexplained = stage.BeyondNoise(initial.Fitted);
        if (!_schedule.IsWorthRunning(plan, unexplained, stage.Noise))
        {
            // If a band has nothing to add in its first round, no higher one has.
            bool opensBand = plan is { Part: 1, Round: 0 };
            State = State with { Stage = opensBand ? null : _schedule.After(plan, gain: 0, unexplained) };
            return;
        }

        // On resuming, the first iterate is the saved one again.
        int done = State.History.Count(step => step.Stage == plan.Number);
        var iterates = stage.Descend(State.Coefficients, problem.Space.PriorScales(before), initial.Fitted);
        var sinceSave = Stopwatch.StartNew();
        foreach (var (coefficients, misfits) in iterates.Skip(Math.Min(done, 1)).Take(plan.Iterations + 1 - done))
        {
            var step = new RefinementStep(plan.Number, misfits.Fitted, misfits.HeldOut, stage.Noise);
            State = State with { Coefficients = coefficients, History = [.. State.History, step] };
            bool isSaveDue = sinceSave.Elapsed > BetweenSaves;
            if (isSaveDue)
            {
                State.Save(checkpoint);
                sinceSave.Restart();
            }
            OnStep?.Invoke(State, _schedule.Progress(plan, done++), isSaveDue);
            if (shouldStop()) return;
        }
        Conclude(plan, stage, initial.HeldOut);
    }

    /// <summary>Keeps a stage, or undoes it if it made the held-out data of the whole record fit worse.</summary>
    private void Conclude(StagePlan plan, FitStage stage, double heldOutBefore)
    {
        // A smaller rise of the held-out misfit is let pass. The bound was chosen by trial.
        const double ClearRise = 1.005;
        var last = State.History[^1];
        bool isUndone = plan.Part == 1 && last.HeldOutMisfit > ClearRise * heldOutBefore;
        State = isUndone
            ? State with { Coefficients = State.Finished[^1] }
            : State with { Finished = [.. State.Finished, State.Coefficients], LastKept = plan.Number };

        // A fall that chance could explain is no gain, and one that is slight against the noise is a small one.
        double fall = Math.Pow(heldOutBefore, 2) - Math.Pow(last.HeldOutMisfit, 2);
        double toExplain = Math.Max(stage.BeyondNoise(heldOutBefore), stage.Noise / 2);
        bool counts = isUndone || stage.IsSignificantFall(heldOutBefore, last.HeldOutMisfit);
        double gain = counts ? fall / (toExplain * toExplain) : 0;

        // Noise averages out over the samples, and the solver's error does not. So the next grid must suit a misfit
        // this many times smaller than the noise. The factor was chosen by trial.
        const double NoiseAveraging = 6;
        double unexplained = Math.Max(stage.BeyondNoise(last.Misfit), stage.Noise / NoiseAveraging);
        State = State with { Stage = _schedule.After(plan, gain, unexplained) };
    }
}
