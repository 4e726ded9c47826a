using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BcNotebooks;

/// <summary>A table of numbers in a text file, as programs, people and spreadsheets save one.</summary>
/// <param name="Header">The names of the columns, trimmed and in lower case; null if there are none.</param>
/// <param name="Rows">Rows of one length. An empty cell is NaN, and so is a column of words.</param>
/// <param name="Notes">What had to be assumed.</param>
internal sealed partial record TextTable(string[]? Header, IReadOnlyList<double[]> Rows, IReadOnlyList<string> Notes)
{
    /// <summary>The earlier wins a tie: a comma may also be a decimal mark. A space stands for any run of white space.</summary>
    private const string Separators = ";\t| ,";

    /// <summary>Stands in a header's cell before the unit that was in brackets. No text file holds it.</summary>
    private const char UnitMark = '\x01';

    /// <summary>The names of the columns with their units, such as "depth km" for "Depth (km)".</summary>
    public string[]? Labels { get; init; }

    public int Width => Rows[0].Length;

    /// <summary>A column's name without what follows it: x for "x_m" and for "x in metres".</summary>
    public static string Stem(string name) => name.Split(' ', '_', '/')[0].TrimEnd('.').ToLowerInvariant();

    public static void RequireRoom(Stream text) =>
        Limits.Require($"Reading {text.Length:N0} bytes of text", "Save the numbers as .npy", 40.0 * text.Length);

    /// <summary>Reads a table.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="expected">
    /// Names of columns, by which the header is told from titles. It is the line with most of them.
    /// </param>
    /// <param name="advice">Ends the message if the file holds no table.</param>
    /// <param name="narrowest">The fewest values in a row: 2, or 1 if a single column is a table too.</param>
    public static TextTable Read(Stream stream, string[] expected, string advice = "", int narrowest = 2)
    {
        const int Sample = 100;
        RequireRoom(stream);
        string[] lines = Lines(stream, advice);
        string[] sample = [.. lines.Select(WithoutComment).Where(line => line.Any(char.IsAsciiDigit)).TakeLast(Sample)];
        char separator = Separators.MaxBy(candidate => Merit([.. sample.Select(line => Cells(line, candidate))], narrowest));
        var rows = lines.Select((line, at) => (Line: at + 1, Cells: Cells(WithoutComment(line), separator))).ToArray();

        // A row with remarks is told from a title by its numbers: a model has three or more, and a wavelet may have one.
        int besideRemarks = narrowest == 1 ? 1 : 3;
        BlankRemarks([.. rows.Select(row => row.Cells).Where(cells => cells.Count(IsValue) >= besideRemarks)]);
        var data = Array.FindAll(rows, row => IsData(row.Cells, narrowest));
        Check.That(data.Length > 0,
            $"No line holds {(narrowest == 1 ? "one" : "two")} or more numbers and nothing else. " +
            $"Separate the numbers by commas, semicolons, tabs or spaces. {advice}");

        int width = data.Max(row => WidthOf(row.Cells));
        RequireWholeRows(rows, data, width, narrowest);
        var header = HeaderOf(lines.Take(data[0].Line - 1), separator, width, expected);
        int[] kept = [.. Enumerable.Range(0, width).SkipWhile(column => data.All(row => row.Cells[column] == ""))];
        var (mark, notes) = DecimalMark(data, separator);
        bool startsEmpty = data[0].Line > 1 && WidthOf(Cells(lines[data[0].Line - 2], separator)) == 0;
        if (width == 1 && (startsEmpty || data[^1].Line - data[0].Line >= data.Length))
            notes = [.. notes, "Lines with no number were passed over in the column. If they stand for values, fill them in."];
        string[]? labels = header is null ? null : [.. kept.Select(column => header[column].ToLowerInvariant())];
        return new(labels?.Select(WithoutUnit).ToArray(),
            [.. data.Select(row => Array.ConvertAll(kept, column => Parse(row.Cells[column], mark, row.Line)))], notes)
        {
            Labels = labels?.Select(label => label.Replace(UnitMark, ' ')).ToArray(),
        };
    }

