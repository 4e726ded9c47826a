using System.CommandLine;
using System.Text.Json.Nodes;
using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>bcm paper: the paper's tests with its own settings, and its figures beside ours.</summary>
internal static class PaperCommand
{
    public static Command Create(Terminal terminal)
    {
        var names = new Argument<string[]>("TEST") { Description = "Any of 1a, 1b, 2, 3, 4 and 5. Default: all." };
        var output = Options.Text("--out", "DIR", "Gets a result folder for each test. Default: results/paper.");
        var json = Options.Json();
        return Options.Command("paper", "Runs the paper's tests with its own settings.", names, [output, json], parsed =>
        {
            var given = parsed.GetValue(names) ?? [];
            PaperTest[] tests = [.. given.Length > 0 ? given.Select(PaperTest.Named).Distinct() : PaperTest.All];
            string folder = parsed.GetValue(output) ?? Options.DefaultPlace("paper");
            Check.That(!string.IsNullOrWhiteSpace(folder), $"The name of the result folder is empty.");
            foreach (var test in tests) ResultFolder.CheckWritable(Path.Combine(folder, test.Name));

            var (summaries, warnings, lines) = (new JsonObject(), new JsonArray(), new List<string>());
            foreach (var test in tests)
            {
                var (summary, line) = terminal.Watch(progress => Run(test, folder, progress, terminal.Cancellation));
                summaries[test.Name] = summary;
                foreach (var warning in summary["warnings"]!.AsArray())
                    warnings.Add(JsonValue.Create($"Test {test.Name}: {warning}"));
                lines.Add(line);
            }
            var all = new JsonObject { ["format_version"] = ResultFile.FormatVersion, ["version"] = Summary.Version };
            (all["tests"], all["warnings"]) = (summaries, warnings);
            string reports = Path.Combine(Path.GetFullPath(folder), tests is [var one] ? one.Name : "*", ResultFolder.ReportName);
            terminal.Finish(all, parsed.GetValue(json),
                ["Test  Core error (median / 90th percentile) and the paper's figures", .. lines, $"Reports: {reports}"]);
        });
    }

    private static (JsonObject Summary, string Line) Run(
        PaperTest test, string folder, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        progress.Report(new($"Test {test.Name}", 0));
        var simulation = Simulation.Plan(test.Medium, test.Controls, cancellation: cancellation);
        var result = test.Invert(GramSystem.From(simulation.Run(progress, cancellation), cancellation), cancellation);
        var score = result.CompareWith(test.Medium);
        var figures = test.Compare(result);
        var facts = Summary.Of(simulation);
        var paper = new JsonObject { ["test"] = test.Name };
        facts["paper"] = paper;
        foreach (var (quantity, published, ours) in figures)
            paper[quantity.Replace(' ', '_')] = new JsonObject { ["published"] = published, ["ours"] = Summary.Number(ours) };
        progress.Report(new($"Test {test.Name}", 0.7, "writing the report"));
        var summary = ResultFolder.Write(Path.Combine(folder, test.Name), result, score, $"Test {test.Name} of the paper", facts,
            cancellation, PaperPlots.Section(test, figures, result, score));
        return (summary, $"{test.Name,-4}  {score.Core,-15}  " + string.Join("; ", figures.Select(figure =>
            $"{figure.Quantity} {PaperPlots.Text(figure.Ours)} (published {PaperPlots.Text(figure.Published)})")));
    }
}
