namespace BcNotebooks;

/// <summary>Chooses between the start and the result of a fit, by the held-out data of the whole record.</summary>
internal static class Verdict
{
    /// <summary>A fit that leaves more than this part of the misfit, beyond the noise, is stuck.</summary>
    private const double Stuck = 0.5;

    /// <summary>Even so it beats a constant speed. But if it leaves more than this, the user is warned.</summary>
    private const double PoorFit = 0.7;

    /// <summary>The same in a ring, where a sound fit leaves under a tenth.</summary>
    private const double PoorFitInRing = 0.3;

    public static Refinement Of(Outset outset, FitState state, CancellationToken cancellation)
    {
        var (problem, start, initial, result) = (outset.Problem, outset.Given, state.Finished[0], state.Coefficients);
        var judging = StagePlan.ForJudging with { Unexplained = state.History.LastOrDefault()?.Misfit ?? 1 };
        using var first = new FitStage(problem, initial, judging, cancellation);
        using var last = new FitStage(problem, result, judging, cancellation);

        // The fit began with a smoothed copy of the start, and must beat the start itself too.
        double after = last.Measure(result, cancellation).HeldOut;
        double before = Math.Min(first.Measure(initial, cancellation).HeldOut, last.Measure(start, result, cancellation).HeldOut);

        double unexplained = last.BeyondNoise(after), left = unexplained / Math.Max(last.BeyondNoise(before), 1e-6);

        // The fit of a ring fills the hole at the centre of a direct result. So it is kept unless it is clearly worse.
        bool isInRing = problem.Experiment.Bath is not null;
        bool isImproved = isInRing
            ? !last.IsClearFall(after, before)
            : last.IsClearFall(before, after) && (left < Stuck || outset.IsConstant || !problem.OpensGradually);
        bool isFinished = state.Stage is null;

        string outcome = outset.Sentence
            + $"The refinement stopped because {(isFinished ? "no further stage would add to it" : "its time budget ran out")}. "
            + Invariant($"The misfit of held-out data went from {100 * before:G3} % to {100 * after:G3} %")
            + (last.Noise > 0 ? Invariant($", of which noise explains {100 * last.Noise:G3} %.") : ".")
            + (isImproved ? "" : " That shows no clear improvement, so the speed that it was given is kept.");
        List<string> warnings = [.. outset.Warnings];
        if (!(isImproved && isFinished)) warnings.Add(outcome);
        else if (!isInRing && left > PoorFit) warnings.Add(Poor(left, "Check the reference, the top and the wavelet"));
        else if (isInRing && unexplained > PoorFitInRing)
            warnings.Add(Poor(unexplained, "The fit may have skipped a cycle. If not, check the water scan"));

        // Noise hides misfit that is left: the nearer the start was to the noise, the more of its error has stayed.
        double doubt = double.MaxNumber(left, 0.5 * after / before);
        var speed = isImproved
            ? RefinedMap.WithErrorEstimate(outset, state, last, doubt, unexplained, cancellation)
            : start;
        return new(outset.Placed(start), outset.Placed(speed), state.History, isFinished, outcome) { Warnings = warnings };
    }

    private static string Poor(double unexplained, string advice) =>
        Invariant($"The refined speed leaves {100 * unexplained:F0} % of the echoes unexplained, beyond their noise. ")
        + $"It may be wrong anywhere. {advice}, and look for absorption.";
}
