namespace BcNotebooks;

/// <summary>Chooses between the start and the result of a fit, by the held-out data of the whole record.</summary>
internal static class Verdict
{
    public static Refinement Of(FitProblem problem, FitState state, SpeedMap start, CancellationToken cancellation)
    {
        double[] initial = state.Finished[0], result = state.Coefficients;
        using var first = new FitStage(problem, initial, Fit.Stages[0].Sharpness, 1, cancellation);
        using var last = new FitStage(problem, result, Fit.Stages[0].Sharpness, 1, cancellation);
        double after = last.Measure(result, cancellation).HeldOut, noise = last.Noise;
        // The fit began with a smoothed copy of the start, and must beat the start itself too.
        double before = Math.Min(first.Measure(initial, cancellation).HeldOut, last.Measure(start, result, cancellation).HeldOut);

        // χ² must fall by three standard deviations; and most of what noise does not explain must go, or the fit is stuck.
        double fall = (Math.Pow(before / after, 2) - 1) * last.HeldOutCount;
        double unexplained = Math.Sqrt(Math.Max(after * after - noise * noise, 0));
        double left = unexplained / Math.Sqrt(Math.Max(before * before - noise * noise, 1e-12));
        bool improved = fall > 9 && left < 0.5, finished = state.Ending is not null;

        string outcome = $"The refinement stopped because {state.Ending ?? "its time budget ran out"}. "
            + Invariant($"The misfit of held-out data went from {100 * before:G3} % to {100 * after:G3} %")
            + (noise > 0 ? Invariant($", of which noise explains {100 * noise:G3} %.") : ".")
            + (improved ? "" : " That shows no clear improvement, so the speed that it started from is kept.");
        // Noise hides misfit that is left: the nearer the start was to the noise, the more of its error has stayed.
        double doubt = Math.Max(left, 0.5 * after / before);
        var speed = improved ? RefinedMap.WithErrorEstimate(problem, state, start, last, doubt, unexplained, cancellation)
            : start;
        return new(start, speed, state.History, finished, outcome) { Warnings = improved && finished ? [] : [outcome] };
    }
}
