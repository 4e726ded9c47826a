using System.Text;
using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>All that a <see cref="Figure"/> holds, and its translation for plotly.js.</summary>
internal sealed record Drawing(Panel[] Panels, int Columns)
{
    internal string Title { get; init; } = "";
    internal Format Format { get; init; } = new();
    internal Sliders? Sliders { get; init; }

    /// <summary>A chart of the user's own, in place of the panels.</summary>
    internal GenericChart? Chart { get; init; }

    internal GenericChart ToChart()
    {
        if (Chart is not null) return Chart;
        var sheet = new Sheet(Panels, Title, Columns, Format, controls: false);
        var traces = Microsoft.FSharp.Collections.ListModule.OfSeq(Traces.Of(Panels).Concat(sheet.GuestTraces));
        return GenericChart.NewMultiChart(traces, sheet.Layout, new Config(), new DisplayOptions());
    }

    internal string ToFragment(string id, string notice)
    {
        var fragment = Page.Fragment(id, ToJson(still: false), notice);
        return Sliders?.Around(fragment, id, Panels) ?? fragment;
    }

    internal string ToJson(bool still)
    {
        if (Chart is not null) return GenericChart.toJson(Chart).Replace("<", "\\u003c", StringComparison.Ordinal);
        var heading = still && Title == "" && Sliders is not null ? Sliders.Captions[Sliders.Start] : Title;
        var sheet = new Sheet(Panels, heading, Columns, Format, controls: !still);
        var figure = new Dictionary<string, object>
        {
            ["data"] = Traces.Of(Panels).Concat(sheet.GuestTraces),
            ["layout"] = sheet.Layout,
        };
        if (!still)
        {
            // In a narrow window one panel stands below another, unless the user has chosen the size or brought a chart.
            var keeps = Format.Width is not null || sheet.GuestTraces.Count > 0;
            var narrow = keeps ? sheet : new(Panels, Title, 1, Format with { Width = 440 }, controls: true);
            (figure["narrow"], figure["frames"]) = (narrow.Layout, Traces.Frames(Panels));
        }
        return new StringBuilder().AppendJson(figure).ToString();
    }
}
