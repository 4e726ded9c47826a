namespace BcNotebooks.Views;

/// <summary>Describes an axis to plotly.js. Sizes are in pixels, and were chosen for their look.</summary>
internal static class Axes
{
    /// <summary>The gap between the numbers of an axis and its title.</summary>
    internal const int TitleGap = 6;

    private const int PixelsPerTick = 32, FewestTicks = 3, MostTicks = 9;

    /// <summary>Numbers from this size on need more room side by side, or plotly.js would slant them.</summary>
    private const int LongNumber = 1000, PixelsPerLongTick = 55;

    /// <summary>
    /// We choose the ticks of a logarithmic axis that spans this many decades, where plotly.js would label some by a
    /// bare digit. A longer axis has ticks only at powers of ten, and on a shorter one plotly.js's own are good.
    /// </summary>
    private const double FewestDecades = 0.3, MostDecades = 2.3;

    /// <summary>The attributes of one axis.</summary>
    /// <param name="axis">Its label and scale.</param>
    /// <param name="range">The values at its ends, or null to leave them to plotly.js.</param>
    /// <param name="anchor">The name of the other axis of the panel, such as "y2".</param>
    /// <param name="domain">Where it starts and ends, as shares of the sheet.</param>
    /// <param name="pixels">Its length.</param>
    /// <param name="grid">Whether its ticks continue across the panel.</param>
    internal static Attributes Describe(
        PanelAxis axis, (double From, double To)? range, string anchor, double[] domain, double pixels, bool grid)
    {
        bool isHorizontal = anchor[0] == 'y';
        bool hasLongNumbers = range is var (left, right) && Math.Max(-left, right) >= LongNumber;
        int pixelsPerTick = isHorizontal && hasLongNumbers ? PixelsPerLongTick : PixelsPerTick;
        var attributes = new Attributes
        {
            ["title"] = new Attributes { ["text"] = Labels.Escape(axis.Label), ["standoff"] = TitleGap },
            ["type"] = axis.Log ? "log" : "linear",
            ["anchor"] = anchor,
            ["domain"] = domain,
            ["nticks"] = Math.Clamp((int)(pixels / pixelsPerTick) + 1, FewestTicks, MostTicks),
            ["showgrid"] = grid,
            ["gridcolor"] = "#e9e9e9",
            ["zeroline"] = false,
            ["showline"] = true,
            ["linecolor"] = Palette.Ink,
            ["mirror"] = true,
            ["ticks"] = "outside",
            ["ticklen"] = 4,
            ["exponentformat"] = "power",
        };
        if (range is var (from, to))
        {
            attributes["range"] = axis.Log ? new[] { Math.Log10(from), Math.Log10(to) } : [from, to];
            double min = Math.Min(from, to), max = Math.Max(from, to);
            if (axis.Log && min > 0) AddLogTicks(attributes, min, max, pixels);
        }
        else if (axis.Reversed) attributes["autorange"] = "reversed";
        if (axis.Names is { } names)
        {
            attributes.Remove("nticks");
            attributes["tickvals"] = Numbers.Indices(names.Length);
            attributes["ticktext"] = Array.ConvertAll(names, Labels.Escape);
        }
        return attributes;
    }

    /// <summary>
    /// The further pixels that the vertical axis needs, so that its title does not cover labels such as −1000, −0.005
    /// and 3 × 10⁻⁶.
    /// </summary>
    internal static double RoomForLongTicks(Panel panel)
    {
        const int UsualLetters = 5, PixelsPerLetter = 6;
        const double SpanWithThreeDecimals = 0.05;
        var (from, to) = panel.YRange ?? Numbers.Extent(panel.Curves.Select(curve => curve.Y));
        double min = Math.Min(from, to), max = Math.Max(from, to);
        if (panel.Y.Log)
        {
            int letters = LogTicks(min, max).Select(tick => Numbers.Text(tick).Length).Append(UsualLetters).Max();
            return PixelsPerLetter * (letters - UsualLetters);
        }
        bool areLong = min <= -LongNumber || (min < 0 && max - min < SpanWithThreeDecimals);
        return areLong ? 2 * PixelsPerLetter : 0;
    }

    private static void AddLogTicks(Attributes attributes, double min, double max, double pixels)
    {
        double decades = Math.Log10(max / min);
        double intervals = Math.Clamp(pixels / PixelsPerTick, FewestTicks - 1, MostTicks - 1);
        if (decades >= MostDecades) attributes["dtick"] = Math.Ceiling(decades / intervals);
        if (LogTicks(min, max) is not [_, ..] ticks) return;
        attributes["tickvals"] = ticks;
        attributes["ticktext"] = Array.ConvertAll(ticks, tick => Numbers.Text(tick));
    }

    /// <summary>The ticks that we choose for a logarithmic axis. Empty if they are left to plotly.js.</summary>
    private static double[] LogTicks(double min, double max)
    {
        double decades = Math.Log10(max / min);
        if (decades is not (>= FewestDecades and < MostDecades)) return [];

        // The longer the axis, the fewer ticks each decade gets.
        double[] mantissas = decades switch
        {
            > 1.6 => [1, 3],
            > 0.9 => [1, 2, 5],
            _ => [1, 1.5, 2, 3, 5, 7],
        };
        var powers = Enumerable.Range((int)Math.Floor(Math.Log10(min)), (int)MostDecades + 2);
        var ticks = powers.SelectMany(power => mantissas.Select(mantissa => mantissa * Math.Pow(10, power)));
        return [.. ticks.Where(tick => tick >= min && tick <= max)];
    }
}
