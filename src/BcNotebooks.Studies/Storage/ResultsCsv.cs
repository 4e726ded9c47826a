using System.Text;
using System.Text.RegularExpressions;

namespace BcNotebooks.Studies;

/// <summary>The table of a study as CSV, with one line per run.</summary>
internal static partial class ResultsCsv
{
    private static readonly string[] IntegerColumns = ["shapes", "shifts", "seed", "ring", "nx", "nz", "folded_cells"];

    public static byte[] Of(StudyResult result)
    {
        string[] columns = result.Columns;
        var csv = new StringBuilder().AppendJoin(',', columns.Select(Escaped)).Append('\n');
        foreach (var run in result.Runs) csv.AppendJoin(',', columns.Select(column => Cell(run, column))).Append('\n');
        return Encoding.UTF8.GetBytes(csv.ToString());
    }

    private static string Cell(StudyRun run, string column)
    {
        string text = run.Text(column);
        if (run.Cell(column) is not double) return Escaped(text);

        // Readers guess a column's type from its first rows, so a noise of 0 must not look like an integer.
        bool looksLikeInteger = text.TrimStart('-').All(char.IsAsciiDigit);
        return looksLikeInteger && !IntegerColumns.Contains(column) ? text + ".0" : text;
    }

    /// <summary>A text on one line, which no spreadsheet takes for a formula, in quotes if it needs them.</summary>
    private static string Escaped(string text)
    {
        text = string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
        text = FormulaStart().Replace(text, "'");
        if (!text.AsSpan().ContainsAny(",\";")) return text;
        return $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }

    /// <summary>Where a spreadsheet could see a formula begin. In many locales a semicolon starts a cell.</summary>
    [GeneratedRegex("""(?<=^|;)(?=[\s"]*[=+\-@])""")]
    private static partial Regex FormulaStart();
}
