using System.Text;
using MathNet.Numerics.LinearAlgebra;
using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>A picture of one or more panels, which draws itself in a cell or a report. Every change returns a copy.</summary>
public sealed class Figure
{
    private readonly Panel[] panels;
    private readonly int columns;
    private readonly string title;
    private readonly GenericChart? foreign;
    private readonly Sliders? sliders;

    internal Figure(params Panel[] panels) : this(panels, panels.Length, "") { }

    internal Figure(Panel[] panels, int columns, Sliders sliders) : this(panels, columns, "", sliders: sliders) { }

    private Figure(Panel[] panels, int columns, string title, GenericChart? foreign = null, Sliders? sliders = null) =>
        (this.panels, this.columns, this.title, this.foreign, this.sliders) = (panels, columns, title, foreign, sliders);

    internal bool IsForeign => foreign is not null;

    internal Panel[] Panels => foreign is null ? panels : throw new InputException(
        "A figure made from a Plotly.NET chart cannot be restyled or put in a grid. Change the chart, then call Figure.From.");

    /// <summary>Wraps a chart of your own, so that it is drawn and saved without a network.</summary>
    public static Figure From(GenericChart chart) => new([], 1, "", chart);

    /// <summary>Curves in one pair of axes.</summary>
    public static Figure Lines(string xLabel, string yLabel, params IEnumerable<Curve> curves) =>
        new(new Panel(new(xLabel), new(yLabel)) { Curves = [.. curves] });

    /// <summary>A matrix as it is written, with row 0 at the top. Entries that are not finite stay empty.</summary>
    public static Figure Heatmap(Matrix<double> values, string label = "", ColorScale scale = ColorScale.Automatic)
    {
        double[] x = Numbers.Spaced(0, values.ColumnCount - 1, values.ColumnCount);
        double[] y = Numbers.Spaced(0, values.RowCount - 1, values.RowCount);
        return new(new Panel(new("column"), new("row", Reversed: true))
        {
            Raster = Raster.Sample(x, y, values.At, label, scale),
            EqualScales = x.Length == y.Length,
        });
    }

    /// <summary>Values on a grid: <c>values[i, j]</c> is drawn at <c>(x[j], y[i])</c>.</summary>
    public static Figure Heatmap(
        Matrix<double> values, IEnumerable<double> x, IEnumerable<double> y, string xLabel, string yLabel, string label = "",
        ColorScale scale = ColorScale.Automatic)
    {
        double[] across = [.. x], up = [.. y];
        if (values.RowCount != up.Length || values.ColumnCount != across.Length)
            throw new InputException(
                $"The matrix is {values.RowCount} × {values.ColumnCount}, but there are {up.Length} values of y and "
                + $"{across.Length} of x. Give a y for each row and an x for each column.");
        return new(new Panel(new(xLabel), new(yLabel)) { Raster = Raster.Sample(across, up, values.At, label, scale) });
    }

    /// <summary>The panels of the figures, side by side.</summary>
    public static Figure Row(params IEnumerable<Figure> figures) => Grid(int.MaxValue, figures);

    /// <summary>The panels of the figures, in rows of <paramref name="columns"/>.</summary>
    public static Figure Grid(int columns, params IEnumerable<Figure> figures)
    {
        Panel[] all = [.. figures.SelectMany(figure => figure.Panels)];
        if (columns < 1 || all.Length == 0) throw new InputException("A grid needs at least one column and one figure.");
        return new(all, Math.Min(columns, all.Length), "");
    }

    /// <summary>Sets the title of a single panel, or the heading above several.</summary>
    public Figure WithTitle(string title) =>
        Panels.Length == 1 ? Map(panel => panel with { Title = title }) : new(panels, columns, title, sliders: sliders);

    /// <summary>Renames the axes or the colour bar of every panel.</summary>
    public Figure WithLabels(string? x = null, string? y = null, string? color = null) => Map(panel => panel with
    {
        X = panel.X with { Label = x ?? panel.X.Label },
        Y = panel.Y with { Label = y ?? panel.Y.Label },
        Raster = panel.Raster is { } raster ? raster with { Label = color ?? raster.Label } : null,
    });

    /// <summary>Names the units: "[length/time]" becomes "[m/s]". Two empty names remove the brackets.</summary>
    public Figure WithUnits(string length, string time) => Map(panel => panel with
    {
        X = panel.X with { Label = Labels.WithUnits(panel.X.Label, length, time) },
        Y = panel.Y with { Label = Labels.WithUnits(panel.Y.Label, length, time) },
        Raster = panel.Raster is { } raster ? raster with { Label = Labels.WithUnits(raster.Label, length, time) } : null,
    });

