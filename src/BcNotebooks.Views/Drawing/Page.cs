using System.Text;
using Plotly.NET;
using static System.Net.WebUtility;

namespace BcNotebooks.Views;

/// <summary>The parts of an HTML page that draws figures without a network.</summary>
internal static class Page
{
    // These stand before and after plotly.js. The parameters hide require.js, to which plotly.js would otherwise hand
    // itself in place of setting the global.
    private const string Opening = "<script>if (!window.Plotly) (function (define, module, exports) {\n";
    private const string Closing =
        "\n})();\n(window.bcPending || []).splice(0).forEach(function (draw) { draw(); });</script>";

    /// <summary>Stands in a notebook's figure until it is drawn. VS Code runs no collapsed output's script.</summary>
    internal const string Notice =
        "<p class=\"bc-notice\"><i>This figure is not drawn yet. If it stays so, expand the output of the first cell, "
        + "which holds plotly.js, or run that cell again. In Jupyter, the notebook must also be trusted.</i></p>";

    private const string Viewport = """<meta name="viewport" content="width=device-width, initial-scale=1">""";
    private const string InnerDiv = """<div style="transform-origin:0 0"></div>""";
    private const string DefaultConfig = "{ displaylogo: false, typesetMath: false, responsive: !wide.width }";

    /// <summary>A script element that defines <c>window.Plotly</c> and draws the figures that wait for it.</summary>
    internal static string PlotlyScript => field ??= Encoding.UTF8.GetString(AroundPlotly(Opening, Closing));

    /// <summary>A whole page in UTF-8. plotly.js comes last, so that the text shows while it is being read.</summary>
    internal static byte[] Document(string title, string style, string body) => AroundPlotly(
        $"""
        <!DOCTYPE html>
        <html lang="en"><head><meta charset="utf-8">{Viewport}
        <title>{HtmlEncode(title)}</title><link rel="icon" href="data:,"><style>{style}</style></head><body>
        """ + body + Opening,
        Closing + "\n</body></html>\n");

    /// <summary>
    /// A div and the script that draws in it. A figure with a fixed width shrinks to fit its container, and changes to
    /// its narrow layout where shrinking would make the labels too small.
    /// </summary>
    internal static string Fragment(string id, string json, string notice) => $$"""
        <div class="bc-figure" id="{{id}}" style="overflow:hidden">{{InnerDiv}}{{notice}}</div>
        <script>(function () {
        var figure = {{json}};
        function draw() {
          var outer = document.getElementById("{{id}}"), shown;
          if (!outer) return;
          if (outer.children[1]) outer.children[1].remove();
          var inner = outer.firstChild, wide = figure.layout || {};
          var config = Object.assign({{DefaultConfig}}, figure.config);
          if (figure.narrow) config.modeBarButtons = [["resetScale2d", "toImage"]];
          function fit() {
            var room = outer.clientWidth || wide.width;
            var layout = figure.narrow && room < 0.7 * wide.width ? figure.narrow : wide;
            if (figure.narrow) {
              var scale = Math.min(1, room / layout.width);
              inner.style.width = layout.width + "px";
              inner.style.transform = "scale(" + scale + ")";
              outer.style.height = Math.ceil(scale * layout.height) + "px";
            }
            if (layout === shown) return;
            shown = layout;
            // A finger that swipes over a figure wants to scroll the page, not to draw a box to zoom into.
            if (matchMedia("(pointer: coarse)").matches) layout.dragmode = false;
            Plotly.newPlot(inner, { data: figure.data, layout: layout, frames: figure.frames, config: config });
            if (!figure.narrow) return;
            inner.on("plotly_buttonclicked", function (event) { animate(event.button.args); });
            inner.on("plotly_sliderchange", function (event) { if (event.interaction) animate(event.step.args); });
          }
          // An interrupted animation rejects its promise, which plotly.js's own controls would log as an error.
          function animate(args) { Plotly.animate(inner, args[0], args[1]).catch(function () {}); }
          fit();
          new ResizeObserver(function () { requestAnimationFrame(fit); }).observe(outer);
        }
        if (window.Plotly) draw(); else (window.bcPending = window.bcPending || []).push(draw);
        })();</script>

        """;

    /// <summary>The copy of plotly.js inside Plotly.NET, with its licence, between two texts.</summary>
    private static byte[] AroundPlotly(string before, string after)
    {
        var utf8 = Encoding.UTF8;
        using var licenceFile = typeof(Page).Assembly.GetManifestResourceStream("plotly.js.LICENSE.txt")!;
        using var licence = new StreamReader(licenceFile);
        before += $"/*\n{licence.ReadToEnd()}*/\n";
        var assembly = typeof(GenericChart).Assembly;
        string script = assembly.GetManifestResourceNames()
            .First(name => name.EndsWith(".min.js", StringComparison.Ordinal));
        using var plotly = assembly.GetManifestResourceStream(script)!;
        var bytes = new byte[utf8.GetByteCount(before) + plotly.Length + utf8.GetByteCount(after)];
        int start = utf8.GetBytes(before, bytes);
        plotly.ReadExactly(bytes, start, (int)plotly.Length);
        utf8.GetBytes(after, bytes.AsSpan(start + (int)plotly.Length));
        return bytes;
    }
}
