using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>Turns what the panels hold into Plotly.NET's traces. <see cref="Sheet"/> says where they stand.</summary>
internal static class Traces
{
    /// <summary>A graph of more points is thinned. This is several for each pixel.</summary>
    private const int MostPoints = 4000;

    /// <summary>The digits of its range to which a number is rounded. An animation has many, so fewer digits.</summary>
    private const int CoordinateDigits = 4, ColorDigits = 3, FrameDigits = 2;

    /// <summary>The traces of all panels in turn: first the raster of each, then its curves.</summary>
    internal static List<Trace> Of(Panel[] panels)
    {
        List<Trace> traces = [];
        int legends = 0;
        foreach (var (index, panel) in panels.Index())
        {
            string suffix = Sheet.Suffix(index);
            if (panel.Raster is { } raster) traces.Add(Heatmap(panel, raster, suffix));
            int colorsUsed = 0;
            foreach (var curve in panel.Curves)
            {
                string color = curve.Color ?? Palette.Curves[colorsUsed++ % Palette.Curves.Length];
                string legend = "legend" + (curve.Name == "" ? "" : Sheet.Suffix(legends++));
                traces.Add(Scatter(panel, curve, color, suffix, legend));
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
                ? new() { ["z"] = Rounded(raster, picture.Rows, FrameDigits) }
                : null;
        var yAxis = panel.Y with { Range = panel.YRange };
        foreach (var curve in panel.Curves)
            yield return curve.Frames.ElementAtOrDefault(frame) is { } moved
                ? new() { ["x"] = Rounded(moved.X, panel.X), ["y"] = Rounded(moved.Y, yAxis) }
                : null;
    }

    private static Trace2D Heatmap(Panel panel, Raster raster, string suffix)
    {
        var trace = new Attributes
        {
            ["x"] = Rounded(raster.X, panel.X),
            ["y"] = Rounded(raster.Y, panel.Y),
            ["z"] = Rounded(raster, raster.Rows, ColorDigits),
            ["zsmooth"] = raster.Smooth ? "best" : false,
            ["coloraxis"] = "coloraxis" + suffix,
            ["hoverinfo"] = raster.Texts is null ? "x+y+z" : "text",
            ["hoverongaps"] = false,
            ["xaxis"] = "x" + suffix,
            ["yaxis"] = "y" + suffix,
        };
        if (raster.Texts is not null)
        {
            trace["text"] = Array.ConvertAll(raster.Texts, row => Array.ConvertAll(row, Labels.Escape));
            trace["texttemplate"] = "%{text}";
        }
        return new Trace2D("heatmap").Fill(trace);
    }

    private static Trace2D Scatter(Panel panel, Curve curve, string color, string suffix, string legend)
    {
        var (x, y) = PointsToDraw(curve);
        var trace = new Attributes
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
            ["xaxis"] = "x" + suffix,
            ["yaxis"] = "y" + suffix,
        };
        if (curve.Filled)
        {
            trace["fill"] = "toself";
            trace["fillcolor"] = color;
            trace["opacity"] = 0.22;
            trace["hoverinfo"] = "skip";
        }
        if (curve.PointLabels is not null)
        {
            trace["mode"] = "lines+markers+text";
            trace["text"] = Array.ConvertAll(curve.PointLabels, Labels.Escape);
            trace["textposition"] = "top right";
        }
        return new Trace2D("scatter").Fill(trace);
    }

    /// <summary>All points of a curve, unless it is a long line that runs from left to right.</summary>
    private static (double[] X, double[] Y) PointsToDraw(Curve curve)
    {
        double[] x = curve.X, y = curve.Y;
        bool isLongLine = x.Length > MostPoints && curve.Style != CurveStyle.Markers;
        if (!isLongLine || !x.Zip(x.Skip(1)).All(pair => pair.First < pair.Second)) return (x, y);

        // Each block keeps up to three points.
        int[] kept = Numbers.Thinned(y, blocks: MostPoints / 3);
        return (Array.ConvertAll(kept, i => x[i]), Array.ConvertAll(kept, i => y[i]));
    }

    private static double[] Rounded(double[] values, PanelAxis axis)
    {
        if (axis.Log) return values;
        var (min, max) = axis.Range ?? Numbers.Extent(values);
        return Numbers.Round(values, Math.Abs(max - min), CoordinateDigits);
    }

    private static double[][] Rounded(Raster raster, double[][] rows, int digits)
    {
        var (min, max) = raster.ColorRange();
        return Array.ConvertAll(rows, row => Numbers.Round(row, max - min, digits));
    }
}
