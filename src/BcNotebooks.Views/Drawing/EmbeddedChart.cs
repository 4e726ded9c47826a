using System.Text.Json;
using System.Text.RegularExpressions;
using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>
/// Draws a Plotly.NET chart of the user's own as one panel of a <see cref="Sheet"/>. The chart's subplots are
/// squeezed into the frame of the panel, and renamed so that they do not clash with those of other panels.
/// </summary>
internal sealed partial class EmbeddedChart
{
    /// <summary>The gap before a legend or a colour bar, as a share of the sheet's width.</summary>
    private const double SideGap = 0.01;

    /// <summary>The share of a cell of the chart's own grid that is left free between subplots.</summary>
    private const double CellGap = 0.3;

    private readonly Panel _panel;
    private readonly int _index;
    private readonly Attributes _sheet, _figure, _layout, _panelX, _panelY;

    /// <summary>Starts to place the chart of a panel, and takes over the axes that the sheet has made for it.</summary>
    /// <param name="panel">The panel that holds the chart.</param>
    /// <param name="index">Its place on the sheet, counted from 0.</param>
    /// <param name="sheet">The layout of the sheet, which is changed.</param>
    internal EmbeddedChart(Panel panel, int index, Attributes sheet)
    {
        _panel = panel;
        _index = index;
        _sheet = sheet;
        _figure = Read(panel.Chart!);
        _layout = Part(_figure, "layout");
        _panelX = Take("xaxis");
        _panelY = Take("yaxis");

        Attributes Take(string axis)
        {
            sheet.Remove(Renamed(axis), out object? taken);
            return (Attributes)taken!;
        }
    }

    /// <summary>The left and right edges of the panel's frame, as shares of the sheet.</summary>
    private double[] FrameX => (double[])_panelX["domain"];

    /// <summary>The lower and upper edges of the panel's frame, as shares of the sheet.</summary>
    private double[] FrameY => (double[])_panelY["domain"];

    /// <summary>What <c>Chart.Grid</c> says of its subplots. It leaves their places to plotly.js.</summary>
    private Attributes Grid => Part(_layout, "grid");

    private int GridColumns => Math.Max(1, Integer(Grid, "columns"));

    private int GridRows => Math.Max(1, Integer(Grid, "rows"));

    /// <summary>A panel that holds a chart, with the chart's title and the labels of its first axes.</summary>
    internal static Panel ToPanel(GenericChart chart)
    {
        var layout = Part(Read(chart), "layout");
        var axes = layout.ContainsKey("scene") ? Part(layout, "scene") : layout;
        return new(Axis(Part(axes, "xaxis")), Axis(Part(axes, "yaxis"))) { Title = Title(layout), Chart = chart };

        static PanelAxis Axis(Attributes axis) => new(Title(axis), IsLog(axis));
    }

    /// <summary>Adds the chart's layout and annotations to those of the sheet, and returns its traces.</summary>
    internal List<Trace> Place(List<Attributes> annotations)
    {
        string legend = Renamed("legend0");
        Attributes[] data = [.. Items(_figure, "data")];
        List<Trace> traces = [];
        foreach (var (trace, kind) in data.Zip(GenericChart.getTraces(_panel.Chart!)))
        {
            PlaceTrace(trace, kind);
            trace["legend"] = legend;
            trace.TryAdd("showlegend", data.Length > 1 || kind is TraceDomain);
            traces.Add(new Trace2D(kind.type).Fill(trace));
        }
        _sheet[legend] = new Attributes
        {
            ["x"] = FrameX[1] + SideGap,
            ["y"] = FrameY[1],
            ["xanchor"] = "left",
            ["yanchor"] = "top",
        };
        annotations.AddRange(Items(_layout, "annotations").Select(Moved));
        _sheet["shapes"] = Items(_sheet, "shapes").Concat(Items(_layout, "shapes").Select(Moved)).ToList<object>();

        // plotly.js has plain settings, such as barmode, only once for a whole sheet. The first chart sets them.
        foreach (var (name, value) in _layout.Where(entry => entry.Value is not Attributes)) _sheet.TryAdd(name, value);

        // The template holds the default colour scales.
        _sheet.TryAdd("template", new Attributes { ["data"] = Part(Part(_layout, "template"), "data") });
        return traces;
    }

