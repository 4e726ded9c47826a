namespace BcNotebooks;

/// <summary>A step beyond the paper: the direct method, repeated on its own result.</summary>
public static class Correcting
{
    /// <summary>A generous bound, which only catches typing errors.</summary>
    internal const int MostRounds = 100;

    /// <summary>
    /// Surveys the recovered medium, runs the same steps on that survey, and takes the error that they make there off
    /// the result. Each round takes about as long as simulating a survey and inverting it. It stops by itself when a
    /// round no longer helps.
    /// </summary>
    /// <param name="direct">The direct result.</param>
    /// <param name="rounds">The most rounds to make. The first gains most, and three are typical.</param>
    /// <param name="progress">Receives the part that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <example><code>var corrected = result.Correct(rounds: 3).Speed;</code></example>
    /// <seealso href="docs/method.md#the-repeated-correction">The repeated correction</seealso>
    public static Correction Correct(this Reconstruction direct, int rounds = 3, IProgress<WorkStatus>? progress = null,
        CancellationToken cancellation = default)
    {
        Check.Between(rounds, 1, MostRounds, "The number of rounds");
        Check.That(!direct.Solution.Procedure.HasOwnNumbers,
            $"The correction repeats the solve on other data, which it cannot do with coefficients that were " +
            $"given as numbers. Give your solver as a Regulariser.");
        if (direct.FindingsOfSteps.HasFault) return Uncorrected(direct, [], "the data have a fault");
        if (direct.SecondOpinionOf(cancellation) is { Agrees: false })
            return Uncorrected(direct, [], "it disagrees with the recorded traces");

        new WorkStatus("Correcting", 0).SendTo(progress);
        try
        {
            return MakeRounds(direct, rounds, progress, cancellation);
        }
        catch (InputException refusal)
        {
            return Uncorrected(direct, [], $"the method could not be tried on it. {refusal.Message.TrimEnd('.')}");
        }
        finally
        {
            new WorkStatus("Correcting", 1).SendTo(progress);
        }
    }

    private static Correction MakeRounds(
        Reconstruction direct, int rounds, IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        var method = new RepeatedCorrection(direct.Solution, direct.Images.Smoothing!, cancellation);
        var rules = new StoppingRules(method, direct.Speed);
        var best = method.First;
        List<double> mismatches = [best.Mismatch];
        for (int kept = 0; kept < rounds; kept++)
        {
            if (rules.ReasonNotToTry(best) is { } notToTry) return Finish(kept, notToTry);
            new WorkStatus("Correcting", (kept + 1.0) / (rounds + 1), Invariant($"round {kept + 1}")).SendTo(progress);
            var next = method.Next(best);
            mismatches.Add(next.Mismatch);
            if (rules.ReasonNotToKeep(next, best) is { } notToKeep) return Finish(kept, notToKeep);
            best = next;
        }
        return Finish(rounds, reason: null);

        Correction Finish(int kept, string? reason)
        {
            if (kept == 0) return Uncorrected(direct, mismatches, reason!);
            var speed = CorrectedMap.Of(method, best, direct.Speed, direct.FindingsOfSteps.HiddenError);

            // A corrected speed is made from the same survey, so its distance from the second opinion counts too.
            var checkedSpeed = direct.SecondOpinionOf(cancellation) is { } opinion
                ? speed.WithErrorEstimate(token => opinion.Widened(speed.EstimateError(token)!, speed))
                : speed;
            string outcome = Invariant($"{kept} round{(kept == 1 ? "" : "s")} of the correction took the mismatch ")
                + Invariant($"from {100 * mismatches[0]:0.0#} % to {100 * best.Mismatch:0.0#} %.")
                + (reason is null ? "" : $" It stopped there, because {reason}.");
            return new(direct, checkedSpeed, kept, mismatches, Finding.Note(outcome));
        }
    }

    private static Correction Uncorrected(Reconstruction direct, IEnumerable<double> mismatches, string reason)
    {
        var outcome = Finding.Caution($"The direct result was not corrected, because {reason}.");
        return new(direct, direct.Speed, rounds: 0, mismatches, outcome);
    }
}
