using Plotly.NET;
using Attributes = System.Collections.Generic.Dictionary<string, object>;

namespace BcNotebooks.Views;

/// <summary>
/// Places panels in a grid, in pixels from the top left. Sizing each frame ourselves is what gives a map equal scales,
/// no empty band, and a colour bar of its own height.
/// </summary>
internal sealed class Sheet
{
    private const double Left = 66, Bottom = 54, BarRoom = 92, PlainRoom = 22, Line = 20, ControlsRoom = 64;

    private readonly Attributes layout = [];
    private readonly List<Attributes> annotations = [];
    private readonly double width, height;
    private double cellWidth;
    private int legends;

    private Sheet(Panel[] panels, string title, int columns, double cellWidth, bool controls)
    {
        (this.cellWidth, width) = (cellWidth, columns * cellWidth);
        var heading = Labels.Wrap(title, (int)(width / 9));
        var top = heading.Count == 0 ? 6 : 14 + Line * heading.Count;
        var animated = controls ? Animated(panels) : null;
        var rows = panels.Chunk(columns).ToArray();
        height = top + (animated is null ? 0 : ControlsRoom);
        foreach (var row in rows)
        {
            Divide(row);
            height += RowHead(row) + RowHeight(row) + Bottom;
        }

        AddText(heading, width / 2, top - 6, size: 16);
        var index = 0;
        foreach (var row in rows)
        {
            Divide(row);
            top += RowHead(row);
            for (var c = 0; c < row.Length; c++) AddPanel(row[c], row, Suffix(index++), c * this.cellWidth, top);
            top += RowHeight(row) + Bottom;
        }
        if (animated is not null) Player.Add(layout, animated, Left / width, ControlsRoom / height);

        (layout["width"], layout["height"], layout["annotations"]) = (width, height, annotations);
        layout["margin"] = new Attributes { ["l"] = 0, ["r"] = 0, ["t"] = 0, ["b"] = 0, ["autoexpand"] = false };
        layout["font"] = new Attributes { ["family"] = "Helvetica, Arial, sans-serif", ["size"] = 12, ["color"] = Palette.Ink };
        layout["paper_bgcolor"] = layout["plot_bgcolor"] = "white";
        layout["showlegend"] = true;

        void Divide(Panel[] row) =>
            this.cellWidth = Array.TrueForAll(row, panel => panel.FillsRow) ? width / row.Length : cellWidth;
    }

    /// <summary>The layout at the figure's natural size, with or without an animation's button and slider.</summary>
    internal static Layout Wide(Panel[] panels, string title, int columns, bool controls) =>
        new Layout().Holding(new Sheet(panels, title, columns, columns switch { 1 => 720, 2 => 520, _ => 360 }, controls).layout);

    /// <summary>The layout for a narrow window, with one panel below another.</summary>
    internal static Layout Narrow(Panel[] panels, string title) =>
        new Layout().Holding(new Sheet(panels, title, 1, 440, controls: true).layout);

    /// <summary>What plotly.js appends to "xaxis", "legend" and the like for the one with this index.</summary>
    internal static string Suffix(int index) => index == 0 ? "" : $"{index + 1}";

    internal static Raster? Animated(Panel[] panels) => Array.Find(panels, panel => panel.Raster?.Frames.Length > 0)?.Raster;

    private double RowHead(Panel[] row) =>
        12 + Line * Math.Max(1, row.Max(panel => TitleLines(panel).Count + LegendLines(panel).Count));

    // Maps have their own heights; the graphs beside them follow.
    private double RowHeight(Panel[] row)
    {
        var tallest = 0.0;
        foreach (var panel in row)
            if (panel.EqualScales) tallest = Math.Max(tallest, Size(panel, 0).Height);
        if (Array.TrueForAll(row, panel => panel.EqualScales)) return tallest;
        return tallest > 0 ? Math.Max(tallest, 170) : Math.Round(120 + 0.25 * cellWidth);
    }

