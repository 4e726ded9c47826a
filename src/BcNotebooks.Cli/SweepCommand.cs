using System.CommandLine;
using System.Globalization;
using System.Text.Json.Nodes;
using BcNotebooks.Studies;
using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>bcm sweep: from a study file to a table with a row per run.</summary>
internal static class SweepCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("STUDY.json")
        {
            Description = """The study, such as {"medium": "test1", "vary": {"noise": [0, 0.01]}}.""",
        };
        var output = Options.Text("--out", "DIR",
            "The study's folder. Runs that are there already are not repeated. Default: results/STUDY.");
        var shard = Options.Text("--shard", "I/N",
            "Does only part I of N, counted from 0. A last call without it gathers the parts.");
        var json = Options.Json();
        return Options.Command("sweep", "Tabulates runs with every combination of some settings.", file,
            [output, shard, json], parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            Run(terminal, path, parsed.GetValue(output) ?? Options.DefaultPlace(path), parsed.GetValue(shard),
                parsed.GetValue(json));
        });
    }

    private static void Run(Terminal terminal, string path, string folder, string? shard, bool json)
    {
        var (study, (part, parts)) = (Study.Load(path), Shard(shard ?? "0/1"));
        var (result, found) = terminal.Watch(progress =>
        {
            var sweep = new Sweep(study, folder, progress, terminal.Cancellation);
            return (shard is null ? sweep.Run() : sweep.Run(part, parts), sweep.Found);
        });
        int runs = result.Runs.Count, failed = result.Runs.Count(run => run.Error is not null);
        if (failed == runs && runs > 0 && parts == 1)
            throw new InputException($"Every run of '{path}' failed. The first: {result.Runs[0].Error}");
        var summary = new JsonObject
        {
            ["format_version"] = Store.FormatVersion,
            ["version"] = Summary.Version,
            ["runs"] = runs,
            ["computed"] = runs - found - failed,
            ["found"] = found,
            ["failed"] = failed,
            ["warnings"] = new JsonArray([.. result.Warnings.Select(warning => JsonValue.Create(warning))]),
        };
        string[] ending = shard is not null
            ? [$"That was shard {shard}. When all have ended, the same command without --shard writes the table."]
            :
            [
                StudyReport.Verdict(result),
                $"Table: {Path.GetFullPath(Path.Combine(folder, StudyFolder.TableName))}",
                $"Report: {Path.GetFullPath(Path.Combine(folder, ResultFolder.ReportName))}",
            ];
        terminal.Finish(summary, json,
            [$"Runs: {runs - found - failed} computed, {found} found in the folder, {failed} failed.",
                .. ending.Where(line => line != "")]);
    }

    private static (int Part, int Parts) Shard(string text) =>
        text.Split('/') is [var first, var second] && int.TryParse(first, CultureInfo.InvariantCulture, out int part)
            && int.TryParse(second, CultureInfo.InvariantCulture, out int parts) && part >= 0 && part < parts ? (part, parts)
        : throw new InputException($"--shard takes I/N with I from 0 to N - 1, such as 0/4, not '{SafeFile.Excerpt(text)}'.");
}
