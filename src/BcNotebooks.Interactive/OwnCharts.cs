using BcNotebooks.Views;
using Plotly.NET;

namespace BcNotebooks.Interactive;

/// <summary>The user's own Plotly.NET charts, with the size, settings and description they gave them.</summary>
internal static class OwnCharts
{
    private const string Open = "<script type=\"text/javascript\">", Close = "</script>";

    // Stands in for require.js, through which the chart's script would fetch plotly.js, and hands it the notebook's copy.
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
