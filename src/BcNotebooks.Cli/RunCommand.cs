using System.CommandLine;
using System.Text.Json.Nodes;
using BcNotebooks.Studies;
using BcNotebooks.Views;
using static System.FormattableString;

namespace BcNotebooks.Cli;

/// <summary>bcm run and bcm invert: a study of one run, which ends in a result folder and a few lines about it.</summary>
internal static class RunCommand
{
    public static Command Run(Terminal terminal) => Create(terminal, "run", Settings.Medium, InputKind.Simulated,
        "Simulates a survey of a medium, recovers the speed from it and compares the two.");

    public static Command Invert(Terminal terminal) => Create(terminal, "invert", Settings.Survey, InputKind.Given,
        "Recovers the speed from a survey, from shot records with --top, or from the records of a ring.");

    /// <summary>What was read, if the medium came from a file.</summary>
    public static string[] Lines(Medium? medium) => medium is GriddedModel model ? [$"Read {model}."] : [];

    private static Command Create(Terminal terminal, string name, Setting input, InputKind kinds, string description)
    {
        var settings = new SettingOptions(kinds, Step.Speed);
        var (argument, json) = (SettingOptions.ArgumentFor(input), Options.Json());
        var output = Options.Text("--out", "DIR", $"The result folder. Default: {Options.DefaultPlace(input.Placeholder)}.");
        var budget = Options.Number("--budget", "SECONDS",
            "Ends --refine early; the same command then goes on from there. Default: 300.");
        return Options.Command(name, description, argument, [output, .. settings.All, budget, json], parsed =>
        {
            double? seconds = parsed.GetValue(budget);
            Check.That(seconds is null or (> 0 and < 1e9),
                $"The time budget must be a positive number of seconds, but is {seconds}.");
            Produce(terminal, settings.Read(parsed, input, parsed.GetRequiredValue(argument)), parsed.GetValue(output),
                seconds is null ? null : TimeSpan.FromSeconds(seconds.Value), parsed.GetValue(json));
        });
    }

    private static void Produce(Terminal terminal, RunSettings run, string? folder, TimeSpan? budget, bool json)
    {
        var (pipeline, cancellation) = (new Pipeline(), terminal.Cancellation);
        var input = pipeline.InputOf(run);
        folder ??= Options.DefaultPlace(input.Name);
        ResultFolder.CheckWritable(folder);
        string checkpoint = Path.Combine(folder, "refinement.checkpoint");
        var forecasting = new Forecasting(terminal, run, budget);
        bool simulates = InputKind.Simulated.HasFlag(run.Kind);
        if (simulates) forecasting.BeforeSimulating(input, inverts: true);
        var (summary, lines) = terminal.Watch(progress =>
            pipeline.TracesAlone(run, progress, cancellation) is { } shots ? FitTraces(shots, progress) : AllSteps(progress));
        string report = Path.GetFullPath(Path.Combine(folder, ResultFolder.ReportName));
        terminal.Finish(summary, json, [.. Lines(input.Truth), .. lines, $"Report: {report}"]);

        (JsonObject, string[]) FitTraces(ShotsInput shots, IProgress<WorkStatus> progress)
        {
            var refinement = shots.Refine(run, budget, checkpoint, progress, cancellation);
            var score = input.Compare(refinement.Speed);
            var facts = Summary.Merged(input.Facts(), run.Facts(Step.Speed));
            var summary = ResultFolder.Write(folder, refinement, score, input.Name, facts);
            if (refinement.IsFinished) File.Delete(checkpoint);
            string none = refinement.Speed.Ring is null
                ? "There are too few sources for a direct result."
                : "There is no direct result.";
            return (summary, [none, .. Lines(refinement, score)]);
        }

        (JsonObject, string[]) AllSteps(IProgress<WorkStatus> progress)
        {
            var solution = pipeline.Solve(run, progress, cancellation, inverting: progress,
                simulates ? null : survey => forecasting.BeforeInverting(survey, progress));
            var direct = Pipeline.Finish(run, solution, cancellation);
            progress.Report(new("Inverting", 1));
            var score = input.Compare(direct.Speed);
            var steps = ReconstructionReport.DrawSteps(direct, score);
            direct.EstimateError(progress, cancellation);
            var correction = Pipeline.Correct(run, direct, progress, cancellation);
            var refinement = Pipeline.Refine(run, direct, correction, budget, checkpoint, progress, cancellation,
                problem => forecasting.BeforeRefining(problem, progress));
            progress.Report(new("Writing the report", 0));
            var converted = (input as ShotsInput)?.Converted;
            var facts = Summary.Merged(input.Facts(), run.Facts(Step.Speed));
            var summary = ResultFolder.Write(folder, direct, score, input.Name, facts, cancellation,
                correction: correction, refinement: refinement, converted: converted, steps: steps);
            if (refinement is { IsFinished: true }) File.Delete(checkpoint);
            return (summary,
            [
                .. Lines(converted), .. Lines(direct, score, converted),
                .. Lines(correction, score), .. Lines(refinement, score),
            ]);
        }
    }

    private static IEnumerable<string> Lines(ConvertedShots? converted) =>
        converted is null ? [] : [$"{converted.Records}.", .. converted.Findings.Except(converted.Warnings)];

    private static IEnumerable<string> Lines(Reconstruction result, Score? score, ConvertedShots? converted)
    {
        double[] speeds = [.. result.Speed.Speed.Values.Enumerate().Where(double.IsFinite).DefaultIfEmpty(double.NaN)];
        double alpha = result.Solution.Alpha, noise = 100 * (converted?.NoiseLevel ?? result.Preparation.MeasuredNoise.Level);
        double error = 100 * result.Speed.MedianErrorEstimate;
        yield return Invariant($"Recovered a speed from {speeds.Min():G4} to {speeds.Max():G4}, with alpha = {alpha:G2}.");
        if (result.FinishedOpinion is { Agrees: true } opinion) yield return opinion.Finding.Sentence;
        yield return Invariant($"From the data alone: noise {noise:0.##} %, ")
            + (error < 100 ? Invariant($"error typically within {error:0.#} %.") : "and the error cannot be told.");
        if (score is not null) yield return $"Error: {score}.";
    }

    private static IEnumerable<string> Lines(Correction? correction, Score? truth) =>
        correction is { Rounds: > 0 } ? [correction.Outcome, .. Errors("Corrected", correction.Speed, truth)] : [];

    private static IEnumerable<string> Lines(Refinement? refinement, Score? truth)
    {
        if (refinement is { IsFinished: false }) yield return "Run the same command again to go on with the refinement.";
        if (refinement is not { IsImproved: true }) yield break;
        if (refinement.IsFinished) yield return refinement.Outcome;
        foreach (string line in Errors("Refined", refinement.Speed, truth)) yield return line;
    }

    private static IEnumerable<string> Errors(string name, SpeedMap speed, Score? truth)
    {
        double error = 100 * speed.MedianErrorEstimate;
        yield return $"{name}, from the data alone: "
            + (error < 100 ? Invariant($"error typically within {error:0.##} %.") : "the error cannot be told.");
        if (truth is not null) yield return $"{name} error: {truth.Of(speed)}.";
    }
}
