using MathNet.Numerics.LinearAlgebra;
using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>A picture of one or more panels, which draws itself in a cell or a report. Every change returns a copy.</summary>
public sealed class Figure
{
    private readonly Drawing drawing;

    internal Figure(params Panel[] panels) : this(new Drawing(panels, panels.Length)) { }

    internal Figure(Panel[] panels, int columns, Sliders sliders) : this(new Drawing(panels, columns) { Sliders = sliders }) { }

    private Figure(Drawing drawing) => this.drawing = drawing;

    internal bool IsForeign => drawing.Chart is not null;

    internal Panel[] Panels => drawing.Chart is { } chart ? [new Guest(chart).ToPanel()] : drawing.Panels;

    /// <summary>The drawing to change. A chart is drawn as it was given until then, and from then on as a panel.</summary>
    private Drawing Own => drawing with { Panels = Panels, Chart = null };

    /// <summary>Wraps a chart of your own, to draw and save it without a network, label it, or put it beside others.</summary>
    public static Figure From(GenericChart chart) => new(new Drawing([], 1) { Chart = chart });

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
        return new(new Drawing(all, Math.Min(columns, all.Length)));
    }

    /// <summary>Sets the title of a single panel, or the heading above several.</summary>
    public Figure WithTitle(string title) =>
        Panels.Length == 1 ? Map(panel => panel with { Title = title }) : new(Own with { Title = title });

    /// <summary>Sets the size in pixels, on the page and in a saved file. With no height, that follows from the width.</summary>
    public Figure WithSize(int width, int? height = null) => width is >= 100 and <= 5000 && height is null or (>= 100 and <= 5000)
        ? new(Own with { Format = drawing.Format with { Width = width, Height = height } })
        : throw new InputException("The width and the height of a figure must be from 100 to 5000 pixels.");

    /// <summary>Sets the size of the numbers on the axes in pixels, which is 12 unless given. Other text follows.</summary>
    public Figure WithFontSize(double size) => size is >= 4 and <= 100
        ? new(Own with { Format = drawing.Format with { Font = size } })
        : throw new InputException("The size of the font must be from 4 to 100 pixels.");

    /// <summary>Draws speed maps plain, with no marks where they are doubtful.</summary>
    public Figure WithoutHatching() =>
        Map(panel => panel with { Curves = Array.FindAll(panel.Curves, curve => !curve.IsHatching) });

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
        foreach (var other in drawing.Panels)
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
    public GenericChart ToChart() => drawing.ToChart();

    /// <summary>Writes a page (.html) or, with Chromium, Chrome or Edge installed, a picture (.png, .svg).</summary>
    public void Save(string path) => SafeFile.Write(path, Path.GetExtension(path).ToLowerInvariant() switch
    {
        ".html" or ".htm" => Page.Document(Panels is [var only] ? only.Title : drawing.Title, "", ToFragment("figure")),
        ".png" => Browser.Render(ToJson(still: true), "png"),
        ".svg" => Browser.Render(ToJson(still: true), "svg"),
        _ => throw new InputException($"A figure cannot be saved as '{path}'. End the name with .html, .png or .svg."),
    });

    /// <summary>A div and a script, which draws as soon as the page has run <see cref="Page.PlotlyScript"/>.</summary>
    internal string ToFragment() => drawing.ToFragment("bc" + Guid.NewGuid().ToString("N"), Page.Notice);

    /// <summary>The same for a page that holds plotly.js itself.</summary>
    internal string ToFragment(string id) => drawing.ToFragment(id, "");

    internal string ToJson(bool still) => drawing.ToJson(still);

    private Figure Map(Func<Panel, Panel> change) =>
        new(drawing with { Panels = Array.ConvertAll(Panels, change.Invoke), Chart = null });
}