    /// <summary>How well a separator splits lines: into numbers alone, or at least into numbers and words.</summary>
    private static (int, int) Merit(string[][] rows, int narrowest)
    {
        int whole = rows.Sum(cells => IsData(cells, narrowest) ? 2 : cells.Count(IsValue) >= 3 ? 1 : 0);
        return (whole, whole > 0 ? 0 : rows.Count(cells => cells.Any(IsValue)));
    }

    /// <summary>Titles and footers are passed over, but not a short row, nor a row of numbers with a slip in it.</summary>
    private static void RequireWholeRows(
        (int Line, string[] Cells)[] rows, (int Line, string[] Cells)[] data, int width, int narrowest)
    {
        int widest = data.First(row => row.Cells.Length >= width).Line;
        foreach (var (line, cells) in rows)
        {
            if (IsData(cells, narrowest))
            {
                if (cells.Length < width) throw Ragged(line, cells.Length);
                continue;
            }
            int numbers = cells.Count(cell => Number().IsMatch(cell));
            // In a single column a slip leaves no number on its line. One in the first row lies under the header.
            bool inColumn = width == 1 && line < data[^1].Line && (line > data[0].Line ? WidthOf(cells) > 0
                : line == data[0].Line - 1 && line > 1 && WidthOf(rows[line - 2].Cells) > 0
                    && string.Concat(cells).Any(char.IsDigit));
            if (!inColumn && (line < data[0].Line ? numbers < 2 || 2 * numbers <= width : numbers == 0)) continue;
            string? slip = Array.Find(cells, cell => cell != "" && !IsValue(cell));
            Check.That(slip is null, $"Line {line} holds '{SafeFile.Excerpt(slip!)}', which is not a number. " +
                $"Correct it, or start the line with # to skip it.");
            throw Ragged(line, numbers);
        }

        InputException Ragged(int line, int count) =>
            new(Invariant($"Line {line} has {count} values, but line {widest} has {width}. Make all rows equally long."));
    }

    /// <summary>The line with most of the expected names. A commented one counts too: numpy.savetxt writes it so.</summary>
    private static string[]? HeaderOf(IEnumerable<string> linesAbove, char separator, int width, string[] expected) =>
        linesAbove.Reverse().Select(line => Unit().Replace(line.TrimStart('#', '%', '!', '/', ' '),
                unit => $"{UnitMark}{string.Concat(unit.Value.Select(sign => char.IsLetter(sign) ? sign : '_'))}{UnitMark}"))
            .SelectMany(line => $"{separator}{Separators}".Select(candidate => Cells(line, candidate)))
            .Select(cells => (Cells: cells, Names: Array.ConvertAll(cells, WithoutUnit)))
            .Where(line => WidthOf(line.Names) == width && line.Names.Any(name => name.Any(char.IsLetter)))
            .OrderByDescending(line => line.Names.Count(name => expected.Contains(Stem(name)))).FirstOrDefault().Cells;

    private static string WithoutUnit(string cell) => string.Concat(cell.Split(UnitMark).Where((_, at) => at % 2 == 0)).Trim();

    private static int WidthOf(string[] cells) => Array.FindLastIndex(cells, cell => cell != "") + 1;

