using BcNotebooks.Views;
using Plotly.NET;

namespace BcNotebooks.Interactive;

/// <summary>Shows the user's own Plotly.NET charts with no network, keeping their size and settings.</summary>
internal static class OwnCharts
{
    private const string Open = "<script type=\"text/javascript\">", Close = "</script>";

    // A chart's script would fetch plotly.js through require.js. This takes the place of require.js, and hands the
    // script the notebook's copy as soon as that is there. It also removes the notice that the chart is not drawn yet.
    private const string Loader = """
        Object.assign(function () {}, { config: function () { return function (_, draw) {
          function run() { document.getElementById(notice)?.remove(); draw(window.Plotly); }
          if (window.Plotly) run(); else (window.bcPending = window.bcPending || []).push(run);
        }; } })
        """;

    internal static string ToHtml(GenericChart chart)
    {
        var html = Plotly.NET.Interactive.Formatters.toInteractiveHTML(chart);
        var start = html.IndexOf(Open, StringComparison.Ordinal) + Open.Length;
        var end = html.LastIndexOf(Close, StringComparison.Ordinal);

        // A label must not be able to end the script element.
        var script = html[start..end]
            .Replace("</", "<\\/", StringComparison.Ordinal)
            .Replace("<!--", "\\u003c!--", StringComparison.Ordinal);
        var id = "bc" + Guid.NewGuid().ToString("N");
        return $"<div class=\"bc-chart\"><div id=\"{id}\">{Page.Notice}</div>{html[..start]}"
            + $"(function (notice) {{ (function (requirejs) {{{script}}})({Loader}); }})(\"{id}\");{html[end..]}</div>";
    }
}
