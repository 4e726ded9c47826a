using System.Globalization;
using System.Net;
using Deedle;

namespace BcNotebooks.Interactive;

/// <summary>Deedle frames and series as small tables. A large one shows its first and last rows and columns.</summary>
internal static class Tables
{
    /// <summary>The number of characters after which the text of a cell is cut off.</summary>
    private const int LongestText = 200;

    /// <summary>
    /// A longer text is taken for a sentence, and may wrap. Shorter ones may not, since a browser would break a number
    /// such as 1E-05 at its hyphen.
    /// </summary>
    private const int LongestUnwrapped = 40;

    /// <summary>Stands among the indices for the rows or columns that are left out.</summary>
    private const int Gap = -1;

    internal static string OfFrame<TRow, TColumn>(Frame<TRow, TColumn> frame) => Table(
        frame.RowCount,
        frame.ColumnCount,
        row => frame.GetRowKeyAt(row),
        column => frame.ColumnIndex.Keys[column],
        (row, column) => frame.GetColumnAt<object>(column).TryGetAt(row).ValueOrDefault);

    internal static string OfSeries<TKey, TValue>(Series<TKey, TValue> series) => Table(
        series.KeyCount,
        1,
        row => series.GetKeyAt(row),
        _ => "value",
        (row, _) => series.TryGetAt(row) is { HasValue: true } found ? found.Value : null);

    private static string Table(
        int rows, int columns, Func<int, object?> rowKey, Func<int, object?> columnKey, Func<int, int, object?> value)
    {
        string Line(object? key, string tag, Func<int, object?> entry) =>
            $"<tr><th>{Text(key)}</th>"
            + string.Concat(Shown(columns).Select(j => Cell(tag, Text(j == Gap ? "…" : entry(j)))))
            + "</tr>";

        var body = Shown(rows)
            .Select(i => i == Gap ? Line("⋮", "td", _ => "⋮") : Line(rowKey(i), "td", j => value(i, j)));
        int most = Math.Max(rows, columns);
        var advice = most > Notebook.TableLimit
            ? $"<p>{rows} rows × {columns} columns. To see all, set <code>Notebook.TableLimit = {most};</code></p>"
            : "";

        // The classes keep Jupyter from reading dollar signs in the user's text as formulas.
        return "<table class=\"tex2jax_ignore mathjax_ignore\" style=\"white-space:nowrap\">"
            + $"<thead>{Line("", "th", columnKey)}</thead><tbody>{string.Concat(body)}</tbody></table>{advice}";
    }

    private static string Cell(string tag, string text) => text.Length > LongestUnwrapped
        ? $"<{tag} style=\"white-space:normal;min-width:20em\">{text}</{tag}>"
        : $"<{tag}>{text}</{tag}>";

    /// <summary>The indices to show: all of them, or those at both ends with a gap between.</summary>
    private static IEnumerable<int> Shown(int count)
    {
        if (count <= Notebook.TableLimit) return Enumerable.Range(0, count);
        int half = Notebook.TableLimit / 2;
        return [.. Enumerable.Range(0, half), Gap, .. Enumerable.Range(count - half, half)];
    }

    private static string Text(object? value)
    {
        var text = value is double or float
            ? ((IFormattable)value).ToString("G5", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        return WebUtility.HtmlEncode(text.Length > LongestText ? text[..LongestText] + "…" : text);
    }
}
