using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>
/// Figures of the table of a study. Failed runs leave gaps. Varied settings that a plot does not show are held at the
/// values of the run with the least core error, and the title names them; choose others with <c>Where</c>.
/// </summary>
public static class StudyPlots
{
    /// <summary>A heat map with more cells along a side has no room to write their values.</summary>
    private const int MostWrittenCells = 12;

    /// <summary>Positive values get a logarithmic scale if the greatest is so many times the least.</summary>
    private const double LogarithmicRatio = 30;

    /// <summary>
    /// A column against one setting: the median over the seeds, in a band from the least to the greatest.
    /// </summary>
    /// <param name="result">The table.</param>
    /// <param name="setting">The setting along the horizontal axis.</param>
    /// <param name="by">A setting with a curve for each of its values.</param>
    /// <param name="column">What is drawn.</param>
    public static Figure PlotError(
        this StudyResult result, string setting, string? by = null, string column = "core_median") =>
        result.PlotError(setting, by, run => run[column], LabelOf(column));

    /// <summary>
    /// A measure of your own against one setting: the median over the seeds, in a band from the least to the greatest.
    /// </summary>
    /// <param name="result">The table.</param>
    /// <param name="setting">The setting along the horizontal axis.</param>
    /// <param name="by">A setting with a curve for each of its values, or null for one curve.</param>
    /// <param name="measure">What is drawn. It is called for each run that is shown and that succeeded.</param>
    /// <param name="label">The label of the vertical axis.</param>
    public static Figure PlotError(
        this StudyResult result, string setting, string? by, Func<StudyRun, double> measure, string label)
    {
        var slice = new Slice(result, measure, setting, by, "seed");
        var levels = slice.Levels(setting);
        var (xAxis, x) = AxisOf(setting, levels);
        bool joined = levels.Any(level => level is double);
        var style = joined ? CurveStyle.LineAndMarkers : CurveStyle.Markers;
        object?[] groups = by is null ? [null] : [.. slice.Levels(by)];
        Check.That(groups.Length <= Palette.Curves.Length,
            $"'{by}' has {groups.Length} values, and only {Palette.Curves.Length} curves can be told apart. "
            + $"Use PlotHeatmap, or choose with Where.");
        List<Curve> bands = [], lines = [];
        foreach (var (group, color) in groups.Zip(Palette.Curves))
        {
            bool InGroup(StudyRun run) => by is null || run.Cell(by)!.Equals(group);
            var spreads = Array.ConvertAll(levels,
                level => slice.Spread(run => InGroup(run) && run.Cell(setting)!.Equals(level)));
            string name = by is null ? "" : Slice.Describe(slice.Runs.First(InGroup), [by]);
            lines.Add(new(name, x, spreads.Select(spread => spread.Median), style, color));
            if (spreads.Any(spread => spread.Most > spread.Least)) bands.Add(Band(x, spreads, joined, color));
        }

        // A linear axis of errors starts at zero.
        var yAxis = new PanelAxis(label, Log: SpansDecades(slice.Values.Values));
        var (min, max) = Numbers.Extent([.. slice.Values.Values]);
        if (!yAxis.Log && min >= 0 && max > 0) yAxis = yAxis with { Range = (0, 1.05 * max) };
        string remark = bands.Count > 0 ? $"Median and range over {slice.Seeds} seeds" : "";
        return new(new Panel(xAxis, yAxis) { Title = slice.Title(remark), Curves = [.. bands, .. lines] });
    }

    /// <summary>A column over two settings. Each pair of values has a cell with the median over the seeds.</summary>
    public static Figure PlotHeatmap(this StudyResult result, string x, string y, string column = "core_median") =>
        result.PlotHeatmap(x, y, run => run[column], LabelOf(column));

    /// <summary>
    /// A measure of your own over two settings. Each pair of values has a cell with the median over the seeds. The
    /// measure is called for each run that is shown and that succeeded.
    /// </summary>
    public static Figure PlotHeatmap(
        this StudyResult result, string x, string y, Func<StudyRun, double> measure, string label)
    {
        Check.That(x != y, $"A heat map needs two different settings, but both are '{x}'.");
        var slice = new Slice(result, measure, x, y, "seed");
        object[] across = slice.Levels(x), up = slice.Levels(y);
        var medians = Array.ConvertAll(up, row => Array.ConvertAll(across, column => MedianAt(column, row)));
        bool log = SpansDecades(medians.SelectMany(row => row));
        var raster = Raster.Sample(
            Numbers.Indices(across.Length), Numbers.Indices(up.Length),
            (i, j) => log ? Math.Log10(medians[i][j]) : medians[i][j],
            label, log ? ColorScale.Sequential : ColorScale.Automatic, mostColumns: across.Length, mostRows: up.Length);
        var texts = Array.ConvertAll(medians,
            row => Array.ConvertAll(row, value => double.IsNaN(value) ? "" : Numbers.Text(value, digits: 2)));
        bool hasRoomForTexts = Math.Max(across.Length, up.Length) <= MostWrittenCells;
        bool poolsSeeds = slice.Seeds > 1 && x != "seed" && y != "seed";
        return new(new Panel(NamedAxis(x, across), NamedAxis(y, up))
        {
            Title = slice.Title(poolsSeeds ? $"Median over {slice.Seeds} seeds" : ""),
            Raster = raster with { Logarithmic = log, Texts = hasRoomForTexts ? texts : null },
        });

        double MedianAt(object column, object row) =>
            slice.Spread(run => run.Cell(x)!.Equals(column) && run.Cell(y)!.Equals(row)).Median;
    }

