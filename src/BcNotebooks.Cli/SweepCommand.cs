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
        const string Help = "Tabulates runs with every combination of some settings.";
        return Options.Command("sweep", Help, file, [output, shard, json], parsed =>
        {
            string path = parsed.GetRequiredValue(file);
            string folder = parsed.GetValue(output) ?? Options.DefaultPlace(path);
            Run(terminal, path, folder, parsed.GetValue(shard), parsed.GetValue(json));
        });
    }

    private static void Run(Terminal terminal, string path, string folder, string? shard, bool json)
    {
        var study = Study.Load(path);
        var (part, parts) = ParseShard(shard ?? "0/1");
        var (result, found) = terminal.WithProgress(progress =>
        {
            var sweep = new Sweep(study, folder, progress, terminal.Cancellation);
            var result = shard is null ? sweep.Run() : sweep.Run(part, parts);
            return (result, sweep.Found);
        });
        int runs = result.Runs.Count;
        int failed = result.Runs.Count(run => run.Error is not null);
        int computed = runs - found - failed;

        // One shard may hold only the failures of a study that otherwise works.
        if (failed == runs && runs > 0 && parts == 1)
            throw new InputException($"Every run of '{path}' failed. The first: {result.Runs[0].Error}");
        var summary = new JsonObject
        {
            ["format_version"] = Store.FormatVersion,
            ["version"] = Summary.Version,
            ["runs"] = runs,
            ["computed"] = computed,
            ["found"] = found,
            ["failed"] = failed,
            ["warnings"] = new JsonArray([.. result.Warnings.Select(warning => JsonValue.Create(warning))]),
        };
        List<string> lines = [$"Runs: {computed} computed, {found} found in the folder, {failed} failed."];
        if (shard is null)
        {
            lines.Add(StudyReport.BestRunInWords(result));
            lines.Add($"Table: {Path.GetFullPath(Path.Combine(folder, StudyFolder.TableName))}");
            lines.Add($"Report: {Path.GetFullPath(Path.Combine(folder, ResultFolder.ReportName))}");
        }
        else
        {
            lines.Add(
                $"That was shard {shard}. When all have ended, the same command without --shard writes the table.");
        }
        terminal.Finish(summary, json, lines.Where(line => line != ""));
    }

    private static (int Part, int Parts) ParseShard(string text)
    {
        if (text.Split('/') is [var first, var second]
            && int.TryParse(first, CultureInfo.InvariantCulture, out int part)
            && int.TryParse(second, CultureInfo.InvariantCulture, out int parts)
            && part >= 0 && part < parts)
            return (part, parts);
        throw new InputException(
            $"--shard takes I/N with I from 0 to N - 1, such as 0/4, not '{SafeFile.Excerpt(text)}'.");
    }
}
