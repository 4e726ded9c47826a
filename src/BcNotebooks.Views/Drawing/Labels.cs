namespace BcNotebooks.Views;

/// <summary>
/// The labels that recur. The library has no units, so each label names its dimension until the user names the unit.
/// </summary>
internal static class Labels
{
    internal const string X1 = "x¹ [length]";
    internal const string X2 = "x² [length]";
    internal const string Position = "position γ [length]";
    internal const string Angle = "angle [degrees]";
    internal const string Time = "time t [time]";
    internal const string Depth = "travel time ξ [time]";
    internal const string Speed = "speed c [length/time]";
    internal const string Density = "density ρ [time²/length²]";

    /// <summary>
    /// Puts units for the words "length" and "time" between the last brackets. Empty units drop the brackets.
    /// </summary>
    internal static string WithUnits(string label, string length, string time)
    {
        int start = label.LastIndexOf('[');
        if (start < 0 || !label.EndsWith(']')) return label;
        string name = label[..start], dimension = label[start..];

        // Splitting first keeps a unit that itself holds one of the words from being replaced again.
        var parts = dimension.Split("length").Select(part => part.Replace("time", time, StringComparison.Ordinal));
        string unit = string.Join(length, parts);
        return length == "" && time == "" && unit != dimension ? name.TrimEnd() : name + unit;
    }

    /// <summary>Text that plotly.js shows as it stands, without reading tags in it.</summary>
    internal static string Escape(string text) => text
        .Replace("&", "&amp;", StringComparison.Ordinal)
        .Replace("<", "&lt;", StringComparison.Ordinal)
        .Replace(">", "&gt;", StringComparison.Ordinal);

    /// <summary>Escaped lines of at most <paramref name="width"/> characters, broken at spaces if possible.</summary>
    internal static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        while (text.Length > 0)
        {
            int end = text.Length <= width ? text.Length : text.LastIndexOf(' ', width);
            if (end <= 0) end = width;
            if (end < text.Length && char.IsLowSurrogate(text[end])) end++;
            lines.Add(Escape(text[..end]));
            text = text[end..].TrimStart();
        }
        return lines;
    }
}
