using System.Globalization;
using System.Net;
using Deedle;

namespace BcNotebooks.Interactive;

/// <summary>Deedle frames and series as small tables. A large one shows its first and last rows and columns.</summary>
internal static class Tables
{
    private const int MaxText = 200, LongestLine = 40, Gap = -1;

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
        var size = Math.Max(rows, columns) is var most && most > Notebook.TableLimit
            ? $"<p>{rows} rows × {columns} columns. To see all, set <code>Notebook.TableLimit = {most};</code></p>" : "";

        // The classes keep Jupyter from reading dollar signs in the user's text as formulas.
        return "<table class=\"tex2jax_ignore mathjax_ignore\" style=\"white-space:nowrap\">"
            + $"<thead>{Line("", "th", columnKey)}</thead><tbody>{string.Concat(body)}</tbody></table>{size}";
    }

    /// <summary>Only sentences may take several lines. A browser would break a number such as 1E-05 at its hyphen.</summary>
    private static string Cell(string tag, string text) => text.Length > LongestLine
        ? $"<{tag} style=\"white-space:normal;min-width:20em\">{text}</{tag}>"
        : $"<{tag}>{text}</{tag}>";

    private static IEnumerable<int> Shown(int count) => Notebook.TableLimit is var limit && count <= limit
        ? Enumerable.Range(0, count)
        : [.. Enumerable.Range(0, limit / 2), Gap, .. Enumerable.Range(count - limit / 2, limit / 2)];

    private static string Text(object? value)
    {
        var text = value is double or float
            ? ((IFormattable)value).ToString("G5", CultureInfo.InvariantCulture)
            : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        return WebUtility.HtmlEncode(text.Length > MaxText ? text[..MaxText] + "…" : text);
    }
}