    private static string[] Lines(Stream stream, string advice)
    {
        Span<byte> start = stackalloc byte[2];
        stream.Position = 0;
        stream.ReadAtLeast(start, 2, throwOnEndOfStream: false);
        stream.Position = 0;
        // Digits are the same in UTF-8 and in every code page. UTF-16 with no byte-order mark shows by its zero bytes.
        var encoding = start switch { [> 0, 0] => Encoding.Unicode, [0, > 0] => Encoding.BigEndianUnicode, _ => Encoding.UTF8 };
        using var reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, leaveOpen: true);
        List<string> lines = [];
        while (reader.ReadLine()?.Trim('\uFEFF', '\x1A') is { } line)
        {
            Check.That(!line.AsSpan().ContainsAnyInRange('\0', '\b'), $"This is not a text file. {advice}");
            lines.Add(line.Replace('\u2212', '-'));
        }
        return [.. lines];
    }

    private static string WithoutComment(string line) =>
        Comment().Match(line) is { Success: true } comment ? line[..comment.Index] : line;

    private static string[] Cells(string line, char separator)
    {
        List<string> cells = [];
        bool quoted = false;
        for (int at = 0, start = 0; at <= line.Length; at++)
        {
            if (at < line.Length && line[at] == '"') quoted = !quoted;
            if (at < line.Length && (quoted || !(line[at] == separator || (separator == ' ' && line[at] == '\t')))) continue;
            if (separator != ' ' || at > start) cells.Add(line.AsSpan(start..at).Trim().Trim("\"'").Trim().ToString());
            start = at + 1;
        }
        return [.. cells];
    }

    /// <summary>A column with words and no number holds remarks. But a word that only one row has room for is a slip.</summary>
    private static void BlankRemarks(string[][] all)
    {
        var rows = all;
        for (int column = 0; (rows = Array.FindAll(rows, cells => column < cells.Length)).Length > 1; column++)
            if (!rows.Any(cells => IsValue(cells[column])) && rows.Any(cells => cells[column] != ""))
                foreach (string[] cells in rows) cells[column] = rows.Length == all.Length ? "NaN" : "";
    }

    private static bool IsValue(string cell) => Number().IsMatch(cell) || Missing().IsMatch(cell);

    private static bool IsData(string[] cells, int narrowest) =>
        cells.Count(cell => cell != "") >= narrowest && cells.All(cell => cell == "" || IsValue(cell));

    /// <summary>
    /// One number that can be read in only one way, such as 1,5 or 0.125, settles the mark for the whole table.
    /// </summary>
    private static (char Mark, string[] Notes) DecimalMark((int Line, string[] Cells)[] data, char separator)
    {
        var marked = data.SelectMany(row => row.Cells).Where(cell => cell.AsSpan().ContainsAny('.', ','));
        if (marked.FirstOrDefault() is not { } first) return ('.', []);
        string? plain = marked.FirstOrDefault(cell => !Grouped().IsMatch(cell));
        char mark = (plain ?? first).Last(letter => letter is '.' or ',');
        if ((plain ?? first).Count(letter => letter == mark) > 1) return (mark == '.' ? ',' : '.', []);
        if (plain is not null || mark == (separator == ';' ? ',' : '.')) return (mark, []);
        return (mark, [$"'{first}' was read with '{mark}' as its decimal mark. " +
            "If that separates thousands, save the file without such marks."]);
    }

    private static double Parse(string cell, char mark, int line)
    {
        if (!Number().IsMatch(cell)) return double.NaN;
        char group = mark == '.' ? ',' : '.';
        if (mark == '.' && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value))
            return value;
        string digits = string.Concat(cell.Where(letter => letter != group && letter != '\'' && !char.IsWhiteSpace(letter)))
            .Replace(mark, '.').Replace('D', 'e').Replace('d', 'e');
        bool wellGrouped = !cell.Contains(group, StringComparison.Ordinal) || Grouped().IsMatch(cell.Split(mark)[0]);
        bool parsed = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        Check.That(wellGrouped && parsed, $"Line {line} holds '{SafeFile.Excerpt(cell)}', " +
            $"but other numbers have the decimal mark '{mark}'. Use one mark throughout.");
        return value;
    }

    [GeneratedRegex(
        @"^[-+]?(([0-9]+|[1-9][0-9]{0,2}([.,' \u00A0\u202F][0-9]{3})+)(\.[0-9]*|,[0-9]+)?|[.,][0-9]+)([eEdD][-+]?[0-9]+)?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Number();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.,][0-9]{3})((?<=\.[0-9]{3})\.[0-9]{3}|(?<=,[0-9]{3}),[0-9]{3})*$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^([-+]?(nan|inf|infinity)|#?n/?a|null|#[a-z/0]+!)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    /// <summary>The start of a comment. A spreadsheet's #N/A or #DIV/0! is none: its row must not vanish.</summary>
    [GeneratedRegex(@"^\s*(""?#(?!N/A|[A-Z/0]+!)|[%!]|//)|\s(#(?!N/A|[A-Z/0]+!)|//)")]
    private static partial Regex Comment();

    [GeneratedRegex(@" ?(\([^()]{0,20}\)|\[[^\[\]]{0,20}\])")]
    private static partial Regex Unit();
}
