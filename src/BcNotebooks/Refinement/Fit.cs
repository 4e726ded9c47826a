using System.Diagnostics;

namespace BcNotebooks;

/// <summary>The course of a refinement: from short records and low frequencies to long and high ones, while it pays.</summary>
internal sealed class Fit(
    FitProblem problem, SpeedMap start, string? checkpoint, IProgress<WorkStatus>? progress, CancellationToken cancellation)
{
    /// <summary>
    /// Early arrivals are matched first, since they cannot be off by a whole period, as late ones can. A stage is skipped if
    /// the misfit is already below its own mark, so only rough media go through all of them. The lowest mark is about the
    /// solver's own error: a closer fit would fit that error. The last stage is for converted shot records, which settle later.
    /// </summary>
    public static readonly (double Sharpness, double Part, int Iterations, double Mark)[] Stages =
    [
        (12, 0.3, 8, 0), (12, 0.5, 12, 0), (12, 0.65, 15, 0.006), (12, 0.8, 15, 0.006),
        (12, 1, 32, 0), (12, 1, 22, 0), (12, 1, 25, 4e-4), (12, 1, 30, 6e-4),
        (16, 1, 50, 0.003), (16, 1, 40, 0.004), (16, 1, 40, 0.01), (16, 1, 40, 0.01),
        (22, 1, 45, 0.006), (22, 1, 40, 0.01), (22, 1, 40, 0.01), (22, 1, 80, 0.01),
    ];

    private const string NothingLeft = "no stage is left that could add to it";

    private static readonly TimeSpan BetweenPreviews = TimeSpan.FromSeconds(1.5);

    private FitState _state = FitState.Resume(checkpoint, problem, start);

    public static (double Sharpness, double Part, int Iterations, double Mark)[] StagesFor(Survey survey) =>
        survey.Conversion is null ? Stages[..^1] : Stages;

    /// <summary>
    /// The seconds of a refinement: on a smooth medium, which needs only the stages with a low mark, and on one that
    /// needs them all.
    /// </summary>
    public static (double Least, double Most) ExpectedSeconds(Survey survey, SpeedMap start, CancellationToken cancellation)
    {
        // A stage evaluates a few more gradients than it makes iterations, and their products double the work.
        const int MoreGradients = 4, WithProducts = 2;
        var (model, slow) = (RecoveredMedium.ForTrial(start), FitProblem.SlowSpeedOf(start));
        double least = 0, most = 0;
        foreach (var alike in StagesFor(survey).GroupBy(stage => (stage.Sharpness, stage.Part)))
        {
            var plan = new StagePlan(survey, model, slow, alike.Key.Sharpness, alike.Key.Part, cancellation);
            double seconds = WithProducts * plan.Grid.Cost.Seconds;
            least += seconds * alike.Where(stage => stage.Mark < 1e-3).Sum(stage => stage.Iterations + MoreGradients);
            most += seconds * alike.Sum(stage => stage.Iterations + MoreGradients);
        }
        return (least, most);
    }

    public Refinement Run(TimeSpan budget, Stopwatch clock)
    {
        try
        {
            while (_state.Ending is null && clock.Elapsed < budget) RunStage(budget, clock);
        }
        finally
        {
            _state.Save(checkpoint);
        }
        var refinement = Verdict.Of(problem, _state, start, cancellation);
        new WorkStatus("Refining", 1).SendTo(progress);
        return refinement;
    }

    private void RunStage(TimeSpan budget, Stopwatch clock)
    {
        var (sharpness, part, iterations, mark) = Stages[_state.Stage];
        double[] before = _state.Finished[^1];
        var lastPreview = clock.Elapsed;
        using var stage = new FitStage(problem, before, sharpness, part, cancellation);
        var outset = stage.Measure(before, cancellation);
        // A conversion from shot records errs most at low frequencies, so such data go on to every higher band.
        bool opensBand = _state.Stage > 0 && sharpness > Stages[_state.Stage - 1].Sharpness;
        if (outset.Fitted < mark && !(opensBand && problem.Survey.Conversion is not null))
        {
            Advance(opensBand ? NothingLeft : null);
            return;
        }
        int done = _state.History.Count(step => step.Stage == _state.Stage);
        var iterates = stage.Descend(_state.Coefficients, problem.Space.Allowances(before), outset.Fitted, cancellation);
        // On resuming, the first iterate is the saved one again.
        foreach (var (coefficients, fitted, heldOut) in iterates.Skip(Math.Min(done, 1)).Take(iterations + 1 - done))
        {
            var step = new RefinementStep(_state.Stage, fitted, heldOut, stage.Noise);
            _state = _state with { Coefficients = coefficients, History = [.. _state.History, step] };
            bool preview = clock.Elapsed - lastPreview > BetweenPreviews;
            if (preview)
            {
                _state.Save(checkpoint);
                lastPreview = clock.Elapsed;
            }
            Report(step, done / (iterations + 1.0), preview);
            done++;
            if (clock.Elapsed > budget) return;
        }
        Conclude(outset.HeldOut, stage.Noise);
    }

    /// <summary>Keeps or undoes a stage. Only once the whole record is in use can the held-out data end the fit.</summary>
    private void Conclude(double heldOutBefore, double noise)
    {
        var last = _state.History[^1];
        double gain = 1 - last.HeldOutMisfit / heldOutBefore;
        bool whole = _state.Stage > 0 && Stages[_state.Stage - 1].Part == 1;
        if (whole && gain < -0.005)
        {
            _state = _state with { Coefficients = _state.Finished[^1], Ending = "the misfit of the held-out data began to rise" };
            return;
        }
        _state = _state with { Finished = [.. _state.Finished, _state.Coefficients] };
        Advance(whole && gain < 0.02 && last.Misfit < 1.3 * noise ? "the misfit has come down to the noise" : null);
    }

    private void Advance(string? ending)
    {
        if (_state.Stage == StagesFor(problem.Survey).Length - 1) ending ??= NothingLeft;
        _state = _state with { Stage = _state.Stage + 1, Ending = ending };
    }

    private void Report(RefinementStep step, double partOfStage, bool preview)
    {
        string detail = Invariant(
            $"stage {step.Stage + 1}, misfit {100 * step.Misfit:F3} %, held out {100 * step.HeldOutMisfit:F3} %");
        var soFar = preview
            ? new Refinement(start, RefinedMap.Of(problem, _state.Coefficients, start), _state.History, false, "Running.")
            : null;
        double done = (step.Stage + partOfStage) / StagesFor(problem.Survey).Length;
        new WorkStatus("Refining", done, detail, soFar).SendTo(progress);
    }
}
