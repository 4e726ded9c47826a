namespace BcNotebooks.Views;

/// <summary>An axis. Its range, if given, runs from left to right or from bottom to top.</summary>
internal sealed record PanelAxis(string Label, bool Log = false, bool Reversed = false, (double From, double To)? Range = null);

/// <summary>One pair of axes and what is drawn in them: curves over an optional raster.</summary>
internal sealed record Panel(PanelAxis X, PanelAxis Y)
{
    internal string Title { get; init; } = "";
    internal Raster? Raster { get; init; }
    internal Curve[] Curves { get; init; } = [];
    internal bool EqualScales { get; init; }

    /// <summary>The ends of the horizontal axis, or null to leave them to plotly.js.</summary>
    internal (double From, double To)? XRange => Ends(X, Raster?.X, curve => curve.X);

    /// <summary>The ends of the vertical axis, or null to leave them to plotly.js.</summary>
    internal (double From, double To)? YRange => Ends(Y, Raster?.Y, curve => curve.Y);

    /// <summary>A panel in the plane (x¹, x²). As x² ≤ 0, depth runs downwards.</summary>
    internal static Panel Map(string title, Raster? raster, params Curve[] curves) =>
        new(new(Labels.X1), new(Labels.X2)) { Title = title, Raster = raster, Curves = curves, EqualScales = true };

    private (double, double)? Ends(PanelAxis axis, double[]? nodes, Func<Curve, double[]> coordinates)
    {
        if (axis.Range is not null || axis.Log || (nodes is null && !EqualScales)) return axis.Range;
        var (min, max) = nodes is null ? Numbers.Extent(Curves.Select(coordinates)) : Numbers.Extent(nodes);
        var margin = min == max ? 0.5
            : nodes is null ? 0.03 * (max - min)
            : Raster!.Smooth ? 0 : (max - min) / (nodes.Length - 1) / 2;
        return axis.Reversed ? (max + margin, min - margin) : (min - margin, max + margin);
    }
}
