using Deedle;

namespace BcNotebooks.Studies;

/// <summary>The table of a study, with a row per run.</summary>
/// <remarks>
/// The first columns are the varied settings. The errors in percent follow: core_median, core_p90, tube_median,
/// tube_p90, covered_median and covered_p90. Then come alpha_used, condition_number, residual, solution_norm,
/// covered_area, noise_level, folded_cells and seconds, and the texts warnings and error. A study of a ring also has
/// center_median and center_p90.
/// </remarks>
public sealed class StudyResult
{
    internal StudyResult(IReadOnlyList<string> varied, IReadOnlyList<StudyRun> runs)
    {
        Varied = varied;
        Runs = runs;
    }

    /// <summary>The names of the varied settings.</summary>
    public IReadOnlyList<string> Varied { get; }

    /// <summary>The rows of the table, one for each run.</summary>
    public IReadOnlyList<StudyRun> Runs { get; }

    /// <summary>The table as a Deedle frame, whose row keys are the runs' indices.</summary>
    public Frame<int, string> Frame => field ??= ToFrame();

    /// <summary>A sentence on how many runs failed, and why the first did. It is empty if none failed.</summary>
    public IReadOnlyList<string> Warnings
    {
        get
        {
            StudyRun[] failed = [.. Runs.Where(run => run.Error is not null)];
            if (failed is not [var first, ..]) return [];
            string count = $"{failed.Length} of {Runs.Count} runs failed.";
            return [$"{count} The first is run {first.Index} ({first}): {first.Error}"];
        }
    }

    internal string[] Columns =>
    [
        .. Varied, .. RunRecord.Columns,
        .. RunRecord.RingMeasures.Where(column => Runs.Any(run => run.Record.Numbers.ContainsKey(column))),
    ];

    /// <summary>The run with this row key. Rows keep their keys when some are chosen with <c>Where</c>.</summary>
    public StudyRun this[int index] => Runs.FirstOrDefault(run => run.Index == index) ?? throw new InputException(
        $"The table has no row {index}. Its rows keep the keys that they have in the whole study.");

    /// <summary>The numbers of a column; NaN where there is none.</summary>
    public double[] this[string column] => [.. Runs.Select(run => run[column])];

    /// <summary>
    /// Reads the table of a study that was run on a folder, and computes nothing. Its rows open if its medium is a
    /// preset, or if the study named its medium or survey by a file that is still there and unchanged.
    /// </summary>
    public static StudyResult Load(string folder) => StudyFolder.Read(folder);

    /// <summary>Writes these rows as CSV, in the form of results.csv.</summary>
    public void SaveCsv(string path) => SafeFile.Write(path, ResultsCsv.Of(this));

    /// <summary>The rows that meet a condition, such as <c>run => run["core_median"] &lt; 1</c>.</summary>
    public StudyResult Where(Func<StudyRun, bool> condition) => new(Varied, [.. Runs.Where(condition)]);

    /// <summary>The rows in which a column has this value.</summary>
    public StudyResult Where(string column, object? value) =>
        Where(run => Setting.Label(Setting.Normal(value)).Equals(run.Cell(column)));

    /// <summary>The run with the least value in a column.</summary>
    public StudyRun Best(string column = "core_median") =>
        Runs.Where(run => !double.IsNaN(run[column])).MinBy(run => run[column])
        ?? throw new InputException($"No run has a number in the column '{column}'.");

    private Frame<int, string> ToFrame()
    {
        var frame = Deedle.Frame.FromRowKeys(Runs.Select(run => run.Index));
        foreach (string column in Columns)
        {
            bool isNumericSetting = Varied.Contains(column) && Runs.All(run => run.Cell(column) is double);
            if (isNumericSetting || RunRecord.IsMeasure(column))
                frame.AddColumn(column, this[column]);
            else if (Runs.All(run => run.Cell(column) is bool))
                frame.AddColumn(column, Runs.Select(run => run.Cell(column) is true).ToArray());
            else
                frame.AddColumn(column, Runs.Select(run => run.Text(column)).ToArray());
        }
        return frame;
    }
}
