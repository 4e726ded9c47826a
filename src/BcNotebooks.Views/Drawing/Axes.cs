using Attributes = System.Collections.Generic.Dictionary<string, object>;

namespace BcNotebooks.Views;

/// <summary>Describes an axis to plotly.js.</summary>
internal static class Axes
{
    internal static Attributes Describe(
        PanelAxis axis, (double From, double To)? range, string anchor, double start, double end, double pixels, bool grid)
    {
        // Numbers such as −1500 need more room side by side, or plotly.js would slant them.
        var perTick = anchor[0] == 'y' && range is var (left, right) && Math.Max(-left, right) >= 1000 ? 55 : 32;
        var attributes = new Attributes
        {
            ["title"] = new Attributes { ["text"] = Labels.Escape(axis.Label), ["standoff"] = 6 },
            ["type"] = axis.Log ? "log" : "linear",
            ["anchor"] = anchor,
            ["domain"] = new[] { start, end },
            ["nticks"] = Math.Clamp((int)(pixels / perTick) + 1, 3, 9),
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
            if (axis.Log && Math.Min(from, to) > 0) AddLogTicks(attributes, Math.Min(from, to), Math.Max(from, to), pixels);
        }
        else if (axis.Reversed) attributes["autorange"] = "reversed";
        if (axis.Names is { } names)
        {
            attributes.Remove("nticks");
            attributes["tickvals"] = Numbers.Spaced(0, names.Length - 1, names.Length);
            attributes["ticktext"] = Array.ConvertAll(names, Labels.Escape);
        }
        return attributes;
    }

    /// <summary>
    /// The further pixels that the vertical axis needs, so that its title does not cover labels such as −1000, −0.005 and
    /// 3 × 10⁻⁶.
    /// </summary>
    internal static double RoomForLongTicks(Panel panel)
    {
        const int UsualLetters = 5, PixelsPerLetter = 6, TwoLetters = 2 * PixelsPerLetter;
        var (from, to) = panel.YRange ?? Numbers.Extent(panel.Curves.Select(curve => curve.Y));
        var (min, max) = (Math.Min(from, to), Math.Max(from, to));
        if (!panel.Y.Log) return min <= -1000 || (min < 0 && max - min < 0.05) ? TwoLetters : 0;
        int letters = OwnLogTicks(min, max).Select(tick => Numbers.Text(tick).Length).Append(UsualLetters).Max();
        return PixelsPerLetter * (letters - UsualLetters);
    }

    /// <summary>Between the decades plotly.js would label ticks by a bare digit. Within half a decade its own are good.</summary>
    private static void AddLogTicks(Attributes attributes, double min, double max, double pixels)
    {
        var decades = Math.Log10(max / min);
        if (decades >= 2.3) attributes["dtick"] = Math.Ceiling(decades / Math.Clamp(pixels / 32, 2, 8));
        if (OwnLogTicks(min, max) is not [_, ..] ticks) return;
        (attributes["tickvals"], attributes["ticktext"]) = (ticks, Array.ConvertAll(ticks, tick => Numbers.Text(tick)));
    }

    private static double[] OwnLogTicks(double min, double max)
    {
        var decades = Math.Log10(max / min);
        if (decades is not (>= 0.3 and < 2.3)) return [];
        double[] leading = decades > 1.6 ? [1, 3] : decades > 0.9 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
        return [.. Enumerable.Range((int)Math.Floor(Math.Log10(min)), 4)
            .SelectMany(power => leading.Select(digit => digit * Math.Pow(10, power))).Where(tick => tick >= min && tick <= max)];
    }
}
