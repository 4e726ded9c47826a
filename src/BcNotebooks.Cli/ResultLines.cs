using static System.FormattableString;

namespace BcNotebooks.Cli;

/// <summary>The lines in which a command tells what its steps have given. A step that was not run has none.</summary>
internal static class ResultLines
{
    /// <summary>What was read, if the medium came from a file.</summary>
    public static IEnumerable<string> Of(Medium? medium) => medium is GriddedModel model ? [$"Read {model}."] : [];

    /// <summary>The records, and what their conversion has found. Its warnings are printed with the others.</summary>
    public static IEnumerable<string> Of(ConvertedShots? converted) =>
        converted is null ? [] : [$"{converted.Records}.", .. converted.Findings.Except(converted.Warnings)];

    public static IEnumerable<string> Of(Reconstruction direct, Score? score, ConvertedShots? converted)
    {
        double[] speeds = [.. direct.Speed.Speed.Values.Enumerate().Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
        yield return Invariant(
            $"Recovered a speed from {speeds.Min():G4} to {speeds.Max():G4}, with alpha = {direct.Solution.Alpha:G2}.");
        if (direct.FinishedOpinion is { Agrees: true } opinion) yield return opinion.Finding.Sentence;

        double noise = 100 * (converted?.NoiseLevel ?? direct.Preparation.MeasuredNoise.Level);
        double error = 100 * direct.Speed.MedianErrorEstimate;
        yield return Invariant($"From the data alone: noise {noise:0.##} %, ")
            + (error < 100 ? Invariant($"error typically within {error:0.#} %.") : "and the error cannot be told.");
        if (score is not null) yield return $"Error: {score}.";
    }

    public static IEnumerable<string> Of(Correction? correction, Score? score) =>
        correction is { Rounds: > 0 } ? [correction.Outcome, .. Errors("Corrected", correction.Speed, score)] : [];

    public static IEnumerable<string> Of(Refinement? refinement, Score? score)
    {
        if (refinement is null) yield break;
        if (!refinement.IsFinished) yield return "Run the same command again to go on with the refinement.";
        if (!refinement.IsImproved) yield break;
        if (refinement.IsFinished) yield return refinement.Outcome;
        foreach (string line in Errors("Refined", refinement.Speed, score)) yield return line;
    }

    /// <summary>The estimated error of an improved speed, and its true error if a score knows the truth.</summary>
    private static IEnumerable<string> Errors(string name, SpeedMap speed, Score? score)
    {
        double error = 100 * speed.MedianErrorEstimate;
        yield return $"{name}, from the data alone: "
            + (error < 100 ? Invariant($"error typically within {error:0.##} %.") : "the error cannot be told.");
        if (score is not null) yield return $"{name} error: {score.Of(speed)}.";
    }
}
