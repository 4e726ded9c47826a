using System.Text.Json;
using System.Text.RegularExpressions;
using Plotly.NET;
using Attributes = System.Collections.Generic.Dictionary<string, object>;

namespace BcNotebooks.Views;

/// <summary>A Plotly.NET chart as one panel: its plots get names of their own, and are squeezed into the panel's frame.</summary>
internal sealed partial class Guest(GenericChart chart)
{
    internal Panel ToPanel()
    {
        var layout = Part(Read(), "layout");
        var axes = layout.ContainsKey("scene") ? Part(layout, "scene") : layout;
        return new(Axis(Part(axes, "xaxis")), Axis(Part(axes, "yaxis"))) { Title = Title(layout), Guest = this };

        static PanelAxis Axis(Attributes axis) => new(Title(axis), Log: axis.GetValueOrDefault("type") is "log");
    }

    /// <summary>Adds the chart's layout to a sheet that has the panel's axes already, and returns its traces.</summary>
    internal List<Trace> Place(Panel panel, int index, Attributes sheet, List<Attributes> annotations)
    {
        var figure = Read();
        Attributes layout = Part(figure, "layout"), ours = [];
        foreach (var axis in new[] { "xaxis", "yaxis" }) ours[axis] = sheet.Remove(Renamed(axis), out var taken) ? taken : new();
        double[] across = (double[])Part(ours, "xaxis")["domain"], up = (double[])Part(ours, "yaxis")["domain"];
        var beside = across[1] + 0.01;
        List<Trace> traces = [];
        foreach (var (trace, kind) in Items(figure, "data").Zip(GenericChart.getTraces(chart)))
        {
            (string Key, string Plot)[] plots = kind switch
            {
                Trace3D => [("scene", "scene")],
                TracePolar => [("subplot", "polar")],
                TraceTernary => [("subplot", "ternary")],
                TraceSmith => [("subplot", "smith")],
                TraceGeo => [("geo", "geo")],
                TraceDomain => [],
                _ => [("xaxis", "x"), ("yaxis", "y")],
            };
            if (plots is []) Squeeze(Part(trace, "domain"));
            foreach (var (key, plot) in plots) trace[key] = Add(trace.GetValueOrDefault(key) as string ?? plot);
            if (trace.GetValueOrDefault("coloraxis") is string colors) trace["coloraxis"] = Add(colors);
            PlaceColorBar(trace);
            if (Part(trace, "marker").GetValueOrDefault("color") is List<object> and [double, ..])
                PlaceColorBar(Part(trace, "marker"));
            trace["legend"] = Renamed("legend0");
            trace.TryAdd("showlegend", Items(figure, "data").Count() > 1 || kind is TraceDomain);
            traces.Add(new Trace2D(kind.type).Holding(trace));
        }
        sheet[Renamed("legend0")] = new Attributes { ["x"] = beside, ["y"] = up[1], ["xanchor"] = "left", ["yanchor"] = "top" };
        annotations.AddRange(Items(layout, "annotations").Select(Moved));
        sheet["shapes"] = Items(sheet, "shapes").Concat(Items(layout, "shapes").Select(Moved)).ToList<object>();
        // Such as barmode, which plotly.js has only once for a whole sheet. The template holds the default colour scales.
        foreach (var (name, value) in layout.Where(entry => entry.Value is not Attributes)) sheet.TryAdd(name, value);
        sheet.TryAdd("template", new Attributes { ["data"] = Part(Part(layout, "template"), "data") });
        return traces;

        string Renamed(string name) => Numbered().Replace(name, match => match.Groups[1].Value
            + (match.Groups[2].Value is "" or "1" ? Sheet.Suffix(index) : $"{index + 1}00{match.Groups[2].Value}"));

        // Hands the sheet a plot that a trace refers to, such as x2 or scene, and returns its new name.
        string Add(string reference)
        {
            var name = reference[0] is 'x' or 'y' ? reference.Insert(1, "axis") : reference;
            var plot = Part(layout, name);
            if (!sheet.TryAdd(Renamed(name), plot)) return Renamed(reference);
            if (name != reference) AddAxis(plot, name);
            else if (name.StartsWith("coloraxis", StringComparison.Ordinal)) PlaceColorBar(plot);
            else Squeeze(Part(plot, "domain"));
            if (name == "scene") Label(Part(plot, "xaxis"), panel.X);
            if (name == "scene") Label(Part(plot, "yaxis"), panel.Y);
            return Renamed(reference);
        }

        void AddAxis(Attributes axis, string name)
        {
            var (isX, ourAxis) = (name[0] == 'x', Part(ours, name[..5]));
            var (number, coupled) = (name.Length == 5 ? 0 : int.Parse(name[5..], null) - 1, Grid("pattern") is "coupled");
            var (row, column) = coupled ? (number, number) : Math.DivRem(number, Count("columns"));
            axis["domain"] = Within(isX ? across : up, axis.GetValueOrDefault("domain") ?? (isX ? Column(column) : Row(row)));
            axis.TryAdd("anchor", (isX ? "y" : "x") + (coupled || Grid("rows") is null ? "" : name[5..]));
            foreach (var link in new[] { "anchor", "overlaying", "matches", "scaleanchor" })
                if (axis.GetValueOrDefault(link) is string other and not "free") axis[link] = Renamed(other);
            Part(axis, "title").TryAdd("standoff", 6);
            foreach (var (key, value) in ourAxis)
                if (name.Length == 5 && key == "range") axis[key] = value;
                else if (key is not ("type" or "title" or "range")) axis.TryAdd(key, value);
            if (name.Length == 5) Label(axis, isX ? panel.X : panel.Y);
        }

        void Squeeze(Attributes domain)
        {
            domain["x"] = Within(across, domain.GetValueOrDefault("x") ?? Column(Whole(domain.GetValueOrDefault("column"))));
            domain["y"] = Within(up, domain.GetValueOrDefault("y") ?? Row(Whole(domain.GetValueOrDefault("row"))));
        }

        // Chart.Grid leaves the places of its plots to plotly.js.
        object? Grid(string key) => Part(layout, "grid").GetValueOrDefault(key);
        int Count(string key) => Math.Max(1, Whole(Grid(key)));
        List<object> Column(int k) => Cell(k % Count("columns"), Count("columns"));
        List<object> Row(int k) => Cell(Count("rows") - 1 - k % Count("rows"), Count("rows"));

        void PlaceColorBar(Attributes owner)
        {
            var bar = Part(owner, "colorbar");
            (bar["x"], bar["y"], bar["len"], bar["thickness"]) = (beside, up.Average(), up[1] - up[0], 11);
        }

        Attributes Moved(Attributes item)
        {
            foreach (var (letter, frame) in new[] { ("x", across), ("y", up) })
                if (item.GetValueOrDefault(letter + "ref", letter) is string axis and not "paper") item[letter + "ref"] =
                    Renamed(axis);
                else foreach (var key in new[] { letter, letter + "0", letter + "1" })
                    if (item.GetValueOrDefault(key) is double at) item[key] = double.Lerp(frame[0], frame[1], at);
            return item;
        }
    }

