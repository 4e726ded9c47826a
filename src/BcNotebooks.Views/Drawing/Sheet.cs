using Plotly.NET;
using Attributes = System.Collections.Generic.Dictionary<string, object>;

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
internal sealed class Sheet
{
    private const string Family = "Helvetica, Arial, sans-serif";
    private const double Left = 66, Bottom = 54, BarRoom = 92, PlainRoom = 22, Line = 20, ControlsRoom = 64, Least = 20;

    private readonly Attributes layout = [];
    private readonly List<Attributes> annotations = [];
    private readonly double width, height, zoom;
    private readonly double? rowHeight;
    private double cellWidth;
    private int legends;

    /// <summary>The layout with or without an animation's button and slider.</summary>
    internal Sheet(Panel[] panels, string title, int columns, Format format, bool controls)
    {
        zoom = format.Font / Format.UsualFont;
        width = (format.Width ?? columns * columns switch { 1 => 720, 2 => 520, _ => 360 }) / zoom;
        var usualCell = width / columns;
        var heading = Labels.Wrap(title, Math.Max(1, (int)(width / 9)));
        var top = heading.Count == 0 ? 6 : 14 + Line * heading.Count;
        var player = controls ? Player.Of(panels) : null;
        var rows = panels.Chunk(columns).ToArray();
        var margins = top + (player is null ? 0 : ControlsRoom) + rows.Sum(row => RowHead(Divide(row)) + Bottom);
        if (format.Height is { } given) rowHeight = Math.Max((given / zoom - margins) / rows.Length, Least);
        height = format.Height / zoom ?? margins + rows.Sum(row => RowHeight(Divide(row)));

        AddText(heading, width / 2, top - 6, size: 16);
        var index = 0;
        foreach (var row in rows)
        {
            top += RowHead(Divide(row));
            for (var c = 0; c < row.Length; c++) AddPanel(row[c], row, index++, c * cellWidth, top);
            top += RowHeight(row) + Bottom;
        }
        player?.AddTo(layout, Left / width, ControlsRoom / height);

        (layout["width"], layout["height"], layout["annotations"]) = (zoom * width, zoom * height, annotations);
        layout["margin"] = new Attributes { ["l"] = 0, ["r"] = 0, ["t"] = 0, ["b"] = 0, ["autoexpand"] = false };
        layout["font"] = new Attributes { ["family"] = Family, ["size"] = format.Font, ["color"] = Palette.Ink };
        layout["paper_bgcolor"] = layout["plot_bgcolor"] = "white";
        layout["showlegend"] = true;

        Panel[] Divide(Panel[] row)
        {
            cellWidth = Array.TrueForAll(row, panel => panel.FillsRow) ? width / row.Length : usualCell;
            return row;
        }
    }

    internal Layout Layout => new Layout().Holding(layout);

    /// <summary>The traces of the user's own charts, which know their place on this sheet.</summary>
    internal List<Trace> GuestTraces { get; } = [];

    /// <summary>What plotly.js appends to "xaxis", "legend" and the like for the one with this index.</summary>
    internal static string Suffix(int index) => index == 0 ? "" : $"{index + 1}";

    private double RowHead(Panel[] row) =>
        12 + Line * Math.Max(1, row.Max(panel => TitleLines(panel).Count + LegendLines(panel).Count));

    // Maps have their own heights; the graphs beside them follow.
    private double RowHeight(Panel[] row)
    {
        if (rowHeight is { } given) return given;
        var tallest = 0.0;
        foreach (var panel in row)
            if (panel.EqualScales) tallest = Math.Max(tallest, Size(panel, 0).Height);
        if (Array.TrueForAll(row, panel => panel.EqualScales)) return tallest;
        return tallest > 0 ? Math.Max(tallest, 170) : Math.Round(120 + 0.25 * cellWidth);
    }

    private List<string> TitleLines(Panel panel) => Labels.Wrap(panel.Title, Math.Max(1, (int)((cellWidth - 50) / 7)));

    private double EntryWidth(Curve curve) => 52 / zoom + 6.6 * curve.Name.Length;

    private List<List<Curve>> LegendLines(Panel panel)
    {
        List<List<Curve>> lines = [];
        var used = double.PositiveInfinity;
        foreach (var curve in Array.FindAll(panel.Curves, curve => curve.Name != ""))
        {
            if ((used += EntryWidth(curve)) > cellWidth - 50)
            {
                lines.Add([]);
                used = EntryWidth(curve);
            }
            lines[^1].Add(curve);
        }
        return lines;
    }

    private static double LeftOf(Panel panel) => Left + Axes.RoomForLongTicks(panel);

    private double Room(Panel panel) => Math.Max(cellWidth - LeftOf(panel) - (panel.HasSideBar ? BarRoom : PlainRoom), Least);

    private (double Width, double Height) Size(Panel panel, double graphHeight)
    {
        var room = Room(panel);
        if (!panel.EqualScales) return (room, graphHeight);
        var aspect = panel.Aspect;
        var tall = Math.Min(room * aspect, rowHeight ?? 120 + 0.42 * cellWidth);
        return (tall / aspect, tall);
    }

    private void AddPanel(Panel panel, Panel[] row, int index, double cellLeft, double top)
    {
        var (w, h) = Size(panel, RowHeight(row));
        var (left, suffix) = (cellLeft + LeftOf(panel) + (Room(panel) - w) / 2, Suffix(index));
        var grid = panel.Raster is null && !panel.EqualScales;
        var x = Axes.Describe(panel.X, panel.XRange, "y" + suffix, left / width, (left + w) / width, w, grid);
        var y = Axes.Describe(panel.Y, panel.YRange, "x" + suffix, 1 - (top + h) / height, 1 - top / height, h, grid);
        if (panel.EqualScales) y["scaleanchor"] = "x" + suffix;
        (layout["xaxis" + suffix], layout["yaxis" + suffix]) = (x, y);
        GuestTraces.AddRange(panel.Guest?.Place(panel, index, layout, annotations) ?? []);

        var title = TitleLines(panel);
        AddText(title, left + w / 2, top - RowHead(row) + 8 + Line * title.Count, size: 14);
        AddLegend(LegendLines(panel), left + w / 2, top);
        if (panel.Raster is null) return;
        var bar = new ColorBar(panel.Raster, h);
        layout["coloraxis" + suffix] = bar.At((left + w + 8) / width, 1 - (top + h / 2) / height, zoom);
        AddText([Labels.Escape(bar.Label)], left + w + 20 + bar.Width, top + h / 2, size: 13, upright: false);
    }

    // plotly.js wraps a legend at the edge of the sheet, not of the panel, so each entry is placed as a legend of its own.
    private void AddLegend(List<List<Curve>> lines, double centre, double bottom)
    {
        for (var line = 0; line < lines.Count; line++)
        {
            var left = centre - lines[line].Sum(EntryWidth) / 2;
            foreach (var curve in lines[line])
            {
                layout["legend" + Suffix(legends++)] = new Attributes
                {
                    ["x"] = left / width,
                    ["y"] = 1 - (bottom - Line * (lines.Count - 1 - line)) / height,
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
        annotations.Add(new()
        {
            ["text"] = string.Join("<br>", lines),
            ["font"] = new Attributes { ["size"] = zoom * size },
            ["showarrow"] = false,
            ["xref"] = "paper",
            ["yref"] = "paper",
            ["x"] = x / width,
            ["y"] = 1 - y / height,
            ["xanchor"] = "center",
            ["yanchor"] = upright ? "bottom" : "middle",
            ["textangle"] = upright ? 0 : -90,
        });
    }
}
