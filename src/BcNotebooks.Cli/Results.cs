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
        var (result, score, refinement, summary) = terminal.Watch(progress =>
        {
            var (survey, facts) = acquire(progress);
            var result = settings.Invert(survey, progress, terminal.Cancellation);
            var score = truth is null ? null : result.CompareWith(truth);
            progress.Report(new("Estimating the error", 0));
            result.Speed.EstimateError(terminal.Cancellation);
            progress.Report(new("Estimating the error", 1));
            var budget = settings.Budget is { } seconds ? TimeSpan.FromSeconds(seconds) : (TimeSpan?)null;
            var refinement = settings.Refine ? result.Refine(budget, checkpoint, progress, terminal.Cancellation) : null;
            progress.Report(new("Writing the report", 0));
            return (result, score, refinement, ResultFolder.Write(folder, result, score, title, facts, terminal.Cancellation, refinement: refinement));
        });
        if (refinement is { IsFinished: true }) File.Delete(checkpoint);
        double[] speeds = [.. result.Speed.Speed.Values.Enumerate().Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
        terminal.Finish(summary, json,
        [
            .. MediumOptions.Lines(truth),
            Invariant($"Recovered a speed from {speeds.Min():G4} to {speeds.Max():G4}, with alpha = {result.Solution.Alpha:G2}."),
            Invariant($"From the data alone: noise {100 * result.Survey.NoiseLevel:0.##} %, error typically within {100 * result.Speed.MedianErrorEstimate:0.#} %."),
            .. score is null ? [] : new[] { $"Error: {score}." },
            .. Lines(refinement, truth),
            $"Report: {Path.GetFullPath(Path.Combine(folder, ResultFolder.ReportName))}",
        ]);
    }

    private static IEnumerable<string> Lines(Refinement? refinement, Medium? truth)
    {
        if (refinement is { IsFinished: false }) yield return "Run the same command again to go on with the refinement.";
        if (refinement is not { IsImproved: true }) yield break;
        if (refinement.IsFinished) yield return refinement.Outcome;
        yield return Invariant($"Refined, from the data alone: error typically within {100 * refinement.Speed.MedianErrorEstimate:0.##} %.");
        if (truth is not null) yield return $"Refined error: {refinement.Speed.CompareWith(truth)}.";
    }
}
