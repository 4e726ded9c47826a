namespace BcNotebooks.Views;

/// <summary>
/// A raster's colour bar. We choose the ticks, so that their width is known: plotly.js lets the label run into them.
/// A common power of ten goes into the label. Sizes are in pixels, and were chosen for their look.
/// </summary>
internal sealed class ColorBar
{
    internal const int Thickness = 11;

    private const double LeastLength = 70, PixelsPerTick = 28, TextGap = 9, PixelsPerLetter = 6.5;

    private readonly ColorScale _scale;
    private readonly double _min, _max, _length;
    private readonly double[] _ticks;
    private readonly string[] _texts;

    internal ColorBar(Raster raster, double length)
    {
        _scale = raster.Scale;
        _length = Math.Max(length, LeastLength);
        (_min, _max) = raster.ColorRange();
        Label = raster.Label;
        if (raster.Logarithmic)
        {
            _ticks = LogarithmicTicks();
            _texts = Array.ConvertAll(_ticks, tick => Numbers.Text(Math.Pow(10, tick)));
            return;
        }

        // Values from 0.01 to 9999 are short enough to be written in full.
        double power = Math.Floor(Math.Log10(Math.Max(-_min, _max)));
        double factor = power is < -2 or > 3 ? Math.Pow(10, power) : 1;
        _ticks = LinearTicks();
        _texts = Array.ConvertAll(_ticks, tick => Numbers.Text(tick / factor, digits: 8));
        if (factor != 1) Label = DividedByPowerOfTen(Label, (int)power);
    }

    internal string Label { get; }

    /// <summary>The pixels that the bar and its ticks take.</summary>
    internal double Width => Thickness + TextGap + PixelsPerLetter * _texts.Max(text => text.Length);

    /// <summary>The colour axis for plotly.js. The bar's left side is centred at these shares of the sheet.</summary>
    internal Attributes At(double x, double y, double zoom) => new()
    {
        ["cmin"] = _min,
        ["cmax"] = _max,
        ["colorscale"] = Palette.Stops(_scale),
        ["colorbar"] = new Attributes
        {
            ["x"] = x,
            ["y"] = y,
            ["lenmode"] = "pixels",
            ["len"] = zoom * _length,
            ["thickness"] = zoom * Thickness,
            ["xpad"] = 0,
            ["ypad"] = 0,
            ["outlinewidth"] = 0.5,
            ["ticks"] = "outside",
            ["ticklen"] = 3,
            ["tickvals"] = _ticks,
            ["ticktext"] = _texts,
        },
    };

    /// <summary>Puts the factor before the unit, as in "G / 10⁻⁴ [time²]".</summary>
    private static string DividedByPowerOfTen(string label, int power)
    {
        int unitStart = label.LastIndexOf(" [", StringComparison.Ordinal);
        if (unitStart < 0) unitStart = label.Length;
        return label.Insert(unitStart, (unitStart == 0 ? "in units of " : " / ") + Numbers.PowerOfTen(power));
    }

    /// <summary>The multiples of a step of 1, 2 or 5 times a power of ten.</summary>
    private double[] LinearTicks()
    {
        const double Tolerance = 1e-9; // In steps. It keeps a tick that rounding has put just beyond an end.
        double intervals = Math.Clamp(_length / PixelsPerTick, 4, 7);
        double leastStep = (_max - _min) / intervals;
        double decade = Math.Pow(10, Math.Floor(Math.Log10(leastStep)));
        double step = decade * (leastStep / decade) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        double first = Math.Ceiling(_min / step - Tolerance), last = Math.Floor(_max / step + Tolerance);
        return Array.ConvertAll(Numbers.Spaced(first, last, (int)(last - first) + 1), k => Math.Round(k) * step);
    }

    /// <summary>The logarithms of the powers of ten and, within three decades, of 2 and 5 times those.</summary>
    private double[] LogarithmicTicks()
    {
        double[] mantissas = _max - _min > 3 ? [1] : [1, 2, 5];
        var powers = Enumerable.Range((int)Math.Floor(_min), (int)(_max - _min) + 2);
        var ticks = powers.SelectMany(power => mantissas.Select(mantissa => power + Math.Log10(mantissa)));
        return [.. ticks.Where(tick => tick >= _min && tick <= _max).DefaultIfEmpty(_min)];
    }
}
