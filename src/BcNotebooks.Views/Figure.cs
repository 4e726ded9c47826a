using MathNet.Numerics.LinearAlgebra;
using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>
/// A picture of one or more panels, which draws itself in a cell or a report. Every change returns a copy.
/// </summary>
public sealed class Figure
{
    // Generous bounds, in pixels.
    private const int LeastSide = 100, MostSide = 5000, LeastFont = 4, MostFont = 100;

    private readonly Drawing _drawing;

    internal Figure(params Panel[] panels) : this(new Drawing(panels, panels.Length)) { }

    internal Figure(Drawing drawing) => _drawing = drawing;

    /// <summary>Whether it is a chart of the user's own that has not been changed since it was wrapped.</summary>
    internal bool IsWrappedChart => _drawing.Chart is not null;

    internal Panel[] Panels => _drawing.Chart is { } chart ? [EmbeddedChart.ToPanel(chart)] : _drawing.Panels;

    /// <summary>The drawing to change. A wrapped chart becomes a panel with its first change.</summary>
    private Drawing Editable => _drawing with { Panels = Panels, Chart = null };

    /// <summary>
    /// Wraps a Plotly.NET chart of your own, to draw and save it without a network, label it, or put it beside others.
    /// </summary>
    public static Figure From(GenericChart chart) => new(new Drawing([], 1) { Chart = chart });

    /// <summary>Curves in one pair of axes.</summary>
    public static Figure Lines(string xLabel, string yLabel, params IEnumerable<Curve> curves) =>
        new(new Panel(new(xLabel), new(yLabel)) { Curves = [.. curves] });

    /// <summary>A matrix as it is written, with row 0 at the top. Entries that are not finite stay empty.</summary>
    public static Figure Heatmap(Matrix<double> values, string label = "", ColorScale scale = ColorScale.Automatic)
    {
        double[] x = Numbers.Indices(values.ColumnCount), y = Numbers.Indices(values.RowCount);
        var panel = Panel.Downwards("", "column", "row", Raster.Sample(x, y, values.At, label, scale));
        return new(panel with { EqualScales = x.Length == y.Length });
    }

    /// <summary>Values on a grid: <c>values[i, j]</c> is drawn at <c>(x[j], y[i])</c>.</summary>
    public static Figure Heatmap(
        Matrix<double> values, IEnumerable<double> x, IEnumerable<double> y, string xLabel, string yLabel,
        string label = "", ColorScale scale = ColorScale.Automatic)
    {
        double[] across = [.. x], up = [.. y];
        Check.That(values.RowCount == up.Length && values.ColumnCount == across.Length,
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
        Check.That(columns > 0 && all.Length > 0, $"A grid needs at least one column and one figure.");
        return new(new Drawing(all, Math.Min(columns, all.Length)));
    }

    /// <summary>Sets the title of a single panel, or the heading above several.</summary>
    public Figure WithTitle(string title) =>
        Panels.Length == 1 ? Map(panel => panel with { Title = title }) : new(Editable with { Title = title });

    /// <summary>
    /// Sets the size in pixels, on the page and in a saved file. If no height is given, it follows from the width.
    /// </summary>
    public Figure WithSize(int width, int? height = null)
    {
        Check.That(width is >= LeastSide and <= MostSide && height is null or (>= LeastSide and <= MostSide),
            $"The width and the height of a figure must be from {LeastSide} to {MostSide} pixels.");
        return new(Editable with { Format = _drawing.Format with { Width = width, Height = height } });
    }

    /// <summary>
    /// Sets the size of the numbers on the axes in pixels, which is 12 by default. Other text grows in proportion.
    /// </summary>
    public Figure WithFontSize(double size)
    {
        Check.That(size is >= LeastFont and <= MostFont,
            $"The size of the font must be from {LeastFont} to {MostFont} pixels.");
        return new(Editable with { Format = _drawing.Format with { Font = size } });
    }

    /// <summary>Removes the hatching that marks where the error estimate of a speed map is large.</summary>
    public Figure WithoutHatching() =>
        Map(panel => panel with { Curves = Array.FindAll(panel.Curves, curve => !curve.IsHatching) });

    /// <summary>Renames the axes or the colour bar of every panel.</summary>
    public Figure WithLabels(string? x = null, string? y = null, string? color = null) =>
        Relabel(old => x ?? old, old => y ?? old, old => color ?? old);

    /// <summary>Names the units: "[length/time]" becomes "[m/s]". Two empty names remove the brackets.</summary>
    public Figure WithUnits(string length, string time)
    {
        string InUnits(string label) => Labels.WithUnits(label, length, time);
        return Relabel(InUnits, InUnits, InUnits);
    }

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
    public Figure WithColorRange(double min, double max)
    {
        Check.That(min < max && double.IsFinite(max - min),
            $"A colour range needs two finite numbers, the smaller first.");
        return MapRasters(raster => raster with { Range = (min, max) });
    }

    /// <summary>
    /// Gives heat maps with the same <see cref="ColorScale"/> one range, so that a colour means one value.
    /// </summary>
    public Figure WithSharedColors() => MapRasters(raster =>
    {
        var alike = _drawing.Panels.Select(panel => panel.Raster).Where(other => other?.Scale == raster.Scale);
        var ends = alike.Select(other => other!.ColorRange()).Select(range => new[] { range.Min, range.Max });
        return raster with { Range = Numbers.Extent(ends) };
    });

    /// <summary>Draws curves over every panel.</summary>
    public Figure WithCurves(params IEnumerable<Curve> curves)
    {
        Curve[] added = [.. curves];
        return Map(panel => panel with { Curves = [.. panel.Curves, .. added] });
    }

    /// <summary>
    /// The figure as a Plotly.NET chart, to style further. Of an animation, it holds the picture that is shown first.
    /// </summary>
    public GenericChart ToChart() => _drawing.ToChart();

    /// <summary>Writes a page (.html) or, with Chromium, Chrome or Edge installed, a picture (.png, .svg).</summary>
    public void Save(string path)
    {
        string title = Panels is [var only] ? only.Title : _drawing.Title;
        SafeFile.Write(path, Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".html" or ".htm" => Page.Document(title, "", ToFragment("figure")),
            ".png" => Browser.Render(ToJson(still: true), "png"),
            ".svg" => Browser.Render(ToJson(still: true), "svg"),
            _ => throw new InputException(
                $"A figure cannot be saved as '{path}'. End the name with .html, .png or .svg."),
        });
    }

    /// <summary>HTML for a notebook, which draws once the page has run <see cref="Page.PlotlyScript"/>.</summary>
    internal string ToFragment() => _drawing.ToFragment("bc" + Guid.NewGuid().ToString("N"), Page.Notice);

    /// <summary>HTML for a page that holds plotly.js itself, and so needs no notice while it waits.</summary>
    internal string ToFragment(string id) => _drawing.ToFragment(id, notice: "");

    internal string ToJson(bool still) => _drawing.ToJson(still);

    private Figure Map(Func<Panel, Panel> change) =>
        new(_drawing with { Panels = Array.ConvertAll(Panels, change.Invoke), Chart = null });

    private Figure MapRasters(Func<Raster, Raster> change) =>
        Map(panel => panel.Raster is null ? panel : panel with { Raster = change(panel.Raster) });

    private Figure Relabel(Func<string, string> x, Func<string, string> y, Func<string, string> color) =>
        Map(panel => panel with
        {
            X = panel.X with { Label = x(panel.X.Label) },
            Y = panel.Y with { Label = y(panel.Y.Label) },
            Raster = panel.Raster is { } raster ? raster with { Label = color(raster.Label) } : null,
        });
}
