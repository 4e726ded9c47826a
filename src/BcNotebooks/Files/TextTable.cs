using System.Text;
using System.Text.RegularExpressions;
using static BcNotebooks.TextNumbers;

namespace BcNotebooks;

/// <summary>A table of numbers in a text file, as programs, people and spreadsheets save one.</summary>
/// <param name="Header">The names of the columns, trimmed and in lower case; null if there are none.</param>
/// <param name="Labels">Those names with their units, such as "depth km" for "Depth (km)".</param>
/// <param name="Rows">Rows of one length. An empty cell is NaN, and so is a column of words.</param>
/// <param name="Notes">What had to be assumed.</param>
internal sealed partial record TextTable(
    string[]? Header, string[]? Labels, IReadOnlyList<double[]> Rows, IReadOnlyList<string> Notes)
{
    /// <summary>
    /// The separators that are tried. The earlier wins a tie, and the comma is last since it may be a decimal mark.
    /// A space stands for any run of white space.
    /// </summary>
    private const string Separators = ";\t| ,";

    /// <summary>Encloses a unit that was in brackets, while a header is split. No text file holds it.</summary>
    private const char UnitMark = '\x01';

    /// <summary>A row of a model that has remarks is told from a title by having this many numbers.</summary>
    private const int ValuesBesideRemarks = 3;

    public int Width => Rows[0].Length;

    /// <summary>A column's name without what follows it: x for "x_m" and for "x in metres".</summary>
    public static string Stem(string name) => name.Split(' ', '_', '/')[0].TrimEnd('.').ToLowerInvariant();

    /// <summary>Refuses a text that would not fit in memory.</summary>
    public static void RequireRoom(Stream text)
    {
        const double Growth = 40; // A generous bound for a short number that is held as a string of its own.
        Limits.Require($"Reading {text.Length:N0} bytes of text", "Save the numbers as .npy", Growth * text.Length);
    }

    /// <summary>Reads a table.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="expected">Names of columns. The header is told from titles by having most of them.</param>
    /// <param name="advice">Ends the message if the file holds no table.</param>
    /// <param name="narrowest">The fewest values in a row: 2, or 1 if a single column is a table too.</param>
    public static TextTable Read(Stream stream, string[] expected, string advice = "", int narrowest = 2)
    {
        RequireRoom(stream);
        List<string> texts = ReadLines(stream, advice);
        char separator = SeparatorOf(texts, narrowest);
        Line[] lines = [.. texts.Select((text, at) => new Line(at + 1, Cells(WithoutComment(text), separator)))];
        int fewestValues = narrowest == 1 ? 1 : ValuesBesideRemarks;
        BlankRemarks([.. lines.Select(line => line.Cells).Where(cells => cells.Count(IsValue) >= fewestValues)]);

        Line[] data = Array.FindAll(lines, line => IsData(line.Cells, narrowest));
        Check.That(data.Length > 0,
            $"No line holds {(narrowest == 1 ? "one" : "two")} or more numbers and nothing else. " +
            $"Separate the numbers by commas, semicolons, tabs or spaces. {advice}");
        int width = data.Max(line => WidthOf(line.Cells));
        RequireWholeRows(lines, data, width, narrowest);

        List<string> notes = [];
        char mark = DecimalMark(data.SelectMany(line => line.Cells), separator, notes);
        int linesAbove = data[0].Number - 1;
        bool followsEmptyLine = linesAbove > 0 && WidthOf(Cells(texts[linesAbove - 1], separator)) == 0;
        bool hasGaps = data[^1].Number - linesAbove > data.Length;
        if (width == 1 && (followsEmptyLine || hasGaps))
            notes.Add("Lines with no number were passed over in the column. If they stand for values, fill them in.");

        // Empty columns on the left are a spreadsheet's margin.
        int first = Enumerable.Range(0, width).First(column => data.Any(line => line.Cells[column] != ""));
        string[]? header = HeaderOf(texts.Take(linesAbove), separator, width, expected)?[first..width];
        string[]? labels = header?.Select(cell => cell.Replace(UnitMark, ' ')).ToArray();
        return new(header?.Select(WithoutUnit).ToArray(), labels, Array.ConvertAll(data, Values), notes);

        double[] Values(Line line) =>
            Array.ConvertAll(line.Cells[first..width], cell => Parse(cell, mark, line.Number));
    }

    /// <summary>The values in one column, from the top down.</summary>
    public double[] Column(int index) => [.. Rows.Select(row => row[index])];

    /// <summary>Whether a column holds no number at all.</summary>
    public bool IsBlank(int column) => Rows.All(row => double.IsNaN(row[column]));

    private static List<string> ReadLines(Stream stream, string advice)
    {
        const char ByteOrderMark = '\uFEFF', DosEndOfFile = '\x1A', MinusSign = '\u2212';

        // Digits are the same in UTF-8 and in every code page. UTF-16 with no byte-order mark shows by its zero bytes.
        var encoding = FileFormat.FirstBytes(stream, length: 2) switch
        {
            [> 0, 0] => Encoding.Unicode,
            [0, > 0] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        using var reader = new StreamReader(stream, encoding, detectEncodingFromByteOrderMarks: true, leaveOpen: true);
        List<string> lines = [];
        while (reader.ReadLine()?.Trim(ByteOrderMark, DosEndOfFile) is { } line)
        {
            Check.That(!line.AsSpan().ContainsAnyInRange('\0', '\b'), $"This is not a text file. {advice}");
            lines.Add(line.Replace(MinusSign, '-'));
        }
        return lines;
    }

    /// <summary>The separator that best splits the last lines, which are the least likely to be titles.</summary>
    private static char SeparatorOf(List<string> lines, int narrowest)
    {
        const int SampledLines = 100;
        string[] sample =
            [.. lines.Select(WithoutComment).Where(line => line.Any(char.IsAsciiDigit)).TakeLast(SampledLines)];
        return Separators.MaxBy(separator =>
        {
            string[][] rows = Array.ConvertAll(sample, line => Cells(line, separator));
            int score = rows.Sum(ScoreOfRow);
            // If no separator gives a whole row, the one that isolates a number most often wins.
            return (score, score > 0 ? 0 : rows.Count(cells => cells.Any(IsValue)));
        });

        // A row of numbers alone counts twice as much as one of numbers and words.
        int ScoreOfRow(string[] cells)
        {
            if (IsData(cells, narrowest)) return 2;
            return cells.Count(IsValue) >= ValuesBesideRemarks ? 1 : 0;
        }
    }

    private static string WithoutComment(string line) =>
        Comment().Match(line) is { Success: true } comment ? line[..comment.Index] : line;

    /// <summary>Splits a line at the separators outside double quotes, and takes the quotes off.</summary>
    private static string[] Cells(string line, char separator)
    {
        List<string> cells = [];
        bool isQuoted = false, splitsAtSpace = separator == ' ';
        for (int at = 0, start = 0; at <= line.Length; at++)
        {
            if (at < line.Length)
            {
                if (line[at] == '"') isQuoted = !isQuoted;
                bool separates = line[at] == separator || (splitsAtSpace && line[at] == '\t');
                if (isQuoted || !separates) continue;
            }
            if (!splitsAtSpace || at > start) cells.Add(line.AsSpan(start..at).Trim().Trim("\"'").Trim().ToString());
            start = at + 1;
        }
        return [.. cells];
    }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    private static int WidthOf(string[] cells) => Array.FindLastIndex(cells, cell => cell != "") + 1;

    private static bool IsData(string[] cells, int narrowest) =>
        cells.Count(cell => cell != "") >= narrowest && cells.All(cell => cell == "" || IsValue(cell));

    /// <summary>
    /// Erases each column that has words and no number, since it holds remarks. A column that only one row reaches is
    /// left as it is: a word there is a typing error.
    /// </summary>
    private static void BlankRemarks(string[][] rows)
    {
        var reaching = rows;
        for (int column = 0; ; column++)
        {
            reaching = Array.FindAll(reaching, cells => column < cells.Length);
            if (reaching.Length <= 1) return;
            if (reaching.Any(cells => IsValue(cells[column])) || reaching.All(cells => cells[column] == "")) continue;
            foreach (string[] cells in reaching) cells[column] = reaching.Length == rows.Length ? "NaN" : "";
        }
    }

    /// <summary>Titles and footers are passed over, but a short row is refused, and so is a mistyped one.</summary>
    private static void RequireWholeRows(Line[] lines, Line[] data, int width, int narrowest)
    {
        int first = data[0].Number, last = data[^1].Number;
        int widest = data.First(line => line.Cells.Length >= width).Number;
        foreach (var (line, cells) in lines)
        {
            if (IsData(cells, narrowest))
            {
                if (cells.Length < width) throw Ragged(line, cells.Length);
                continue;
            }
            int numbers = cells.Count(IsNumber);
            bool isProse = line < first ? numbers < 2 || 2 * numbers <= width : numbers == 0;
            if (isProse && !(width == 1 && LiesInColumn(line, cells))) continue;
            string? word = Array.Find(cells, cell => cell != "" && !IsValue(cell));
            Check.That(word is null,
                $"Line {line} holds '{SafeFile.Excerpt(word!)}', which is not a number. " +
                $"Correct it, or start the line with # to skip it.");
            throw Ragged(line, numbers);
        }

        // In a single column a typing error leaves no number on its line, so only its place tells it from prose.
        // One in the first row has a digit, and lies between the header and the numbers.
        bool LiesInColumn(int line, string[] cells)
        {
            if (line > first) return line < last && WidthOf(cells) > 0;
            bool isBelowHeader = line > 1 && WidthOf(lines[line - 2].Cells) > 0;
            return line == first - 1 && isBelowHeader && string.Concat(cells).Any(char.IsDigit);
        }

        InputException Ragged(int line, int count) =>
            new($"Line {line} has {count} values, but line {widest} has {width}. Make all rows equally long.");
    }

    /// <summary>
    /// The cells of the header, in lower case. It is the line of the table's width with most of the expected names, and
    /// of those the lowest. As numpy.savetxt writes it, it may be a comment, and have a separator of its own.
    /// </summary>
    private static string[]? HeaderOf(IEnumerable<string> linesAbove, char separator, int width, string[] expected)
    {
        var candidates =
            from line in linesAbove.Reverse()
            let text = Unit().Replace(line.TrimStart('#', '%', '!', '/', ' '), AsOneWord).ToLowerInvariant()
            from ownSeparator in separator + Separators
            let cells = Cells(text, ownSeparator)
            let names = Array.ConvertAll(cells, WithoutUnit)
            where WidthOf(names) == width && names.Any(name => name.Any(char.IsLetter))
            orderby names.Count(name => expected.Contains(Stem(name))) descending
            select cells;
        return candidates.FirstOrDefault();

        // A unit must stay with its name, whatever separators it holds.
        static string AsOneWord(Match unit) =>
            UnitMark + string.Concat(unit.Value.Select(letter => char.IsLetter(letter) ? letter : '_')) + UnitMark;
    }

    private static string WithoutUnit(string cell) =>
        string.Concat(cell.Split(UnitMark).Where((_, at) => at % 2 == 0)).Trim();

    /// <summary>The start of a comment. A spreadsheet's #N/A or #DIV/0! is none: its row must not vanish.</summary>
    [GeneratedRegex(@"^\s*(""?#(?!N/A|[A-Z/0]+!)|[%!]|//)|\s(#(?!N/A|[A-Z/0]+!)|//)")]
    private static partial Regex Comment();

    /// <summary>A short text in round or square brackets.</summary>
    [GeneratedRegex(@" ?(\([^()]{0,20}\)|\[[^\[\]]{0,20}\])")]
    private static partial Regex Unit();

    /// <summary>A line of the file, with its number from 1.</summary>
    private readonly record struct Line(int Number, string[] Cells);
}
