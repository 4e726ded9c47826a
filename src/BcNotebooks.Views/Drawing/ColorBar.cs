using Attributes = System.Collections.Generic.Dictionary<string, object>;

namespace BcNotebooks.Views;

/// <summary>
/// A raster's colour bar. We choose the ticks, so that their width is known: plotly.js lets the label run into them.
/// A common power of ten goes into the label.
/// </summary>
internal sealed class ColorBar
{
    private const double Thickness = 11;

    private readonly Raster raster;
    private readonly double min, max, length;
    private readonly double[] ticks;
    private readonly string[] texts;

    internal ColorBar(Raster raster, double length)
    {
        (this.raster, this.length, (min, max)) = (raster, Math.Max(length, 70), raster.ColorRange());
        if (raster.Logarithmic)
        {
            double[] leading = max - min > 3 ? [1] : [1, 2, 5];
            ticks = [.. Enumerable.Range((int)Math.Floor(min), (int)(max - min) + 2)
                .SelectMany(exponent => leading.Select(digit => exponent + Math.Log10(digit)))
                .Where(tick => tick >= min && tick <= max).DefaultIfEmpty(min)];
            (texts, Label) = (Array.ConvertAll(ticks, tick => Numbers.Text(Math.Pow(10, tick))), raster.Label);
            return;
        }
        var rough = (max - min) / Math.Clamp(this.length / 28, 4, 7);
        var decade = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = decade * (rough / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        double first = Math.Ceiling(min / step - 1e-9), last = Math.Floor(max / step + 1e-9);
        ticks = Array.ConvertAll(Numbers.Spaced(first, last, (int)(last - first) + 1), k => Math.Round(k) * step);

        var power = Math.Floor(Math.Log10(Math.Max(-min, max)));
        var factor = power is < -2 or > 3 ? Math.Pow(10, power) : 1;
        texts = Array.ConvertAll(ticks, tick => Numbers.Text(tick / factor, digits: 8));
        var unit = raster.Label.LastIndexOf(" [", StringComparison.Ordinal) is >= 0 and var at ? at : raster.Label.Length;
        string scale = (unit == 0 ? "in units of " : " / ") + Numbers.PowerOfTen((int)power);
        Label = factor == 1 ? raster.Label : raster.Label.Insert(unit, scale);
    }

    internal string Label { get; }

    /// <summary>The pixels that the bar and its ticks take.</summary>
    internal double Width => Thickness + 9 + 6.5 * texts.Max(text => text.Length);

    /// <summary>The colour axis of plotly.js, with the middle of the bar's left side at these shares of the sheet.</summary>
    internal Attributes At(double x, double y, double zoom) => new()
    {
        ["cmin"] = min,
        ["cmax"] = max,
        ["colorscale"] = Palette.Stops(raster.Scale),
        ["colorbar"] = new Attributes
        {
            ["x"] = x,
            ["y"] = y,
            ["lenmode"] = "pixels",
            ["len"] = zoom * length,
            ["thickness"] = zoom * Thickness,
            ["xpad"] = 0,
            ["ypad"] = 0,
            ["outlinewidth"] = 0.5,
            ["ticks"] = "outside",
            ["ticklen"] = 3,
            ["tickvals"] = ticks,
            ["ticktext"] = texts,
        },
    };
}
