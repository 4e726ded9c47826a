namespace BcNotebooks;

/// <summary>Chooses between the given speed and the result of a fit, by their misfits on the held-out data.</summary>
internal static class HoldoutValidation
{
    /// <summary>A fit that leaves more than this part of the misfit, beyond the noise, is stuck.</summary>
    private const double Stuck = 0.5;

    /// <summary>A stuck fit still beats a constant speed. If it leaves more than this, the user is warned.</summary>
    private const double PoorFit = 0.7;

    /// <summary>In a ring the warning comes at this part of the echoes. A sound fit leaves under a tenth.</summary>
    private const double PoorFitInRing = 0.3;

    /// <summary>Keeps a ratio finite if noise explains all the misfit of the start.</summary>
    private const double LeastMisfit = 1e-6;

    public static Refinement Conclude(FitSetup setup, FitState state, CancellationToken cancellation)
    {
        var problem = setup.Problem;
        double[] initial = state.Finished[0], result = state.Coefficients;
        var judging = StagePlan.ForJudging with { Unexplained = state.History.LastOrDefault()?.Misfit ?? 1 };
        using var first = new FitStage(problem, initial, judging, cancellation);
        using var last = new FitStage(problem, result, judging, cancellation);

        // The starting model is a smoothed copy of the given map, and the fit must beat both.
        double after = last.Measure(result).HeldOut;
        double before = Math.Min(first.Measure(initial).HeldOut, last.Measure(setup.GivenBelowLine, result).HeldOut);
        double unexplained = last.BeyondNoise(after);
        double partLeft = unexplained / Math.Max(last.BeyondNoise(before), LeastMisfit);

        // The fit of a ring fills the hole at the centre of a direct result. So it is kept unless it is clearly worse.
        bool isInRing = problem.Experiment.Bath is not null;
        bool mayBeStuck = setup.StartsFromConstant || !problem.UsesWindows;
        bool isImproved = isInRing
            ? !last.IsSignificantFall(after, before)
            : last.IsSignificantFall(before, after) && (partLeft < Stuck || mayBeStuck);
        bool isFinished = state.Stage is null;

        string reason = isFinished ? "no further stage would add to it" : "its time budget ran out";
        string outcome = $"{setup.Explanation}The refinement stopped because {reason}. "
            + Invariant($"The misfit of held-out data went from {100 * before:G3} % to {100 * after:G3} %")
            + (last.Noise > 0 ? Invariant($", of which noise explains {100 * last.Noise:G3} %.") : ".")
            + (isImproved ? "" : " That shows no clear improvement, so the speed that it was given is kept.");
        List<string> warnings = [.. setup.Warnings];
        if (!isImproved || !isFinished)
            warnings.Add(outcome);
        else if (!isInRing && partLeft > PoorFit)
            warnings.Add(PoorFitWarning(partLeft, "Check the reference, the top and the wavelet"));
        else if (isInRing && unexplained > PoorFitInRing)
            warnings.Add(PoorFitWarning(unexplained, "The fit may have skipped a cycle. If not, check the water scan"));

        // Noise hides misfit that is left: the nearer the start was to the noise, the more of its error has stayed.
        double leftOrHidden = double.MaxNumber(partLeft, after / before / 2);
        var speed = isImproved ? RefinedSpeed() : setup.Given;
        return new(setup.Given, speed, state.History, isFinished, outcome) { Warnings = warnings };

        SpeedMap RefinedSpeed()
        {
            var map = RefinedMap.Of(setup, result);
            var errors = RefinedErrorEstimate.Of(map.Speed, setup, state, last, leftOrHidden, unexplained);
            return map.WithErrorEstimate(_ => errors).LoweredBy(setup.LineDepth);
        }
    }

    private static string PoorFitWarning(double part, string advice) =>
        Invariant($"The refined speed leaves {100 * part:F0} % of the echoes unexplained, beyond their noise. ")
        + $"It may be wrong anywhere. {advice}, and look for absorption.";
}
