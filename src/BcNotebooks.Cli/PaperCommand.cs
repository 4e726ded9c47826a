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
        const string Help = "Runs the paper's tests with its own settings.";
        return Options.Command("paper", Help, names, [output, json], parsed =>
        {
            var given = parsed.GetValue(names) ?? [];
            PaperTest[] tests = [.. given.Length > 0 ? given.Select(PaperTest.Named).Distinct() : PaperTest.All];
            RunAll(terminal, tests, parsed.GetValue(output) ?? Options.DefaultPlace("paper"), parsed.GetValue(json));
        });
    }

    private static void RunAll(Terminal terminal, PaperTest[] tests, string folder, bool json)
    {
        Check.That(!string.IsNullOrWhiteSpace(folder), $"The name of the result folder is empty.");
        foreach (var test in tests) ResultFolder.CheckWritable(Path.Combine(folder, test.Name));

        JsonObject summaries = [];
        JsonArray warnings = [];
        List<string> lines = ["Test  Core error (median / 90th percentile) and the paper's figures"];
        foreach (var test in tests)
        {
            var (summary, line) = terminal.WithProgress(progress => Run(test, folder, progress, terminal.Cancellation));
            summaries[test.Name] = summary;
            foreach (var warning in summary["warnings"]!.AsArray())
                warnings.Add(JsonValue.Create($"Test {test.Name}: {warning}"));
            lines.Add(line);
        }

        var all = new JsonObject
        {
            ["format_version"] = ResultFile.FormatVersion,
            ["version"] = Summary.Version,
            ["tests"] = summaries,
            ["warnings"] = warnings,
        };
        string testFolders = tests is [var only] ? only.Name : "*";
        lines.Add($"Reports: {Path.Combine(Path.GetFullPath(folder), testFolders, ResultFolder.ReportName)}");
        terminal.Finish(all, json, lines);
    }

    /// <summary>Writes the result folder of one test, and returns its summary and its line of the table.</summary>
    private static (JsonObject Summary, string Line) Run(
        PaperTest test, string folder, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        string stage = $"Test {test.Name}";
        progress.Report(new(stage, 0));
        var simulation = Simulation.Plan(test.Medium, test.Controls, cancellation: cancellation);
        var gram = GramSystem.From(simulation.Run(progress, cancellation), cancellation);
        var result = test.Invert(gram, cancellation);
        var score = result.CompareWith(test.Medium);
        var figures = test.Compare(result);

        var paper = new JsonObject { ["test"] = test.Name };
        foreach (var (quantity, published, ours) in figures)
        {
            var both = new JsonObject { ["published"] = published, ["ours"] = Summary.Number(ours) };
            paper[quantity.Replace(' ', '_')] = both;
        }
        var facts = Summary.Of(simulation);
        facts["paper"] = paper;

        // The share of the work that is done by now is only a rough one, for the bar.
        progress.Report(new(stage, Fraction: 0.7, "writing the report"));
        var section = PaperPlots.Section(test, figures, result, score);
        var summary = ResultFolder.Write(
            Path.Combine(folder, test.Name), result, score, $"{stage} of the paper", facts, cancellation, section);
        var comparisons = figures.Select(figure =>
            $"{figure.Quantity} {PaperPlots.Text(figure.Ours)} (published {PaperPlots.Text(figure.Published)})");
        return (summary, $"{test.Name,-4}  {score.Core,-15}  {string.Join("; ", comparisons)}");
    }
}
