using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>The page that shows a study.</summary>
internal static class StudyReport
{
    /// <summary>These keep the page readable. The CSV file has the rest.</summary>
    private const int MostRows = 1000, MostMessages = 10;

    private static readonly (string Column, string Heading)[] Shown =
    [
        ("core_median", "Core median, %"), ("core_p90", "Core 90th percentile, %"), ("alpha_used", "α used"),
        ("condition_number", "Condition number"), ("residual", "Residual"), ("seconds", "Time, s"),
    ];

    public static Report Of(Study study, StudyResult result)
    {
        var overview = new Section("Overview").WithText($"{study}. {BestRunInWords(result)}")
            .WithWarnings(result.Warnings);
        var given = study.Fixed.Given.Where(pair => pair.Value is not null)
            .OrderBy(pair => pair.Key, StringComparer.Ordinal);
        string[][] settings = [.. given.Select(pair => new[] { pair.Key, Setting.Written(pair.Value) })];
        if (settings.Length > 0) overview = overview.WithTable(["Fixed setting", "Value"], settings);
        var report = new Report("Parameter study", overview, Table(result));
        string[] changing = Slice.Changing(result);
        return changing.Length == 0 ? report : report.With(Figures(result, changing), before: "Runs");
    }

    /// <summary>The best run in a sentence; empty without a true medium.</summary>
    public static string BestRunInWords(StudyResult result)
    {
        if (result.Runs.Count < 2 || !IsScored(result)) return "";
        var best = result.Best();
        return Invariant($"The least median core error is {best["core_median"]:F2} %, with {best}.");
    }

    private static bool IsScored(StudyResult result) => result["core_median"].Any(double.IsFinite);

    /// <summary>Only figures that need no more than the table, so that gathering shards simulates nothing.</summary>
    private static Section Figures(StudyResult result, string[] changing)
    {
        string[] names = changing is ["seed"] ? changing : [.. changing.Except(["seed"])];
        string column = IsScored(result) ? "core_median" : "residual";
        string measure = IsScored(result) ? "median error in the core" : "residual";
        var section = new Section("Figures");
        if (names is [var x, var y, ..])
            section = section.WithFigure(result.PlotHeatmap(x, y, column), $"The {measure} over {x} and {y}.");
        foreach (string name in names)
            section = section.WithFigure(result.PlotError(name, column: column), $"The {measure} against {name}.");
        if (names.Contains("alpha"))
            section = section.WithFigure(
                result.PlotLCurve(), "A smaller α fits the data more closely, at the price of a larger control.");
        return section;
    }

    private static Section Table(StudyResult result)
    {
        var columns = Array.FindAll(Shown, shown => result[shown.Column].Any(number => !double.IsNaN(number)));
        string cut = result.Runs.Count > MostRows ? $"These are the first {MostRows} runs. " : "";
        string[] header = ["Run", .. result.Varied, .. columns.Select(shown => shown.Heading), "Note"];
        return new Section("Runs")
            .WithText($"{cut}{StudyFolder.TableName} has every run, with more columns and all messages.")
            .WithTable(header, result.Runs.Take(MostRows).Select(Row))
            .WithWarnings(Messages(result).Take(MostMessages));

        string[] Row(StudyRun run) =>
        [
            Invariant($"{run.Index}"),
            .. result.Varied.Select(name => run.Cell(name) is double ? Invariant($"{run[name]:g6}") : run.Text(name)),
            .. columns.Select(shown => double.IsNaN(run[shown.Column]) ? "" : Invariant($"{run[shown.Column]:g3}")),
            run switch { { Error: not null } => "failed", { Warnings.Count: > 0 } => "warning", _ => "" },
        ];
    }

    /// <summary>Each error or warning once, with the runs that gave it.</summary>
    private static IEnumerable<string> Messages(StudyResult result) =>
        from run in result.Runs
        from text in run.Error is null ? run.Warnings : [run.Error]
        group run.Index by text into runs
        let others = runs.Count() > 1 ? $" and {runs.Count() - 1} more" : ""
        select $"Run {runs.First()}{others}: {runs.Key}";
}