    /// <summary>
    /// The L-curve: the size of the control against the residual at the depth T. Each point is marked with its α.
    /// </summary>
    public static Figure PlotLCurve(this StudyResult result)
    {
        var slice = new Slice(result, run => run["residual"], "alpha");

        // A run whose α was raised stands at the α that it used. A failed run breaks the line at the α that was asked.
        StudyRun[] runs = [.. slice.Runs.OrderBy(run => run.Error is null ? run["alpha_used"] : run["alpha"])];
        double[] x = [.. runs.Select(run => run["residual"])], y = [.. runs.Select(run => run["solution_norm"])];
        string[] alphas = [.. runs.Select(run => run.Error is null ? Numbers.Text(run["alpha_used"], digits: 2) : "")];
        return new(new Panel(LogAxis("residual", x), LogAxis("solution_norm", y))
        {
            Title = slice.Title("L-curve, marked with α"),
            Curves = [new("", x, y, CurveStyle.LineAndMarkers) { PointLabels = alphas }],
        });

        static PanelAxis LogAxis(string column, double[] values)
        {
            // The labels stand above the points and to their right, so the upper end needs more room.
            var (min, max) = Numbers.Extent(Array.ConvertAll(values, Math.Log10));
            double margin = 0.14 * (max - min) + 0.01;
            var range = (Math.Pow(10, min - margin / 2), Math.Pow(10, max + margin));
            return new(LabelOf(column), Log: true, Range: range);
        }
    }

    private static string LabelOf(string column) => column switch
    {
        "alpha" => "α",
        "alpha_used" => "α used",
        "smoothing" => "smoothing σ / L",
        "time-smoothing" => "smoothing in time σ / T",
        "time" => "observation time T [time]",
        "aperture" or "cell" => column + " [length]",
        "shapes" or "shifts" => "number of " + column,
        "noise" => "relative noise",
        "residual" => "residual ‖Gc − B‖ / ‖B‖",
        "solution_norm" => "size of the control ‖c‖",
        "covered_area" => "covered area [length²]",
        _ when !RunRecord.IsMeasure(column) => column,
        _ when column.Split('_') is [var region, "median"] => $"median {region} error [%]",
        _ when column.Split('_') is [var region, "p90"] => $"{region} error, 90th percentile [%]",
        _ => column.Replace('_', ' '),
    };

    private static bool SpansDecades(IEnumerable<double> values)
    {
        var (min, max) = Numbers.Extent([.. values]);
        return min > 0 && max >= LogarithmicRatio * min;
    }

    /// <summary>An axis that has the values of a setting at the positions 0, 1, 2, ….</summary>
    private static PanelAxis NamedAxis(string setting, object[] levels) =>
        new(LabelOf(setting), Range: (-0.5, levels.Length - 0.5)) { Names = Array.ConvertAll(levels, Slice.Text) };

    /// <summary>Texts are spaced evenly, and so are numbers that span decades but include zero.</summary>
    private static (PanelAxis Axis, double[] Positions) AxisOf(string setting, object[] levels)
    {
        double[] numbers = [.. levels.OfType<double>()];
        bool log = SpansDecades(numbers.Where(number => number > 0));
        if (numbers.Length < levels.Length || (log && numbers[0] <= 0))
            return (NamedAxis(setting, levels), Numbers.Indices(levels.Length));
        return (new(LabelOf(setting), log), numbers);
    }

    /// <summary>An outline for each stretch between gaps. A single point gets a vertical line.</summary>
    private static Curve Band(
        double[] x, (double Least, double Median, double Most)[] spreads, bool joined, string color)
    {
        List<(double X, double Y)> outline = [];
        for (int start = 0, end; start < x.Length; start = end)
        {
            end = start + 1;
            if (double.IsNaN(spreads[start].Median)) continue;
            while (joined && end < x.Length && !double.IsNaN(spreads[end].Median)) end++;
            var stretch = Enumerable.Range(start, end - start);
            outline.AddRange(stretch.Select(i => (x[i], spreads[i].Least)));
            outline.AddRange(stretch.Reverse().Select(i => (x[i], spreads[i].Most)));
            outline.Add((double.NaN, double.NaN));
        }
        var style = joined ? CurveStyle.Thin : CurveStyle.Thick;
        return new("", outline.Select(at => at.X), outline.Select(at => at.Y), style, color) { Filled = true };
    }
}