    private void PlaceTrace(Attributes trace, Trace kind)
    {
        // The keys by which a trace of this kind names its subplot, and what they stand for if they are absent.
        (string Key, string Default)[] references = kind switch
        {
            Trace3D => [("scene", "scene")],
            TracePolar => [("subplot", "polar")],
            TraceTernary => [("subplot", "ternary")],
            TraceSmith => [("subplot", "smith")],
            TraceGeo => [("geo", "geo")],
            TraceDomain => [],
            _ => [("xaxis", "x"), ("yaxis", "y")],
        };
        if (kind is TraceDomain) Squeeze(Part(trace, "domain"));
        foreach (var (key, usual) in references)
            trace[key] = AddSubplot(trace.GetValueOrDefault(key) as string ?? usual);
        if (trace.GetValueOrDefault("coloraxis") is string colors) trace["coloraxis"] = AddSubplot(colors);
        PlaceColorBar(trace);
        var marker = Part(trace, "marker");
        if (marker.GetValueOrDefault("color") is List<object> and [double, ..]) PlaceColorBar(marker);
    }

    /// <summary>Hands the sheet what a trace refers to, such as "x2" or "scene", and returns its new name.</summary>
    private string AddSubplot(string reference)
    {
        bool isAxis = reference[0] is 'x' or 'y';
        string name = isAxis ? reference.Insert(1, "axis") : reference;
        var subplot = Part(_layout, name);
        if (!_sheet.TryAdd(Renamed(name), subplot)) return Renamed(reference);

        if (isAxis) PlaceAxis(subplot, isX: reference[0] == 'x', suffix: reference[1..]);
        else if (name.StartsWith("coloraxis", StringComparison.Ordinal)) PlaceColorBar(subplot);
        else Squeeze(Part(subplot, "domain"));
        if (name == "scene")
        {
            ApplyChanges(Part(subplot, "xaxis"), _panel.X);
            ApplyChanges(Part(subplot, "yaxis"), _panel.Y);
        }
        return Renamed(reference);
    }

    /// <summary>Moves an axis into the frame and gives it our style. The first axis has an empty suffix.</summary>
    private void PlaceAxis(Attributes axis, bool isX, string suffix)
    {
        bool isFirst = suffix == "";
        int number = isFirst ? 0 : int.Parse(suffix, null) - 1;

        // In a coupled grid, each column shares its x axis and each row its y axis.
        bool isCoupled = Grid.GetValueOrDefault("pattern") is "coupled";
        var (row, column) = isCoupled ? (number, number) : Math.DivRem(number, GridColumns);
        object domain = axis.GetValueOrDefault("domain") ?? (isX ? ColumnDomain(column) : RowDomain(row));
        axis["domain"] = Within(isX ? FrameX : FrameY, domain);

        bool hasOwnPartner = !isCoupled && Grid.ContainsKey("rows");
        axis.TryAdd("anchor", (isX ? "y" : "x") + (hasOwnPartner ? suffix : ""));
        foreach (var link in new[] { "anchor", "overlaying", "matches", "scaleanchor" })
            if (axis.GetValueOrDefault(link) is string other and not "free") axis[link] = Renamed(other);

        Part(axis, "title").TryAdd("standoff", Axes.TitleGap);
        foreach (var (key, value) in isX ? _panelX : _panelY)
        {
            if (isFirst && key == "range") axis[key] = value;
            else if (key is not ("type" or "title" or "range")) axis.TryAdd(key, value);
        }
        if (isFirst) ApplyChanges(axis, isX ? _panel.X : _panel.Y);
    }

    /// <summary>Moves the domain of a subplot that has no axes, such as a pie or a scene, into the frame.</summary>
    private void Squeeze(Attributes domain)
    {
        domain["x"] = Within(FrameX, domain.GetValueOrDefault("x") ?? ColumnDomain(Integer(domain, "column")));
        domain["y"] = Within(FrameY, domain.GetValueOrDefault("y") ?? RowDomain(Integer(domain, "row")));
    }

