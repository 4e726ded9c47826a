using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>What the user has set of a figure's size and letters, in pixels.</summary>
internal sealed record Format(int? Width = null, int? Height = null, double Font = Format.UsualFont)
{
    internal const double UsualFont = 12;
}

/// <summary>
/// Places panels in a grid, in pixels from the top left. Sizing each frame ourselves is what gives a map equal scales,
/// no empty band, and a colour bar of its own height. All is laid out for the usual font, and magnified for another.
/// </summary>
/// <remarks>Each panel has a cell, which holds its title, its legend, its frame and its colour bar.</remarks>
internal sealed class Sheet
{
    private const string FontFamily = "Helvetica, Arial, sans-serif";

    // All sizes were chosen for their look. These are the room around a frame, and below an animation.
    private const double LeftMargin = 66, BottomMargin = 54, RightMargin = 22, SideBarMargin = 92, PlayerRoom = 64;

    // Gaps: at the top of the sheet, in the head of a row, and before a colour bar and its label.
    private const double TopGap = 6, TitleGap = 8, HeadGap = 12, BarGap = 8, BarLabelGap = 20;

    // Text is wrapped by an estimate of the width of its letters, and keeps clear of the edges of its cell.
    private const double HeadingLetter = 9, TitleLetter = 7, LegendLetter = 6.6, LegendSymbol = 52, TextMargins = 50;
    private const double LineHeight = 20;

    // The least side of any frame, and the least height of a graph beside a flat map.
    private const double LeastSide = 20, LeastGraphHeight = 170;

    private readonly Attributes _layout = [];
    private readonly List<Attributes> _annotations = [];
    private readonly double _width, _height, _zoom;

    /// <summary>The height of each row's frames, if the user has set the height of the sheet.</summary>
    private readonly double? _fixedRowHeight;

    private int _panelCount, _legendCount;

    /// <summary>The layout with or without an animation's button and slider.</summary>
    internal Sheet(Panel[] panels, string title, int columns, Format format, bool controls)
    {
        int usualCellWidth = columns switch { 1 => 720, 2 => 520, _ => 360 };
        _zoom = format.Font / Format.UsualFont;
        _width = (format.Width ?? columns * usualCellWidth) / _zoom;

        var heading = Labels.Wrap(title, Math.Max(1, (int)(_width / HeadingLetter)));
        double top = heading.Count == 0 ? TopGap : TopGap + TitleGap + LineHeight * heading.Count;
        var player = controls ? Player.Of(panels) : null;
        Row[] rows = [.. panels.Chunk(columns).Select(ToRow)];
        double margins = top + (player is null ? 0 : PlayerRoom) + rows.Sum(row => HeadHeight(row) + BottomMargin);
        if (format.Height is { } given) _fixedRowHeight = Math.Max((given / _zoom - margins) / rows.Length, LeastSide);
        _height = format.Height / _zoom ?? margins + rows.Sum(RowHeight);

        AddText(heading, _width / 2, top - TopGap, size: 16);
        foreach (var row in rows)
        {
            top += HeadHeight(row);
            foreach (var (column, panel) in row.Panels.Index()) AddPanel(panel, row, column * row.CellWidth, top);
            top += RowHeight(row) + BottomMargin;
        }
        player?.AddTo(_layout, LeftMargin / _width, PlayerRoom / _height);

        _layout["width"] = _zoom * _width;
        _layout["height"] = _zoom * _height;
        _layout["annotations"] = _annotations;
        _layout["margin"] = new Attributes { ["l"] = 0, ["r"] = 0, ["t"] = 0, ["b"] = 0, ["autoexpand"] = false };
        _layout["font"] = new Attributes { ["family"] = FontFamily, ["size"] = format.Font, ["color"] = Palette.Ink };
        _layout["paper_bgcolor"] = _layout["plot_bgcolor"] = "white";
        _layout["showlegend"] = true;

        Row ToRow(Panel[] row) => new(row, _width / (row.All(panel => panel.FillsRow) ? row.Length : columns));
    }

    internal Layout Layout => new Layout().Fill(_layout);

    /// <summary>The traces of the user's own charts, which know their place on this sheet.</summary>
    internal List<Trace> EmbeddedTraces { get; } = [];

    /// <summary>What plotly.js appends to "xaxis", "legend" and the like for the one with this index.</summary>
    internal static string Suffix(int index) => index == 0 ? "" : $"{index + 1}";

    /// <summary>The room above the frames of a row, for titles and legends.</summary>
    private double HeadHeight(Row row)
    {
        int lines = row.Panels.Max(panel => TitleLines(panel, row).Count + LegendLines(panel, row).Count);
        return HeadGap + LineHeight * Math.Max(1, lines);
    }

    /// <summary>The height of the tallest frame in a row. Maps have their own, and graphs beside them follow.</summary>
    private double RowHeight(Row row)
    {
        if (_fixedRowHeight is { } given) return given;
        var maps = Array.FindAll(row.Panels, panel => panel.EqualScales);
        if (maps.Length == 0) return row.GraphHeight;
        double tallest = maps.Max(map => MapHeight(map, row));
        return maps.Length == row.Panels.Length ? tallest : Math.Max(tallest, LeastGraphHeight);
    }

