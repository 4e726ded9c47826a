using Microsoft.FSharp.Collections;
using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>All that a <see cref="Figure"/> holds, and its translation for plotly.js.</summary>
internal sealed record Drawing(Panel[] Panels, int Columns)
{
    /// <summary>The width in pixels of the layout for a narrow window, such as a phone's.</summary>
    private const int NarrowWidth = 440;

    internal string Title { get; init; } = "";
    internal Format Format { get; init; } = new();
    internal Sliders? Sliders { get; init; }

    /// <summary>A chart of the user's own, in place of the panels.</summary>
    internal GenericChart? Chart { get; init; }

    internal GenericChart ToChart()
    {
        if (Chart is not null) return Chart;
        var sheet = new Sheet(Panels, Title, Columns, Format, controls: false);
        var traces = ListModule.OfSeq(Traces.Of(Panels).Concat(sheet.EmbeddedTraces));
        return GenericChart.NewMultiChart(traces, sheet.Layout, new Config(), new DisplayOptions());
    }

    internal string ToFragment(string id, string notice)
    {
        var fragment = Page.Fragment(id, ToJson(still: false), notice);
        return Sliders?.Around(fragment, id, Panels) ?? fragment;
    }

    /// <summary>The data and the layout. A still figure is for a picture file: it has no controls.</summary>
    internal string ToJson(bool still)
    {
        if (Chart is not null) return GenericChart.toJson(Chart).Replace("<", "\\u003c", StringComparison.Ordinal);
        var heading = still && Title == "" && Sliders is not null ? Sliders.Captions[Sliders.Start] : Title;
        var sheet = new Sheet(Panels, heading, Columns, Format, controls: !still);
        var figure = new Attributes
        {
            ["data"] = Traces.Of(Panels).Concat(sheet.EmbeddedTraces),
            ["layout"] = sheet.Layout,
        };
        if (!still)
        {
            // In a narrow window one panel stands below another, unless the user has set the size or brought a chart.
            bool keepsLayout = Format.Width is not null || sheet.EmbeddedTraces.Count > 0;
            var narrow = keepsLayout
                ? sheet
                : new Sheet(Panels, Title, columns: 1, Format with { Width = NarrowWidth }, controls: true);
            figure["narrow"] = narrow.Layout;
            figure["frames"] = Traces.Frames(Panels);
        }
        return Json.Write(figure);
    }
}
