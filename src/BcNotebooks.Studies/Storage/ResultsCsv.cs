using System.Text;
using System.Text.RegularExpressions;

namespace BcNotebooks.Studies;

/// <summary>The table of a study as CSV, with one line per run.</summary>
internal static partial class ResultsCsv
{
    public static byte[] Of(StudyResult result)
    {
        string[] columns = result.Columns;
        var lines = result.Runs.Select(run => columns.Select(column => run.Cell(column) switch
        {
            double => Number(run.Text(column),
                isWhole: column is "shapes" or "shifts" or "seed" or "ring" or "nx" or "nz" or "folded_cells"),
            _ => Text(run.Text(column)),
        }));
        return Encoding.UTF8.GetBytes(
            string.Concat(lines.Prepend(columns.Select(Text)).Select(cells => string.Join(',', cells) + "\n")));
    }

    /// <summary>Readers guess a column's type from its first rows, so a noise of 0 must not look like an integer.</summary>
    private static string Number(string text, bool isWhole) =>
        isWhole || !text.TrimStart('-').All(char.IsAsciiDigit) ? text : text + ".0";

    private static string Text(string text)
    {
        text = FormulaStart().Replace(string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter)), "'");
        return text.AsSpan().ContainsAny(",\";") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    /// <summary>Where a spreadsheet could see a formula begin. In many locales it starts a cell after each semicolon.</summary>
    [GeneratedRegex("""(?<=^|;)(?=[\s"]*[=+\-@])""")]
    private static partial Regex FormulaStart();
}