    private double MapHeight(Panel map, Row row) =>
        Math.Min(FrameRoom(map, row) * map.Aspect, _fixedRowHeight ?? row.MostMapHeight);

    private static double LeftMarginOf(Panel panel) => LeftMargin + Axes.RoomForLongTicks(panel);

    /// <summary>The width that a cell has left for the frame.</summary>
    private static double FrameRoom(Panel panel, Row row) =>
        Math.Max(row.CellWidth - LeftMarginOf(panel) - (panel.HasSideBar ? SideBarMargin : RightMargin), LeastSide);

    private static List<string> TitleLines(Panel panel, Row row) =>
        Labels.Wrap(panel.Title, Math.Max(1, (int)(row.TextWidth / TitleLetter)));

    private double EntryWidth(Curve curve) => LegendSymbol / _zoom + LegendLetter * curve.Name.Length;

    private List<List<Curve>> LegendLines(Panel panel, Row row)
    {
        List<List<Curve>> lines = [];
        foreach (var curve in panel.Curves.Where(curve => curve.Name != ""))
        {
            if (lines.Count == 0 || lines[^1].Sum(EntryWidth) + EntryWidth(curve) > row.TextWidth) lines.Add([]);
            lines[^1].Add(curve);
        }
        return lines;
    }

    private void AddPanel(Panel panel, Row row, double cellLeft, double top)
    {
        double room = FrameRoom(panel, row);
        double height = panel.EqualScales ? MapHeight(panel, row) : RowHeight(row);
        double width = panel.EqualScales ? height / panel.Aspect : room;
        double left = cellLeft + LeftMarginOf(panel) + (room - width) / 2;
        double right = left + width, centre = left + width / 2, middle = top + height / 2;

        int index = _panelCount++;
        string suffix = Suffix(index);
        bool hasGrid = panel.Raster is null && !panel.EqualScales;
        double[] domainX = [ShareX(left), ShareX(right)], domainY = [ShareY(top + height), ShareY(top)];
        var xAxis = Axes.Describe(panel.X, panel.XRange, "y" + suffix, domainX, width, hasGrid);
        var yAxis = Axes.Describe(panel.Y, panel.YRange, "x" + suffix, domainY, height, hasGrid);
        if (panel.EqualScales) yAxis["scaleanchor"] = "x" + suffix;
        _layout["xaxis" + suffix] = xAxis;
        _layout["yaxis" + suffix] = yAxis;
        if (panel.Chart is not null)
            EmbeddedTraces.AddRange(new EmbeddedChart(panel, index, _layout).Place(_annotations));

        var title = TitleLines(panel, row);
        AddText(title, centre, top - HeadHeight(row) + TitleGap + LineHeight * title.Count, size: 14);
        AddLegend(LegendLines(panel, row), centre, top);
        if (panel.Raster is null) return;
        var bar = new ColorBar(panel.Raster, height);
        _layout["coloraxis" + suffix] = bar.At(ShareX(right + BarGap), ShareY(middle), _zoom);
        AddText([Labels.Escape(bar.Label)], right + BarLabelGap + bar.Width, middle, size: 13, upright: false);
    }

    /// <summary>Each entry is a legend of its own, since plotly.js wraps a legend only at the sheet's edge.</summary>
    private void AddLegend(List<List<Curve>> lines, double centre, double bottom)
    {
        for (var line = 0; line < lines.Count; line++)
        {
            var left = centre - lines[line].Sum(EntryWidth) / 2;
            foreach (var curve in lines[line])
            {
                _layout["legend" + Suffix(_legendCount++)] = new Attributes
                {
                    ["x"] = ShareX(left),
                    ["y"] = ShareY(bottom - LineHeight * (lines.Count - 1 - line)),
                    ["xanchor"] = "left",
                    ["yanchor"] = "bottom",
                    ["bgcolor"] = "rgba(0,0,0,0)",
                };
                left += EntryWidth(curve);
            }
        }
    }

    private void AddText(List<string> lines, double x, double y, int size, bool upright = true)
    {
        if (lines.Count == 0) return;
        _annotations.Add(new()
        {
            ["text"] = string.Join("<br>", lines),
            ["font"] = new Attributes { ["size"] = _zoom * size },
            ["showarrow"] = false,
            ["xref"] = "paper",
            ["yref"] = "paper",
            ["x"] = ShareX(x),
            ["y"] = ShareY(y),
            ["xanchor"] = "center",
            ["yanchor"] = upright ? "bottom" : "middle",
            ["textangle"] = upright ? 0 : -90,
        });
    }

    // plotly.js gives places as shares of the sheet, from its bottom left corner.
    private double ShareX(double x) => x / _width;

    private double ShareY(double y) => 1 - y / _height;

    /// <summary>A row of the grid. Its frames grow in height with the width of its cells, but more slowly.</summary>
    private sealed record Row(Panel[] Panels, double CellWidth)
    {
        public double GraphHeight => Math.Round(120 + 0.25 * CellWidth);

        public double MostMapHeight => 120 + 0.42 * CellWidth;

        public double TextWidth => CellWidth - TextMargins;
    }
}
