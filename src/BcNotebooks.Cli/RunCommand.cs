using System.CommandLine;
using System.Text.Json.Nodes;
using BcNotebooks.Studies;
using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>bcm run and bcm invert: a study of one run, which ends in a result folder and a few lines.</summary>
internal sealed class RunCommand
{
    /// <summary>This generous bound, of about thirty years, keeps a budget within the range of a TimeSpan.</summary>
    private const double MostBudgetSeconds = 1e9;

    private readonly Terminal _terminal;
    private readonly RunSettings _run;
    private readonly TimeSpan? _budget;
    private readonly Pipeline _pipeline = new();
    private readonly Input _input;
    private readonly string _folder;
    private readonly Forecasting _forecasting;

    private RunCommand(Terminal terminal, RunSettings run, string? folder, TimeSpan? budget)
    {
        _terminal = terminal;
        _run = run;
        _budget = budget;
        _input = _pipeline.InputOf(run);
        _folder = folder ?? Options.DefaultPlace(_input.Name);
        _forecasting = new(terminal, run, budget);
    }

    private CancellationToken Cancellation => _terminal.Cancellation;

    private bool Simulates => InputKind.Simulated.HasFlag(_run.Kind);

    /// <summary>An unfinished refinement is kept in this file, so that the same command can go on with it.</summary>
    private string Checkpoint => Path.Combine(_folder, "refinement.checkpoint");

    public static Command Run(Terminal terminal) => Create(terminal, "run", Settings.Medium, InputKind.Simulated,
        "Simulates a survey of a medium, recovers the speed from it and compares the two.");

    public static Command Invert(Terminal terminal) => Create(terminal, "invert", Settings.Survey, InputKind.Given,
        "Recovers the speed from a survey, from shot records with --top, or from the records of a ring.");

    private static Command Create(Terminal terminal, string name, Setting input, InputKind kinds, string description)
    {
        var argument = SettingOptions.ArgumentFor(input);
        var output = Options.Text("--out", "DIR",
            $"The result folder. Default: {Options.DefaultPlace(input.Placeholder)}.");
        var settings = new SettingOptions(kinds, Step.Speed);
        var budget = Options.Number("--budget", "SECONDS",
            "Ends --refine early; the same command then goes on from there. Default: 300.");
        var json = Options.Json();
        return Options.Command(name, description, argument, [output, .. settings.All, budget, json], parsed =>
        {
            var time = BudgetOf(parsed.GetValue(budget));
            var run = settings.Read(parsed, input, parsed.GetRequiredValue(argument));
            new RunCommand(terminal, run, parsed.GetValue(output), time).Execute(parsed.GetValue(json));
        });
    }

    private static TimeSpan? BudgetOf(double? seconds)
    {
        if (seconds is null) return null;
        Check.That(seconds is > 0 and < MostBudgetSeconds,
            $"The time budget must be a positive number of seconds, but is {seconds}.");
        return TimeSpan.FromSeconds(seconds.Value);
    }

    private void Execute(bool json)
    {
        ResultFolder.CheckWritable(_folder);
        if (Simulates) _forecasting.BeforeSimulating(_input, inverts: true);
        var (summary, lines) = _terminal.WithProgress(progress =>
            _pipeline.TracesAlone(_run, progress, Cancellation) is { } shots
                ? FitTraces(shots, progress)
                : RunAllSteps(progress));
        string report = Path.GetFullPath(Path.Combine(_folder, ResultFolder.ReportName));
        _terminal.Finish(summary, json, [.. ResultLines.Of(_input.Truth), .. lines, $"Report: {report}"]);
    }

    /// <summary>The direct result, and then its correction and its refinement if they were asked for.</summary>
    private (JsonObject Summary, string[] Lines) RunAllSteps(IProgress<WorkStatus> progress)
    {
        Action<Survey>? onSurvey = Simulates ? null : survey => _forecasting.BeforeInverting(survey, progress);
        var solution = _pipeline.Solve(_run, progress, Cancellation, inverting: progress, onSurvey);
        var direct = Pipeline.Finish(_run, solution, Cancellation);
        progress.Report(new("Inverting", 1));
        var score = _input.Compare(direct.Speed);

        // The figures of the steps are drawn in the background, while the work goes on.
        var steps = ReconstructionReport.DrawSteps(direct, score);
        direct.EstimateError(progress, Cancellation);
        var correction = Pipeline.Correct(_run, direct, progress, Cancellation);
        var refinement = Pipeline.Refine(_run, direct, correction, _budget, Checkpoint, progress, Cancellation,
            problem => _forecasting.BeforeRefining(problem, progress));

        progress.Report(new("Writing the report", 0));
        var converted = (_input as ShotsInput)?.Converted;
        var summary = ResultFolder.Write(_folder, direct, score, _input.Name, Facts(), Cancellation,
            correction: correction, refinement: refinement, converted: converted, steps: steps);
        if (refinement is { IsFinished: true }) File.Delete(Checkpoint);
        return (summary,
        [
            .. ResultLines.Of(converted), .. ResultLines.Of(direct, score, converted),
            .. ResultLines.Of(correction, score), .. ResultLines.Of(refinement, score),
        ]);
    }

    /// <summary>The refinement alone, for records that allow no direct result.</summary>
    private (JsonObject Summary, string[] Lines) FitTraces(ShotsInput shots, IProgress<WorkStatus> progress)
    {
        var refinement = shots.Refine(_run, _budget, Checkpoint, progress, Cancellation);
        var score = _input.Compare(refinement.Speed);
        var summary = ResultFolder.Write(_folder, refinement, score, _input.Name, Facts());
        if (refinement.IsFinished) File.Delete(Checkpoint);
        string noDirectResult = refinement.Speed.Ring is null
            ? "There are too few sources for a direct result."
            : "There is no direct result.";
        return (summary, [noDirectResult, .. ResultLines.Of(refinement, score)]);
    }

    /// <summary>What the summary says about the input and the settings.</summary>
    private JsonObject Facts() => Summary.Merged(_input.Facts(), _run.Facts(Step.Speed));
}
