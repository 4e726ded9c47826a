namespace BcNotebooks.Studies;

/// <summary>
/// The time and memory that a command will take. It adds up the costs that the plans of its steps state. The counts
/// here are rough; the benchmark prints each forecast beside what was measured.
/// </summary>
internal static class Forecast
{
    /// <summary>The start of a command and its report: one second on any number of cores, and 0.2 GB.</summary>
    public static Cost Overhead { get; } = new(CoreSeconds: Environment.ProcessorCount, Bytes: 2e8);

    /// <summary>The cost from a survey to the speed, with its error estimate and its correction.</summary>
    /// <param name="controls">The controls of the survey.</param>
    /// <param name="record">The number of values in its record.</param>
    /// <param name="medium">A medium like the one that will be recovered, for the size of the trials.</param>
    /// <param name="run">The settings.</param>
    /// <param name="noisy">Whether the data have noise of their own.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Cost Inverting(
        Controls controls, double record, Medium medium, RunSettings run, bool noisy, CancellationToken cancellation)
    {
        const int SamplesPerShift = 8; // A guess, for when there is no trial to tell.
        noisy |= run.Get(Settings.Noise) > 0;
        var trial = TrialIn(medium, controls, cancellation);
        double samples = trial?.Times.Count ?? SamplesPerShift * controls.Shifts;
        double trialRecord = trial?.RecordSize ?? 0;
        var solve = InversionCost.OfOneSolve(controls.Shapes.Count, controls.Shifts, samples);

        // Each recovery solves for its data and for the uniform medium. The search for α may take one more solve.
        int rounds = run.Get(Settings.Correct);
        int correctionTrials = rounds > 0 ? rounds + 1 : 0;
        int recoveries = 1 + (noisy ? ErrorEstimate.NoisyDraws : 1) + correctionTrials;
        var solves = solve.Repeated(2 * recoveries + 0.5);
        var simulations = trial?.Grid.Cost.Repeated(1 + correctionTrials) ?? default;

        // Noise needs copies of a record, and random numbers.
        const int PassesWithoutNoise = 4, PassesWithNoise = 40, BytesPerNoisyValue = 20;
        double values = record + (recoveries - 1) * trialRecord;
        double numbers = (noisy ? PassesWithNoise : PassesWithoutNoise) * values;
        var passes = new Cost(Cost.PerNumber * numbers, noisy ? BytesPerNoisyValue * (record + trialRecord) : 0);

        // The data's own system stays in memory beside that of a trial.
        return solves + new Cost(0, solve.Bytes) + simulations + passes;
    }

    /// <summary>
    /// The cost from the records of a ring to the checked direct result. Its survey, its trial and its brief fit are
    /// about as large for any ring, so only the work on the traces grows.
    /// </summary>
    public static Cost InvertingRing(Ring ring, int samples)
    {
        const double FixedSeconds = 3, Passes = 20, BytesPerValue = 12;
        double values = (double)ring.Elements * ring.Elements * samples;
        double seconds = FixedSeconds + 2 * Cost.PerProduct * values * samples + Passes * Cost.PerNumber * values;
        return new(seconds, BytesPerValue * values);
    }

    /// <summary>A time in words, rounded more coarsely the longer it is.</summary>
    public static string Duration(double seconds) => seconds switch
    {
        < 20 => Invariant($"{Math.Ceiling(seconds)} s"),
        < 120 => Invariant($"{5 * Math.Round(seconds / 5)} s"),
        _ => Invariant($"{seconds / 60:F0} minutes"),
    };

    public static string InWords(Cost cost) =>
        Invariant($"about {Duration(cost.Seconds)} and {cost.Bytes / 1e9:0.0} GB");

    /// <summary>The plan of a trial. Null if it is beyond the limits, for then it is left out.</summary>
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