    private void PlaceColorBar(Attributes owner)
    {
        var bar = Part(owner, "colorbar");
        bar["x"] = FrameX[1] + SideGap;
        bar["y"] = FrameY.Average();
        bar["len"] = FrameY[1] - FrameY[0];
        bar["thickness"] = ColorBar.Thickness;
    }

    /// <summary>Ties an annotation or a shape to the renamed axes, or else moves it into the frame.</summary>
    private Attributes Moved(Attributes item)
    {
        foreach (var (letter, frame) in new[] { ("x", FrameX), ("y", FrameY) })
        {
            if (item.GetValueOrDefault(letter + "ref", letter) is string axis and not "paper")
            {
                item[letter + "ref"] = Renamed(axis);
                continue;
            }
            foreach (var key in new[] { letter, letter + "0", letter + "1" })
                if (item.GetValueOrDefault(key) is double at) item[key] = double.Lerp(frame[0], frame[1], at);
        }
        return item;
    }

    /// <summary>In the third panel, "xaxis" becomes "xaxis3" and "xaxis2" becomes "xaxis3002".</summary>
    private string Renamed(string name) => WordAndNumber().Replace(name, match =>
    {
        string word = match.Groups[1].Value, number = match.Groups[2].Value;
        return word + (number is "" or "1" ? Sheet.Suffix(_index) : $"{_index + 1}00{number}");
    });

    private List<object> ColumnDomain(int column) => CellDomain(column % GridColumns, GridColumns);

    private List<object> RowDomain(int row) => CellDomain(GridRows - 1 - row % GridRows, GridRows);

    private static List<object> CellDomain(int cell, int count) =>
        [cell / (count - CellGap), (cell + (1 - CellGap)) / (count - CellGap)];

    /// <summary>Turns shares of the frame into shares of the sheet.</summary>
    private static double[] Within(double[] frame, object domain) => domain is List<object> and [double from, double to]
        ? [double.Lerp(frame[0], frame[1], from), double.Lerp(frame[0], frame[1], to)]
        : frame;

    /// <summary>Only what was changed on the panel replaces the chart's own, whose text may hold tags.</summary>
    private static void ApplyChanges(Attributes axis, PanelAxis wanted)
    {
        if (wanted.Label != Title(axis)) Part(axis, "title")["text"] = Labels.Escape(wanted.Label);
        if (wanted.Log != IsLog(axis)) axis["type"] = wanted.Log ? "log" : "linear";
    }

    private static bool IsLog(Attributes axis) => axis.GetValueOrDefault("type") is "log";

    private static string Title(Attributes owner) => Part(owner, "title").GetValueOrDefault("text") as string ?? "";

    private static int Integer(Attributes owner, string name) => (int)(owner.GetValueOrDefault(name) as double? ?? 0);

    /// <summary>The object of this name, which is added if there is none.</summary>
    private static Attributes Part(Attributes owner, string name) =>
        owner.GetValueOrDefault(name) as Attributes ?? (Attributes)(owner[name] = new Attributes());

    private static IEnumerable<Attributes> Items(Attributes owner, string name) =>
        (owner.GetValueOrDefault(name) as List<object> ?? []).Cast<Attributes>();

    /// <summary>A copy of the chart as dictionaries and lists, which can be edited.</summary>
    private static Attributes Read(GenericChart chart) =>
        (Attributes)ToObject(JsonElement.Parse(GenericChart.toJson(chart)));

    private static object ToObject(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().ToDictionary(item => item.Name, item => ToObject(item.Value)),
        JsonValueKind.Array => json.EnumerateArray().Select(ToObject).ToList(),
        JsonValueKind.String => json.GetString()!,
        JsonValueKind.Number => json.GetDouble(),
        JsonValueKind.Null => double.NaN,
        _ => json.GetBoolean(),
    };

    [GeneratedRegex(@"^([a-z]+)(\d*)")]
    private static partial Regex WordAndNumber();
}
