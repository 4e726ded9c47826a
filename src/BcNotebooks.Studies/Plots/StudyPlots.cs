using BcNotebooks.Views;

namespace BcNotebooks.Studies;

/// <summary>
/// The table of a study as a picture. Failed runs leave gaps. Varied settings that a plot does not show are held at the values
/// of the run with the least core error, and the title names them; choose others with <c>Where</c>.
/// </summary>
public static class StudyPlots
{
    private const int MostCurves = 7, MostWrittenColumns = 12;

    /// <summary>A column against one setting: the median over the seeds, in a band from the least to the greatest.</summary>
    /// <param name="result">The table.</param>
    /// <param name="setting">The setting along the horizontal axis.</param>
    /// <param name="by">A setting with a curve for each of its values.</param>
    /// <param name="column">What is drawn.</param>
    public static Figure PlotError(this StudyResult result, string setting, string? by = null, string column = "core_median") =>
        result.PlotError(setting, by, run => run[column], LabelOf(column));

    /// <summary>The same for a measure of your own, which is asked for each run that succeeded.</summary>
    public static Figure PlotError(this StudyResult result, string setting, string? by, Func<StudyRun, double> measure,
        string label)
    {
        var slice = new Slice(result, measure, setting, by, "seed");
        var levels = slice.Levels(setting);
        var (axis, x) = AxisOf(setting, levels);
        bool joined = levels.Any(level => level is double);
        object?[] groups = by is null ? [null] : [.. slice.Levels(by)];
        Check.That(groups.Length <= MostCurves,
            $"'{by}' has {groups.Length} values, and only {MostCurves} curves can be told apart. "
            + $"Use PlotHeatmap, or choose with Where.");
        List<Curve> bands = [], lines = [];
        foreach (var (group, color) in groups.Zip(Palette.Curves))
        {
            bool InGroup(StudyRun run) => by is null || run.Cell(by)!.Equals(group);
            var spreads = Array.ConvertAll(levels,
                level => slice.Spread(run => InGroup(run) && run.Cell(setting)!.Equals(level)));
            lines.Add(new(by is null ? "" : Slice.Describe(slice.Runs.First(InGroup), [by]), x,
                spreads.Select(spread => spread.Median), joined ? CurveStyle.LineAndMarkers : CurveStyle.Markers, color));
            if (spreads.Any(spread => spread.Most > spread.Least)) bands.Add(Band(x, spreads, joined, color));
        }
        string remark = bands.Count > 0 ? $"Median and range over {slice.Seeds} seeds" : "";
        var (log, most) = (SpansDecades(slice.Values.Values), Numbers.Extent([.. slice.Values.Values]));
        return new(new Panel(axis, new(label, log, Range: !log && most is ( >= 0, > 0) ? (0, 1.05 * most.Max) : null))
        {
            Title = slice.Title(remark),
            Curves = [.. bands, .. lines],
        });
    }

    /// <summary>A column over two settings, with a cell for each pair of values that holds the median over the seeds.</summary>
    public static Figure PlotHeatmap(this StudyResult result, string x, string y, string column = "core_median") =>
        result.PlotHeatmap(x, y, run => run[column], LabelOf(column));

    /// <summary>The same for a measure of your own, which is asked for each run that succeeded.</summary>
    public static Figure PlotHeatmap(this StudyResult result, string x, string y, Func<StudyRun, double> measure, string label)
    {
        Check.That(x != y, $"A heat map needs two different settings, but both are '{x}'.");
        var slice = new Slice(result, measure, x, y, "seed");
        object[] across = slice.Levels(x), up = slice.Levels(y);
        var medians = Array.ConvertAll(up, row => Array.ConvertAll(across,
            column => slice.Spread(run => run.Cell(x)!.Equals(column) && run.Cell(y)!.Equals(row)).Median));
        bool log = SpansDecades(medians.SelectMany(row => row));
        var raster = Raster.Sample(Positions(across), Positions(up), (i, j) => log ? Math.Log10(medians[i][j]) : medians[i][j],
            label, log ? ColorScale.Sequential : ColorScale.Automatic, mostColumns: across.Length, mostRows: up.Length);
        var texts = Array.ConvertAll(medians,
            row => Array.ConvertAll(row, value => double.IsNaN(value) ? "" : Numbers.Text(value, 2)));
        bool written = Math.Max(across.Length, up.Length) <= MostWrittenColumns;
        return new(new Panel(Named(x, across), Named(y, up))
        {
            Title = slice.Title(slice.Seeds > 1 && x != "seed" && y != "seed" ? $"Median over {slice.Seeds} seeds" : ""),
            Raster = raster with { Logarithmic = log, Texts = written ? texts : null },
        });
    }

    /// <summary>The size of the control against the residual at the depth T, each point marked by the α that was used.</summary>
    public static Figure PlotLCurve(this StudyResult result)
    {
        var slice = new Slice(result, run => run["residual"], "alpha");
        // A run that had its α raised belongs where the α that was used puts it; a failed one breaks the line at its own.
        StudyRun[] runs = [.. slice.Runs.OrderBy(run => run.Error is null ? run["alpha_used"] : run["alpha"])];
        double[] x = [.. runs.Select(run => run["residual"])], y = [.. runs.Select(run => run["solution_norm"])];
        string[] marks = [.. runs.Select(run => run.Error is null ? Numbers.Text(run["alpha_used"], 2) : "")];
        return new(new Panel(Around("residual", x), Around("solution_norm", y))
        {
            Title = slice.Title("L-curve, marked with α"),
            Curves = [new("", x, y, CurveStyle.LineAndMarkers) { Marks = marks }],
        });

        static PanelAxis Around(string column, double[] values)
        {
            var (min, max) = Numbers.Extent(Array.ConvertAll(values, Math.Log10));
            double margin = 0.14 * (max - min) + 0.01;
            return new(LabelOf(column), Log: true, Range: (Math.Pow(10, min - margin / 2), Math.Pow(10, max + margin)));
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

    private static bool SpansDecades(IEnumerable<double> values) =>
        Numbers.Extent([.. values]) is ( > 0, _) and var (min, max) && max >= 30 * min;

    private static double[] Positions(object[] levels) => Numbers.Spaced(0, levels.Length - 1, levels.Length);

    private static PanelAxis Named(string setting, object[] levels) =>
        new(LabelOf(setting), Range: (-0.5, levels.Length - 0.5)) { Names = Array.ConvertAll(levels, Slice.Text) };

    /// <summary>Texts are spaced evenly, and so are numbers that span decades but include zero.</summary>
    private static (PanelAxis Axis, double[] Positions) AxisOf(string setting, object[] levels)
    {
        double[] numbers = [.. levels.OfType<double>()];
        bool log = SpansDecades(numbers.Where(number => number > 0));
        return numbers.Length < levels.Length || (log && numbers[0] <= 0)
            ? (Named(setting, levels), Positions(levels)) : (new(LabelOf(setting), log), numbers);
    }

    /// <summary>An outline for each stretch between gaps. That of a single point is a vertical line.</summary>
    private static Curve Band(double[] x, (double Least, double Median, double Most)[] spreads, bool joined, string color)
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
        return new("", outline.Select(point => point.X), outline.Select(point => point.Y), style, color) { Filled = true };
    }
}