    private List<string> TitleLines(Panel panel) => Labels.Wrap(panel.Title, (int)((cellWidth - 50) / 7));

    private static double EntryWidth(Curve curve) => 52 + 6.6 * curve.Name.Length;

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

    private (double Width, double Height) Size(Panel panel, double rowHeight)
    {
        var room = cellWidth - Left - (panel.Raster is null ? PlainRoom : BarRoom);
        if (!panel.EqualScales) return (room, rowHeight);
        var (x, y) = (panel.XRange!.Value, panel.YRange!.Value);
        var aspect = Math.Abs((y.To - y.From) / (x.To - x.From));
        var tall = Math.Min(room * aspect, 120 + 0.42 * cellWidth);
        return (tall / aspect, tall);
    }

    private void AddPanel(Panel panel, Panel[] row, string suffix, double cellLeft, double top)
    {
        var (w, h) = Size(panel, RowHeight(row));
        var left = cellLeft + Left + (cellWidth - Left - (panel.Raster is null ? PlainRoom : BarRoom) - w) / 2;
        var grid = panel.Raster is null && !panel.EqualScales;
        var x = Describe(panel.X, panel.XRange, "y" + suffix, left / width, (left + w) / width, w, grid);
        var y = Describe(panel.Y, panel.YRange, "x" + suffix, 1 - (top + h) / height, 1 - top / height, h, grid);
        if (panel.EqualScales) y["scaleanchor"] = "x" + suffix;
        (layout["xaxis" + suffix], layout["yaxis" + suffix]) = (x, y);

        var title = TitleLines(panel);
        AddText(title, left + w / 2, top - RowHead(row) + 8 + Line * title.Count, size: 14);
        AddLegend(LegendLines(panel), left + w / 2, top);
        if (panel.Raster is null) return;
        var bar = new ColorBar(panel.Raster, h);
        layout["coloraxis" + suffix] = bar.At((left + w + 8) / width, 1 - (top + h / 2) / height);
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

    private static Attributes Describe(
        PanelAxis axis, (double From, double To)? range, string anchor, double start, double end, double pixels, bool grid)
    {
        var attributes = new Attributes
        {
            ["title"] = new Attributes { ["text"] = Labels.Escape(axis.Label), ["standoff"] = 6 },
            ["type"] = axis.Log ? "log" : "linear",
            ["anchor"] = anchor,
            ["domain"] = new[] { start, end },
            ["nticks"] = Math.Clamp((int)(pixels / 32) + 1, 3, 9),
            ["showgrid"] = grid,
            ["gridcolor"] = "#e9e9e9",
            ["zeroline"] = false,
            ["showline"] = true,
            ["linecolor"] = Palette.Ink,
            ["mirror"] = true,
            ["ticks"] = "outside",
            ["ticklen"] = 4,
            ["exponentformat"] = "power",
        };
        if (range is var (from, to))
        {
            if (axis.Log) (from, to) = (Math.Log10(from), Math.Log10(to));
            attributes["range"] = new[] { from, to };
            // Ticks between the decades would be labelled by a bare digit.
            if (axis.Log && Math.Abs(to - from) >= 1) attributes["dtick"] = Math.Ceiling(Math.Abs(to - from) / 8);
        }
        else if (axis.Reversed) attributes["autorange"] = "reversed";
        if (axis.Names is { } names)
        {
            attributes.Remove("nticks");
            attributes["tickvals"] = Numbers.Spaced(0, names.Length - 1, names.Length);
            attributes["ticktext"] = Array.ConvertAll(names, Labels.Escape);
        }
        return attributes;
    }

    private void AddText(List<string> lines, double x, double y, int size, bool upright = true)
    {
        if (lines.Count == 0) return;
        annotations.Add(new()
        {
            ["text"] = string.Join("<br>", lines),
            ["font"] = new Attributes { ["size"] = size },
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
