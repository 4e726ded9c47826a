using System.Globalization;
using System.Text.RegularExpressions;

namespace BcNotebooks;

/// <summary>Numbers as people and spreadsheets write them, with a decimal point or comma, and grouped digits.</summary>
internal static partial class TextNumbers
{
    public static bool IsNumber(string cell) => Number().IsMatch(cell);

    /// <summary>Whether a cell holds a number, or a mark for a missing one, such as NaN or #N/A.</summary>
    public static bool IsValue(string cell) => IsNumber(cell) || Missing().IsMatch(cell);

    /// <summary>
    /// The decimal mark of a table. One number that can be read in only one way, such as 1,5 or 0.125, settles it.
    /// If all are like 1,500, their mark is taken as decimal, with a note unless that is usual beside the separator.
    /// </summary>
    public static char DecimalMark(IEnumerable<string> cells, char separator, List<string> notes)
    {
        var marked = cells.Where(cell => cell.AsSpan().ContainsAny('.', ','));
        string? unambiguous = marked.FirstOrDefault(cell => !Grouped().IsMatch(cell));
        if ((unambiguous ?? marked.FirstOrDefault()) is not { } example) return '.';
        char mark = example.Last(letter => letter is '.' or ',');

        // A mark that comes twice, as in 1,500,000, separates thousands.
        if (example.Count(letter => letter == mark) > 1) return OtherThan(mark);
        if (unambiguous is null && mark != (separator == ';' ? ',' : '.'))
            notes.Add($"'{example}' was read with '{mark}' as its decimal mark. " +
                "If that separates thousands, save the file without such marks.");
        return mark;
    }

    /// <summary>The number in a cell; NaN if it holds none. The line is named if the number has another mark.</summary>
    public static double Parse(string cell, char mark, int line)
    {
        if (!IsNumber(cell)) return double.NaN;
        if (mark == '.' && TryParse(cell, out double value)) return value;

        char thousands = OtherThan(mark);
        var ungrouped = cell.Where(letter => letter != thousands && letter != '\'' && !char.IsWhiteSpace(letter));
        // Fortran writes a D before the exponent.
        string plain = string.Concat(ungrouped).Replace(mark, '.').Replace('D', 'e').Replace('d', 'e');
        bool isWellGrouped = !cell.Contains(thousands) || Grouped().IsMatch(cell.Split(mark)[0]);
        Check.That(TryParse(plain, out value) && isWellGrouped,
            $"Line {line} holds '{SafeFile.Excerpt(cell)}', but other numbers have the decimal mark '{mark}'. " +
            $"Use one mark throughout.");
        return value;
    }

    /// <summary>Reads a number as programs write it.</summary>
    public static bool TryParse(string text, out double value) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private static char OtherThan(char mark) => mark == '.' ? ',' : '.';

    /// <summary>
    /// Digits that may be grouped in threes and have a fraction, or a fraction alone; then an exponent.
    /// </summary>
    [GeneratedRegex(
        @"^[-+]?(([0-9]+|[1-9][0-9]{0,2}([.,' \u00A0\u202F][0-9]{3})+)(\.[0-9]*|,[0-9]+)?|[.,][0-9]+)" +
        "([eEdD][-+]?[0-9]+)?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Number();

    /// <summary>What may be a whole number whose thousands are separated by points, or by commas.</summary>
    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}((\.[0-9]{3})+|(,[0-9]{3})+)$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^([-+]?(nan|inf|infinity)|#?n/?a|null|#[a-z/0]+!)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();
}
