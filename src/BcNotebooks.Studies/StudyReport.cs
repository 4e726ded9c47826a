using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>The page that shows a study.</summary>
internal static class StudyReport
{
    private const int MostRows = 1000, MostMessages = 10;

    private static readonly (string Column, string Heading)[] Shown =
    [
        ("core_median", "Core median, %"), ("core_p90", "Core 90th percentile, %"), ("alpha_used", "α used"),
        ("condition_number", "Condition number"), ("residual", "Residual"), ("seconds", "Time, s"),
    ];

    public static Report Of(Study study, StudyResult result)
    {
        var overview = new Section("Overview").WithText($"{study}. {Verdict(result)}").WithWarnings(result.Warnings);
        var settings = study.Fixed.Given.Where(pair => pair.Value is not null).OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .ToArray();
        if (settings.Length > 0)
            overview = overview.WithTable(["Fixed setting", "Value"],
                settings.Select(pair => new[] { pair.Key, Setting.Written(pair.Value) }));
        var report = new Report("Parameter study", overview, Table(result));
        return Slice.Changing(result) is [_, ..] changing ? report.With(Figures(result, changing), before: "Runs") : report;
    }

    /// <summary>The best run in a sentence; empty without a true medium.</summary>
    public static string Verdict(StudyResult result) => result.Runs.Count > 1 && IsScored(result) && result.Best() is var best
        ? Invariant($"The least median core error is {best["core_median"]:F2} %, with {best}.") : "";

    private static bool IsScored(StudyResult result) => result["core_median"].Any(double.IsFinite);

    /// <summary>Only figures that the table alone gives, so that gathering the shards of a cluster simulates nothing.</summary>
    private static Section Figures(StudyResult result, string[] changing)
    {
        string[] names = changing is ["seed"] ? changing : [.. changing.Except(["seed"])];
        var (column, measure) = IsScored(result) ? ("core_median", "median error in the core") : ("residual", "residual");
        var section = new Section("Figures");
        if (names is [var x, var y, ..])
            section = section.WithFigure(result.PlotHeatmap(x, y, column), $"The {measure} over {x} and {y}.");
        foreach (string name in names)
            section = section.WithFigure(result.PlotError(name, column: column), $"The {measure} against {name}.");
        return !names.Contains("alpha") ? section : section.WithFigure(result.PlotLCurve(),
            "A smaller α fits the data more closely, at the price of a larger control.");
    }

    private static Section Table(StudyResult result)
    {
        var columns = Array.FindAll(Shown, shown => result[shown.Column].Any(number => !double.IsNaN(number)));
        var table = new Section("Runs")
            .WithText((result.Runs.Count > MostRows ? $"These are the first {MostRows} runs. " : "")
                + $"{StudyFolder.TableName} has every run, with more columns and all messages.")
            .WithTable(["Run", .. result.Varied, .. columns.Select(shown => shown.Heading), "Note"],
                result.Runs.Take(MostRows).Select(Row));
        var messages = result.Runs
            .SelectMany(run => run.Error is null ? run.Warnings : [run.Error], (run, text) => (run.Index, Text: text))
            .GroupBy(message => message.Text, message => message.Index).Take(MostMessages);
        return table.WithWarnings(messages.Select(runs =>
            $"Run {runs.First()}{(runs.Count() > 1 ? $" and {runs.Count() - 1} more" : "")}: {runs.Key}"));

        string[] Row(StudyRun run) =>
        [
            Invariant($"{run.Index}"),
            .. result.Varied.Select(name => run.Cell(name) is double number ? Invariant($"{number:g6}") : run.Text(name)),
            .. columns.Select(shown => double.IsNaN(run[shown.Column]) ? "" : Invariant($"{run[shown.Column]:g3}")),
            run.Error is not null ? "failed" : run.Warnings.Count > 0 ? "warning" : "",
        ];
    }
}
