using Plotly.NET;

namespace BcNotebooks.Views;

/// <summary>An axis. Its range, if given, runs from left to right or from bottom to top.</summary>
internal sealed record PanelAxis(
    string Label, bool Log = false, bool Reversed = false, (double From, double To)? Range = null)
{
    /// <summary>Names for the positions 0, 1, 2, …, to stand in place of numbers.</summary>
    internal string[]? Names { get; init; }
}

/// <summary>One pair of axes and what is drawn in them: curves over an optional raster.</summary>
internal sealed record Panel(PanelAxis X, PanelAxis Y)
{
    /// <summary>A map that is this many times longer than it is wide would be about three pixels across.</summary>
    internal const double SliverAspect = 100;

    /// <summary>The room at each end of an axis beyond its curves, as a share of their range.</summary>
    private const double CurveMargin = 0.025;

    internal string Title { get; init; } = "";
    internal Raster? Raster { get; init; }
    internal Curve[] Curves { get; init; } = [];
    internal bool EqualScales { get; init; }

    /// <summary>A chart of the user's own, which <see cref="EmbeddedChart"/> draws in these axes.</summary>
    internal GenericChart? Chart { get; init; }

    /// <summary>Whether it widens when the last row of a grid is not full.</summary>
    internal bool FillsRow { get; init; }

    /// <summary>Whether a colour bar or the legend of a chart stands beside it.</summary>
    internal bool HasSideBar => Raster is not null || Chart is not null;

    /// <summary>The height of a map over its width.</summary>
    internal double Aspect =>
        XRange is var (left, right) && YRange is var (bottom, top) ? Math.Abs((top - bottom) / (right - left)) : 1;

    /// <summary>The ends of the horizontal axis, or null to leave them to plotly.js.</summary>
    internal (double From, double To)? XRange => Ends(X, Raster?.XEnds, curve => curve.X);

    /// <summary>The ends of the vertical axis, or null to leave them to plotly.js.</summary>
    internal (double From, double To)? YRange => Ends(Y, Raster?.YEnds, curve => curve.Y);

    /// <summary>
    /// A panel in the plane (x¹, x²). As x² ≤ 0, depth runs downwards. The scales are equal, unless that would leave a
    /// sliver of a few pixels.
    /// </summary>
    internal static Panel Map(string title, Raster? raster, params Curve[] curves)
    {
        var map = new Panel(new(Labels.X1), new(Labels.X2))
        {
            Title = title,
            Raster = raster,
            Curves = curves,
            EqualScales = true,
        };
        return map with { EqualScales = map.Aspect is > 1 / SliverAspect and < SliverAspect };
    }

    /// <summary>A raster whose vertical axis, of time or of travel time, runs downwards.</summary>
    internal static Panel Downwards(string title, string xLabel, string yLabel, Raster raster) =>
        new(new(xLabel), new(yLabel, Reversed: true)) { Title = title, Raster = raster };

    private (double, double)? Ends(PanelAxis axis, double[]? rasterEnds, Func<Curve, double[]> coordinates)
    {
        Curve[] frames = [.. Curves.SelectMany(curve => curve.Frames)];
        bool isPlainGraph = rasterEnds is null && !EqualScales && !axis.Log && frames.Length == 0;
        if (axis.Range is not null || Chart is not null || isPlainGraph) return axis.Range;

        IEnumerable<double[]> values = rasterEnds is null ? Curves.Concat(frames).Select(coordinates) : [rasterEnds];
        if (axis.Log) values = values.Select(array => Array.ConvertAll(array, Math.Log10));
        var (min, max) = Numbers.Extent(values);
        double margin = rasterEnds is null ? CurveMargin * (max - min) : 0;
        if (min == max) margin = 0.5; // A single value stands in the middle of a unit range.
        double low = Value(min - margin), high = Value(max + margin);
        return axis.Reversed ? (high, low) : (low, high);

        double Value(double position) => axis.Log ? Math.Pow(10, position) : position;
    }
}
