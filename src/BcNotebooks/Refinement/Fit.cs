using System.Diagnostics;

namespace BcNotebooks;

/// <summary>The course of a refinement: from short records and low frequencies to long and high ones, for as long as it pays.</summary>
internal sealed class Fit(FitProblem problem, SpeedMap start, string? checkpoint, IProgress<WorkStatus>? progress, CancellationToken cancellation)
{
    /// <summary>
    /// Early arrivals are matched first, since they cannot be off by a whole period, as late ones can. A stage is skipped if
    /// the misfit is already below its own mark, so only rough media go through all of them. The lowest mark is about the
    /// solver's own error: a closer fit would fit that error.
    /// </summary>
    public static readonly (double Sharpness, double Part, int Iterations, double Mark)[] Stages =
    [
        (12, 0.3, 15, 0), (12, 0.45, 20, 0), (12, 0.6, 20, 0), (12, 0.8, 25, 0), (12, 1, 30, 0), (12, 1, 40, 2e-4), (12, 1, 40, 0.01),
        (16, 1, 50, 2e-4), (16, 1, 50, 3e-4), (16, 1, 50, 0.01), (16, 1, 50, 0.01), (22, 1, 50, 1e-3), (22, 1, 50, 0.003), (22, 1, 50, 0.01),
    ];

    private FitState _state = FitState.Resume(checkpoint, problem, start);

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
        return Verdict();
    }

    private void RunStage(TimeSpan budget, Stopwatch clock)
    {
        var ((sharpness, part, iterations, mark), before, shown) = (Stages[_state.Stage], _state.Finished[^1], clock.Elapsed);
        using var stage = new FitStage(problem, before, sharpness, part, cancellation);
        var outset = stage.Measure(before, cancellation);
        if (outset.Fitted < mark)
        {
            _state = Next(_state, null);
            return;
        }
        int done = _state.History.Count(step => step.Stage == _state.Stage);
        // On resuming, the first iterate is the saved one again.
        foreach (var (coefficients, fitted, heldOut) in stage.Descend(_state.Coefficients, problem.Space.Allowances(before), outset.Fitted, cancellation)
            .Skip(Math.Min(done, 1)).Take(iterations + 1 - done))
        {
            _state = _state with { Coefficients = coefficients, History = [.. _state.History, new(_state.Stage, fitted, heldOut, stage.Noise)] };
            bool show = clock.Elapsed - shown > TimeSpan.FromSeconds(1.5);
            if (show)
            {
                _state.Save(checkpoint);
                shown = clock.Elapsed;
            }
            new WorkStatus("Refining", (_state.Stage + done++ / (iterations + 1.0)) / Stages.Length,
                Invariant($"stage {_state.Stage + 1}, misfit {100 * fitted:F3} %, held out {100 * heldOut:F3} %"),
                show ? new Refinement(start, RefinedMap.Of(problem, coefficients, start), _state.History, false, "Running.") : null).SendTo(progress);
            if (clock.Elapsed > budget) return;
        }
        double gain = 1 - _state.History[^1].HeldOutMisfit / outset.HeldOut;
        bool whole = _state.Stage > 0 && Stages[_state.Stage - 1].Part == 1;
        _state = whole && gain < -0.005
            ? _state with { Coefficients = before, Ending = "the misfit of the held-out data began to rise" }
            : Next(_state with { Finished = [.. _state.Finished, _state.Coefficients] },
                whole && gain < 0.02 && _state.History[^1].Misfit < 1.3 * stage.Noise ? "the misfit has come down to the noise" : null);

        static FitState Next(FitState state, string? ending) =>
            state with { Stage = state.Stage + 1, Ending = ending ?? (state.Stage == Stages.Length - 1 ? "no stage is left that could add to it" : null) };
    }

    /// <summary>Judges start and result on the held-out data of the whole record.</summary>
    private Refinement Verdict()
    {
        var (sharpness, result) = (Stages[0].Sharpness, _state.Coefficients);
        using FitStage first = new(problem, _state.Finished[0], sharpness, 1, cancellation), last = new(problem, result, sharpness, 1, cancellation);
        double after = last.Measure(result, cancellation).HeldOut;
        // The fit began with a smoothed copy of the start, and must beat the start itself too.
        double before = Math.Min(first.Measure(_state.Finished[0], cancellation).HeldOut, last.Measure(start, result, cancellation).HeldOut);
        double left = Math.Sqrt(Math.Max(after * after - last.Noise * last.Noise, 0) / Math.Max(before * before - last.Noise * last.Noise, 1e-12));
        // A fall in χ² of three standard deviations; and most of what noise does not explain must be gone, or the fit is stuck.
        bool finished = _state.Ending is not null, improved = (Math.Pow(before / after, 2) - 1) * last.HeldOutCount > 9 && left < 0.5;
        string outcome = Invariant($"The refinement stopped because {_state.Ending ?? "its time budget ran out"}. ")
            + Invariant($"The misfit of held-out data went from {100 * before:G3} % to {100 * after:G3} %")
            + (last.Noise > 0 ? Invariant($", of which noise explains {100 * last.Noise:G3} %.") : ".")
            + (improved ? "" : " That shows no clear improvement, so the speed that it started from is kept.");
        var speed = improved ? RefinedMap.WithErrorEstimate(problem, _state, start, last, left, cancellation) : start;
        new WorkStatus("Refining", 1).SendTo(progress);
        return new(start, speed, _state.History, finished, outcome) { Warnings = improved && finished ? [] : [outcome] };
    }
}