    /// <summary>Chooses which axes are logarithmic. Points that are not positive are left out of those.</summary>
    public Figure WithLogAxes(bool x = false, bool y = true) => Map(panel => panel with
    {
        X = panel.X with { Log = x },
        Y = panel.Y with { Log = y },
        EqualScales = panel.EqualScales && !x && !y,
    });

    /// <summary>Sets the ends of the axes, from left to right and from bottom to top.</summary>
    public Figure WithRange((double From, double To)? x = null, (double From, double To)? y = null)
    {
        foreach (var range in new[] { x, y })
            if (range is var (from, to) && (from == to || !double.IsFinite(to - from)))
                throw new InputException("The ends of an axis must be two different finite numbers.");
        return Map(panel => panel with
        {
            X = panel.X with { Range = x ?? panel.X.Range },
            Y = panel.Y with { Range = y ?? panel.Y.Range },
        });
    }

    /// <summary>Sets the values at the ends of every colour bar. Values beyond them take the end colours.</summary>
    public Figure WithColorRange(double min, double max) => min < max && double.IsFinite(max - min)
        ? Map(panel => panel.Raster is { } raster ? panel with { Raster = raster with { Range = (min, max) } } : panel)
        : throw new InputException("A colour range needs two finite numbers, the smaller first.");

    /// <summary>Gives heat maps with the same <see cref="ColorScale"/> one range, so that a colour means one value.</summary>
    public Figure WithSharedColors() => Map(panel =>
    {
        if (panel.Raster is not { } raster) return panel;
        List<double[]> ends = [];
        foreach (var other in panels)
            if (other.Raster?.Scale == raster.Scale && other.Raster.ColorRange() is var (min, max)) ends.Add([min, max]);
        return panel with { Raster = raster with { Range = Numbers.Extent(ends) } };
    });

    /// <summary>Draws curves over every panel.</summary>
    public Figure WithCurves(params IEnumerable<Curve> curves)
    {
        Curve[] added = [.. curves];
        return Map(panel => panel with { Curves = [.. panel.Curves, .. added] });
    }

    /// <summary>The figure as a Plotly.NET chart, to style further. Of an animation it holds the picture shown first.</summary>
    public GenericChart ToChart() => foreign ?? GenericChart.NewMultiChart(
        Microsoft.FSharp.Collections.ListModule.OfSeq(Traces.Of(panels)),
        Sheet.Wide(panels, title, columns, controls: false), new Config(), new DisplayOptions());

    /// <summary>Writes a page (.html) or, with Chromium, Chrome or Edge installed, a picture (.png, .svg).</summary>
    public void Save(string path) => SafeFile.Write(path, Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".html" or ".htm" => Page.Document(panels is [var only] ? only.Title : title, "", ToFragment("figure")),
        ".png" => Browser.Render(ToJson(still: true), "png"),
        ".svg" => Browser.Render(ToJson(still: true), "svg"),
        _ => throw new InputException($"A figure cannot be saved as '{path}'. End the name with .html, .png or .svg."),
    });

    /// <summary>A div and a script, which draws as soon as the page has run <see cref="Page.PlotlyScript"/>.</summary>
    internal string ToFragment() => ToFragment("bc" + Guid.NewGuid().ToString("N"));

    internal string ToFragment(string id)
    {
        var fragment = Page.Fragment(id, ToJson(still: false));
        return sliders?.Around(fragment, id, panels) ?? fragment;
    }

    internal string ToJson(bool still)
    {
        if (foreign is not null) return GenericChart.toJson(foreign).Replace("<", "\\u003c", StringComparison.Ordinal);
        var heading = still && title == "" && sliders is not null ? sliders.Captions[sliders.Start] : title;
        var figure = new Dictionary<string, object>
        {
            ["data"] = Traces.Of(panels),
            ["layout"] = Sheet.Wide(panels, heading, columns, controls: !still),
        };
        if (!still) (figure["narrow"], figure["frames"]) = (Sheet.Narrow(panels, title), Traces.Frames(panels));
        return new StringBuilder().AppendJson(figure).ToString();
    }

    private Figure Map(Func<Panel, Panel> change) =>
        new(Array.ConvertAll(Panels, change.Invoke), columns, title, sliders: sliders);
}
