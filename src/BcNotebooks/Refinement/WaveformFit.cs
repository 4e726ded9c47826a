using System.Diagnostics;

namespace BcNotebooks;

/// <summary>Runs the stages of a fit, keeps or undoes each, and saves how far it has come.</summary>
internal sealed class WaveformFit(FitProblem problem, string? checkpoint, CancellationToken cancellation)
{
    private static readonly TimeSpan BetweenSaves = TimeSpan.FromSeconds(1.5);

    private readonly Schedule _schedule = new(problem.Experiment.Bands);

    public FitState State { get; private set; } = FitState.Resume(checkpoint, problem);

    /// <summary>Is told of each step: the state, the part of the fit that is done, and whether it has just been saved.</summary>
    public Action<FitState, double, bool>? OnStep { get; init; }

    /// <summary>The seconds of a fit: on a smooth medium, which needs few stages, and on one that needs them all.</summary>
    public static (double Least, double Most) ExpectedSeconds(FitProblem problem, CancellationToken cancellation)
    {
        // A stage evaluates a few more gradients than it makes iterations, and their products double the work.
        const int MoreGradients = 4, WithProducts = 2;
        var (model, (fewest, most)) = (problem.Model(problem.NoChange), new Schedule(problem.Experiment.Bands).Extremes);
        var seconds = most.DistinctBy(stage => (stage.Band, stage.Part)).ToDictionary(
            stage => (stage.Band, stage.Part),
            stage => WithProducts * problem.Experiment.Plan(stage, model, problem.Slow, cancellation).Cost.Seconds);
        return (fewest.Sum(SecondsOf), most.Sum(SecondsOf));

        double SecondsOf(StagePlan stage) => seconds[(stage.Band, stage.Part)] * (stage.Iterations + MoreGradients);
    }

    /// <summary>Goes on until the fit is over, or until it is told to stop. That is asked after every step.</summary>
    public void Run(Func<bool> stops)
    {
        try
        {
            while (State.Stage is { } stage && !stops()) RunStage(stage, stops);
        }
        finally
        {
            State.Save(checkpoint);
        }
    }

    private void RunStage(StagePlan stage, Func<bool> stops)
    {
        double[] before = State.Finished[^1];
        using var fit = new FitStage(problem, before, stage, cancellation);
        var outset = fit.Measure(before, cancellation);
        double unexplained = fit.BeyondNoise(outset.Fitted);
        if (!_schedule.IsWorthRunning(stage, unexplained, fit.Noise))
        {
            // If a band has nothing to add at its outset, no higher one has.
            bool opensBand = stage is { Part: 1, Round: 0 };
            State = State with { Stage = opensBand ? null : _schedule.After(stage, gain: 0, unexplained) };
            return;
        }

        // On resuming, the first iterate is the saved one again.
        int done = State.History.Count(step => step.Stage == stage.Number);
        var iterates = fit.Descend(State.Coefficients, problem.Space.Allowances(before), outset.Fitted, cancellation);
        var sinceSave = Stopwatch.StartNew();
        foreach (var (coefficients, misfits) in iterates.Skip(Math.Min(done, 1)).Take(stage.Iterations + 1 - done))
        {
            var step = new RefinementStep(stage.Number, misfits.Fitted, misfits.HeldOut, fit.Noise);
            State = State with { Coefficients = coefficients, History = [.. State.History, step] };
            bool saves = sinceSave.Elapsed > BetweenSaves;
            if (saves)
            {
                State.Save(checkpoint);
                sinceSave.Restart();
            }
            OnStep?.Invoke(State, _schedule.Progress(stage, done++), saves);
            if (stops()) return;
        }
        Conclude(stage, fit, outset);
    }

    /// <summary>Keeps a stage, or undoes it if it made the held-out data of the whole record fit worse.</summary>
    private void Conclude(StagePlan stage, FitStage fit, Misfits outset)
    {
        const double ClearRise = 1.005;
        var last = State.History[^1];
        bool isUndone = stage.Part == 1 && last.HeldOutMisfit > ClearRise * outset.HeldOut;
        State = isUndone
            ? State with { Coefficients = State.Finished[^1] }
            : State with { Finished = [.. State.Finished, State.Coefficients], LastKept = stage.Number };

        // A fall that chance could explain is no gain, and one that is slight against the noise is a small one.
        double fall = Math.Pow(outset.HeldOut, 2) - Math.Pow(last.HeldOutMisfit, 2);
        double toExplain = Math.Max(fit.BeyondNoise(outset.HeldOut), fit.Noise / 2);
        bool counts = isUndone || fit.IsClearFall(outset.HeldOut, last.HeldOutMisfit);
        double gain = counts ? fall / (toExplain * toExplain) : 0;

        // Noise averages out over the samples, and the solver's error does not. So the grid must suit far less than it.
        double left = Math.Max(fit.BeyondNoise(last.Misfit), fit.Noise / 6);
        State = State with { Stage = _schedule.After(stage, gain, left) };
    }
}
