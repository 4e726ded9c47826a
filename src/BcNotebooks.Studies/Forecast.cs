namespace BcNotebooks.Studies;

/// <summary>What a command will take. It adds up the costs that the plans of its steps state.</summary>
internal static class Forecast
{
    /// <summary>The start of a command, and a report.</summary>
    public static Cost Overhead { get; } = new(Environment.ProcessorCount, 2e8);

    /// <summary>From a survey to the speed, with its error estimate and its correction.</summary>
    /// <param name="controls">The controls of the survey.</param>
    /// <param name="record">The number of values in its record.</param>
    /// <param name="medium">A medium like the one that will be recovered, for the size of the trials.</param>
    /// <param name="run">The settings.</param>
    /// <param name="noisy">Whether the data have noise of their own.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Cost Inverting(
        Controls controls, double record, Medium medium, RunSettings run, bool noisy, CancellationToken cancellation)
    {
        noisy |= run.Get(Settings.Noise) > 0;
        var trial = TrialIn(medium, controls, cancellation);
        double samples = trial?.Times.Count ?? 8 * controls.Shifts, trialRecord = trial?.RecordSize ?? 0;
        var solve = InversionCost.OfOneSolve(controls.Shapes.Count, controls.Shifts, samples);

        // Each recovery solves twice: for its data, and for the uniform medium. The search for α may take a third solve.
        int rounds = run.Get(Settings.Correct), roundTrials = rounds > 0 ? rounds + 1 : 0;
        int recoveries = 1 + (noisy ? ErrorEstimate.NoisyDraws : 1) + roundTrials;
        var solves = solve.Repeated(2 * recoveries + 0.5);
        var simulations = trial?.Grid.Cost.Repeated(1 + roundTrials) ?? default;

        // Passes over the records. Noise needs copies of a record, and random numbers.
        double numbers = (noisy ? 40 : 4) * (record + (recoveries - 1) * trialRecord);
        var passes = new Cost(Cost.PerNumber * numbers, noisy ? 20 * (record + trialRecord) : 0);

        // The data's own system stays in memory beside that of a trial.
        return solves + new Cost(0, solve.Bytes) + simulations + passes;
    }

    /// <summary>
    /// From the records of a ring to the checked direct result. Its survey, its trial and its brief fit are about as
    /// large for any ring, so only the passes over the traces grow.
    /// </summary>
    public static Cost InvertingRing(Ring ring, int samples)
    {
        double values = (double)ring.Elements * ring.Elements * samples;
        return new(CoreSeconds: 3 + 2 * Cost.PerProduct * values * samples + 20 * Cost.PerNumber * values, Bytes: 12 * values);
    }

    public static string Duration(double seconds) => seconds switch
    {
        < 20 => Invariant($"{Math.Ceiling(seconds)} s"),
        < 120 => Invariant($"{5 * Math.Round(seconds / 5)} s"),
        _ => Invariant($"{seconds / 60:F0} minutes"),
    };

    public static string InWords(Cost cost) => Invariant($"about {Duration(cost.Seconds)} and {cost.Bytes / 1e9:0.0} GB");

    /// <summary>Null if the trial is beyond the limits. It then takes nothing, and the error estimate says why.</summary>
    private static Simulation? TrialIn(Medium medium, Controls controls, CancellationToken cancellation)
    {
        try
        {
            return Trial.Plan(medium, controls, cancellation);
        }
        catch (InputException)
        {
            return null;
        }
    }
}
