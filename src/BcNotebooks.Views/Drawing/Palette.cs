namespace BcNotebooks.Views;

/// <summary>All colours: Okabe and Ito's for curves; viridis, magma and ColorBrewer's RdBu for heat maps.</summary>
internal static class Palette
{
    internal const string Ink = "#222222";
    internal const string Grey = "#c4c4c4";
    internal const string Blue = "#0072b2";
    internal const string Red = "#d55e00";

    /// <summary>Stands out against every colour of viridis.</summary>
    internal const string Coral = "#ff6f61";

    internal static readonly string[] Curves = [Blue, Red, "#009e73", "#cc79a7", "#e69f00", "#56b4e9", Ink];

    /// <summary>A colour scale as plotly.js takes it: pairs of a position from 0 to 1 and a colour.</summary>
    internal static object[] Stops(ColorScale scale)
    {
        string[] colors = scale switch
        {
            ColorScale.Diverging =>
            [
                "#053061", "#2065ab", "#4393c3", "#90c4dd", "#d1e5f0", "#ffffff",
                "#fddbc7", "#f3a481", "#d6604d", "#b1182b", "#67001f",
            ],
            ColorScale.Magnitude =>
            [
                "#fcfdbf", "#fecf92", "#fe9f6d", "#f7705c", "#de4968", "#b5367a",
                "#8c2981", "#641a80", "#3b0f70", "#140e36", "#000004",
            ],
            _ =>
            [
                "#440154", "#482475", "#414487", "#355f8d", "#2a788e", "#21918c",
                "#22a884", "#44bf70", "#7ad151", "#bddf26", "#fde725",
            ],
        };
        var stops = new object[colors.Length];
        for (var i = 0; i < stops.Length; i++) stops[i] = new object[] { i / (stops.Length - 1.0), colors[i] };
        return stops;
    }
}
