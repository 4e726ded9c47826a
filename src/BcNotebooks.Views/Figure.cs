using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>A picture that draws itself in a notebook cell or a report.</summary>
public sealed class Figure
{
    private readonly GenericChart chart;

    private Figure(GenericChart chart) => this.chart = chart;

    /// <summary>Wraps a chart of your own, so that it is drawn without a network.</summary>
    public static Figure From(GenericChart chart) => new(chart);

    /// <summary>The figure as a Plotly.NET chart.</summary>
    public GenericChart ToChart() => chart;

    internal string ToFragment()
    {
        var id = "bc" + Guid.NewGuid().ToString("N");
        var json = GenericChart.toFigureJson(chart).Replace("<", "\\u003c", StringComparison.Ordinal);
        return $$"""
            <div class="bc-figure" id="{{id}}"></div><script>(function () {
            function draw() { Plotly.newPlot("{{id}}", {{json}}); }
            if (window.Plotly) draw(); else (window.bcPending = window.bcPending || []).push(draw);
            })();</script>
            """;
    }
}
