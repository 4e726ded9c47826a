using Plotly.NET;
using Attributes = System.Collections.Generic.Dictionary<string, object>;

namespace BcNotebooks.Views;

/// <summary>Turns what the panels hold into Plotly.NET's traces. Where they stand is up to <see cref="Sheet"/>.</summary>
internal static class Traces
{
    private const int LongestGraph = 4000;

    internal static List<Trace> Of(Panel[] panels)
    {
        List<Trace> traces = [];
        var legends = 0;
        for (var p = 0; p < panels.Length; p++)
        {
            var (panel, suffix) = (panels[p], Sheet.Suffix(p));
            if (panel.Raster is { } raster) traces.Add(Heatmap(panel, raster, suffix));
            var next = 0;
            foreach (var curve in panel.Curves)
            {
                var color = curve.Color ?? Palette.Curves[next++ % Palette.Curves.Length];
                traces.Add(Scatter(panel, curve, color, suffix, "legend" + (curve.Name == "" ? "" : Sheet.Suffix(legends++))));
            }
        }
        return traces;
    }

    internal static int Count(Panel panel) => panel.Curves.Length + (panel.Raster is null ? 0 : 1);

    /// <summary>The frames of plotly.js that advance all animated panels together.</summary>
    internal static List<Attributes> Frames(Panel[] panels)
    {
        List<Attributes> frames = [];
        int count = Player.Of(panels)?.FrameLabels.Length ?? 0;
        for (var f = 0; f < count; f++)
        {
            var changes = panels.SelectMany(panel => ChangesAt(panel, f)).Index()
                .Where(trace => trace.Item is not null).ToList();
            frames.Add(new()
            {
                ["name"] = $"frame{f}",
                ["data"] = changes.ConvertAll(trace => trace.Item),
                ["traces"] = changes.ConvertAll(trace => (object)trace.Index),
            });
        }
        return frames;
    }

    /// <summary>What a frame changes in each trace of a panel; null for a trace that stands still.</summary>
    private static IEnumerable<Attributes?> ChangesAt(Panel panel, int frame)
    {
        if (panel.Raster is { } raster)
            yield return raster.Frames.ElementAtOrDefault(frame) is { } picture
                ? new() { ["z"] = Rounded(raster, picture.Rows, digits: 2) }
                : null;
        foreach (var curve in panel.Curves)
            yield return curve.Frames.ElementAtOrDefault(frame) is { } moved
                ? new() { ["x"] = Rounded(moved.X, panel.X), ["y"] = Rounded(moved.Y, panel.Y with { Range = panel.YRange }) }
                : null;
    }

    private static Trace2D Heatmap(Panel panel, Raster raster, string suffix) => Create("heatmap", suffix, new()
    {
        ["x"] = Rounded(raster.X, panel.X),
        ["y"] = Rounded(raster.Y, panel.Y),
        ["z"] = Rounded(raster, raster.Rows, digits: 3),
        ["zsmooth"] = raster.Smooth ? "best" : false,
        ["coloraxis"] = "coloraxis" + suffix,
        ["hoverinfo"] = "x+y+z",
        ["hoverongaps"] = false,
    }).Holding(raster.Texts is null ? [] : new()
    {
        ["text"] = Array.ConvertAll(raster.Texts, row => Array.ConvertAll(row, Labels.Escape)),
        ["texttemplate"] = "%{text}",
        ["hoverinfo"] = "text",
    });

    private static Trace2D Scatter(Panel panel, Curve curve, string color, string suffix, string legend)
    {
        var (x, y) = (curve.X, curve.Y);
        if (x.Length > LongestGraph && curve.Style != CurveStyle.Markers && x.Zip(x.Skip(1), (a, b) => a < b).All(rises => rises))
        {
            var kept = Numbers.Outline(y, LongestGraph / 3);
            (x, y) = (Array.ConvertAll(kept, i => curve.X[i]), Array.ConvertAll(kept, i => curve.Y[i]));
        }
        return Create("scatter", suffix, new()
        {
            ["x"] = Rounded(x, panel.X),
            ["y"] = Rounded(y, panel.Y),
            ["name"] = Labels.Escape(curve.Name),
            ["showlegend"] = curve.Name != "",
            ["legend"] = legend,
            ["mode"] = curve.Style switch
            {
                CurveStyle.Markers => "markers",
                CurveStyle.LineAndMarkers => "lines+markers",
                _ => "lines",
            },
            ["marker"] = new Attributes { ["color"] = color, ["size"] = curve.DotSize },
            ["line"] = new Attributes
            {
                ["color"] = color,
                ["width"] = curve.Style switch { CurveStyle.Thin => 0.9, CurveStyle.Thick => 7, _ => 1.8 },
                ["dash"] = curve.Style == CurveStyle.Dashed ? "6px,4px" : "solid",
            },
        }).Holding(!curve.Filled ? [] : new()
        {
            ["fill"] = "toself",
            ["fillcolor"] = color,
            ["opacity"] = 0.22,
            ["hoverinfo"] = "skip",
        }).Holding(curve.Marks is null ? [] : new()
        {
            ["mode"] = "lines+markers+text",
            ["text"] = Array.ConvertAll(curve.Marks, Labels.Escape),
            ["textposition"] = "top right",
        });
    }

    private static Trace2D Create(string type, string suffix, Attributes attributes)
    {
        (attributes["xaxis"], attributes["yaxis"]) = ("x" + suffix, "y" + suffix);
        return new Trace2D(type).Holding(attributes);
    }

    private static double[] Rounded(double[] values, PanelAxis axis)
    {
        var (min, max) = axis.Range ?? Numbers.Extent(values);
        return axis.Log ? values : Numbers.Round(values, Math.Abs(max - min), digits: 4);
    }

    private static double[][] Rounded(Raster raster, double[][] rows, int digits)
    {
        var (min, max) = raster.ColorRange();
        return Array.ConvertAll(rows, row => Numbers.Round(row, max - min, digits));
    }
}