    /// <summary>Only what was changed on the panel replaces the chart's own, whose text may hold tags.</summary>
    private static void Label(Attributes axis, PanelAxis wanted)
    {
        if (wanted.Label != Title(axis)) Part(axis, "title")["text"] = Labels.Escape(wanted.Label);
        if (wanted.Log != axis.GetValueOrDefault("type") is "log") axis["type"] = wanted.Log ? "log" : "linear";
    }

    private static int Whole(object? number) => (int)(number as double? ?? 0);

    private static List<object> Cell(int k, int count) => [k / (count - 0.3), (k + 0.7) / (count - 0.3)];

    private static double[] Within(double[] frame, object? domain) => domain is List<object> and [double from, double to]
        ? [double.Lerp(frame[0], frame[1], from), double.Lerp(frame[0], frame[1], to)] : frame;

    private static string Title(Attributes owner) => Part(owner, "title").GetValueOrDefault("text") as string ?? "";

    /// <summary>The object of this name, which is made if there is none.</summary>
    private static Attributes Part(Attributes owner, string name) =>
        owner.GetValueOrDefault(name) as Attributes ?? (Attributes)(owner[name] = new Attributes());

    private static IEnumerable<Attributes> Items(Attributes owner, string name) =>
        (owner.GetValueOrDefault(name) as List<object> ?? []).Cast<Attributes>();

    private Attributes Read() => (Attributes)Plain(JsonElement.Parse(GenericChart.toJson(chart)));

    private static object Plain(JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().ToDictionary(entry => entry.Name, entry => Plain(entry.Value)),
        JsonValueKind.Array => json.EnumerateArray().Select(Plain).ToList(),
        JsonValueKind.String => json.GetString()!,
        JsonValueKind.Number => json.GetDouble(),
        JsonValueKind.Null => double.NaN,
        _ => json.GetBoolean(),
    };

    [GeneratedRegex(@"^([a-z]+)(\d*)")]
    private static partial Regex Numbered();
}
