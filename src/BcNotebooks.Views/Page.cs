using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>The parts of an HTML page that draws figures without a network.</summary>
internal static class Page
{
    /// <summary>A script element that defines <c>window.Plotly</c> and draws the figures that were waiting for it.</summary>
    // The parameters hide require.js, to which plotly.js would otherwise hand itself in place of setting the global.
    internal static string PlotlyScript => field ??= string.Concat(
        "<script>if (!window.Plotly) (function (define, module, exports) {\n",
        ReadPlotly(),
        "\n})();\n(window.bcPending || []).splice(0).forEach(function (draw) { draw(); });</script>");

    private static string ReadPlotly()
    {
        var assembly = typeof(GenericChart).Assembly;
        var name = Array.Find(assembly.GetManifestResourceNames(), n => n.EndsWith(".min.js", StringComparison.Ordinal))!;
        using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
