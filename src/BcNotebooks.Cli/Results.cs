using System.Text.Json.Nodes;
using BcNotebooks.Views;
using static System.FormattableString;

namespace BcNotebooks.Cli;

/// <summary>What run and invert share: from a survey to a result folder, and a few lines about it.</summary>
internal static class Results
{
    public static string DefaultPlace(string source) => Path.Combine("results", Path.GetFileNameWithoutExtension(source));

    public static void Produce(Terminal terminal, string folder, string title, RunSettings settings, Medium? truth, bool json,
        Func<IProgress<WorkStatus>, (Survey Survey, JsonObject Facts)> acquire)
    {
        ResultFolder.CheckWritable(folder);
        string checkpoint = Path.Combine(folder, "refinement.checkpoint");
        var cancellation = terminal.Cancellation;
        var (result, score, refinement, summary) = terminal.Watch(progress =>
        {
            var (survey, facts) = acquire(progress);
            var result = settings.Invert(survey, progress, cancellation);
            var score = truth is null ? null : result.CompareWith(truth);
            EstimateError(result, progress, cancellation);
            TimeSpan? budget = settings.Budget is { } seconds ? TimeSpan.FromSeconds(seconds) : null;
            var refinement = settings.Refine ? result.Refine(budget, checkpoint, progress, cancellation) : null;
            progress.Report(new("Writing the report", 0));
            var summary = ResultFolder.Write(folder, result, score, title, facts, cancellation, refinement: refinement);
            return (result, score, refinement, summary);
        });
        if (refinement is { IsFinished: true }) File.Delete(checkpoint);
        string report = Path.GetFullPath(Path.Combine(folder, ResultFolder.ReportName));
        terminal.Finish(summary, json,
            [.. MediumOptions.Lines(truth), .. Lines(result, score), .. Lines(refinement, truth), $"Report: {report}"]);
    }

    /// <summary>The report would work the estimate out anyway, but with no bar and no way to cancel.</summary>
    private static void EstimateError(Reconstruction result, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        progress.Report(new("Estimating the error", 0));
        result.Speed.EstimateError(cancellation);
        progress.Report(new("Estimating the error", 1));
    }

    private static IEnumerable<string> Lines(Reconstruction result, Score? score)
    {
        double[] speeds = [.. result.Speed.Speed.Values.Enumerate().Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
        double alpha = result.Solution.Alpha, noise = 100 * result.Survey.NoiseLevel;
        double error = 100 * result.Speed.MedianErrorEstimate;
        yield return Invariant($"Recovered a speed from {speeds.Min():G4} to {speeds.Max():G4}, with alpha = {alpha:G2}.");
        yield return Invariant($"From the data alone: noise {noise:0.##} %, error typically within {error:0.#} %.");
        if (score is not null) yield return $"Error: {score}.";
    }

    private static IEnumerable<string> Lines(Refinement? refinement, Medium? truth)
    {
        if (refinement is { IsFinished: false }) yield return "Run the same command again to go on with the refinement.";
        if (refinement is not { IsImproved: true }) yield break;
        if (refinement.IsFinished) yield return refinement.Outcome;
        double error = 100 * refinement.Speed.MedianErrorEstimate;
        yield return Invariant($"Refined, from the data alone: error typically within {error:0.##} %.");
        if (truth is not null) yield return $"Refined error: {refinement.Speed.CompareWith(truth)}.";
    }
}
