using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BcNotebooks;

/// <summary>
/// Reads Octave's text format. Each variable has comment lines with its name, its type and its sizes, and then its
/// values. The fields of a struct and the elements of a cell array follow it in the same form.
/// </summary>
internal sealed partial class OctaveText : ArrayFile
{
    private readonly Dictionary<string, StoredArray> _arrays = [];

    public OctaveText(Stream stream)
    {
        TextTable.RequireRoom(stream);
        using var reader = new StreamReader(stream, leaveOpen: true);
        // The split gives three parts for each variable: its name, its type, and the text up to the next one.
        var parts = new Queue<string>(NameAndType().Split(reader.ReadToEnd()).Skip(1));
        while (parts.Count > 0) AddNext(parts, name => name, depth: 0);
        Arrays = [.. _arrays.Select(array => (array.Key, array.Value.Shape))];
    }

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays { get; }

    public static bool IsIn(Stream stream)
    {
        string start = Encoding.UTF8.GetString(FileFormat.FirstBytes(stream, FileFormat.FirstLinesLength));
        return KnownType().IsMatch(NameAndType().Match(start.TrimStart('\uFEFF')).Groups[2].Value);
    }

    public override StoredArray Open(string key) => _arrays[key];

    /// <summary>The number in a line such as "# rows: 4"; null if there is no such line.</summary>
    private static long? StatedSize(string body, string key)
    {
        var lines = Comment().Matches(body).Select(line => line.Value.Split(':'));
        return lines.FirstOrDefault(line => line[0] == $"# {key}") is [_, var text] ? ParseCount(text) : null;
    }

    private static long ParseCount(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count >= 0
            ? count
            : throw new InvalidDataException();

    /// <summary>Adds the next variable, with all that it contains.</summary>
    private void AddNext(Queue<string> parts, Func<string, string> pathOf, int depth)
    {
        if (parts.Count == 0 || depth > DeepestNesting) throw new InvalidDataException();
        string path = pathOf(parts.Dequeue()), name = Quoted(path);
        string type = parts.Dequeue().Replace("global ", "");
        string body = parts.Dequeue();
        string[] words = Comment().Replace(body, "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

        // With "ndims" the lengths come before the values, and the first axis runs fastest.
        int axes = (int)Math.Min(StatedSize(body, "ndims") ?? 0, words.Length);
        long[] shape = StatedSize(body, "rows") is { } rows
            ? [rows, StatedSize(body, "columns") ?? 0]
            : [.. words[..axes].Select(ParseCount)];
        double count = StoredArray.CountOf(shape);

        if (type is "struct" or "scalar struct")
        {
            long fields = StatedSize(body, "length") ?? 0;
            for (long done = 0; done < fields; done++) AddNext(parts, field => $"{path}.{field}", depth + 1);
        }
        else if (type == "cell")
        {
            if (count > 1) Others[path] = CellArray;
            for (long at = 1; at <= count; at++) AddNext(parts, _ => count == 1 ? path : $"{path}.{at}", depth + 1);
        }
        else if (type is "range" or "double_range" && words.Length >= 3)
        {
            const double Rounding = 1e-9; // In steps. Without it, 0:0.1:0.3 would lose its last value.
            double first = Parse(words[0]), step = Parse(words[2]), steps = (Parse(words[1]) - first) / step;
            var range = new Axis(first, step, (int)Math.Clamp(steps + 1 + Rounding, 0, int.MaxValue));
            _arrays[path] = new(name, [1, range.Count], FortranOrder: false, take => take(0, range.ToArray()));
        }
        else if (RealType().IsMatch(type))
        {
            string[] values = words[axes..];
            Check.That(values.Length == count,
                $"{name} is cut off or damaged: it claims {count:N0} values, but {values.Length} follow. " +
                $"Save it again.");
            _arrays[path] = new(name, shape, FortranOrder: axes > 0, take => take(0, Array.ConvertAll(values, Parse)));
        }

        double Parse(string word)
        {
            if (word is "NA" or "Inf" or "-Inf") return double.NaN;
            Check.That(TextNumbers.TryParse(word, out double value),
                $"{name} holds {Quoted(word)}, which is not a number. Correct it.");
            return value;
        }
    }

    [GeneratedRegex(@"^# name: (\S+)\s*\n# type: ([\w ]*\w)", RegexOptions.Multiline)]
    private static partial Regex NameAndType();

    [GeneratedRegex("(matrix|scalar|struct|range|string|cell|bool|handle)$")]
    private static partial Regex KnownType();

    [GeneratedRegex(@"^(float |u?int\d+ )?(matrix|scalar)$")]
    private static partial Regex RealType();

    [GeneratedRegex("^#.*", RegexOptions.Multiline)]
    private static partial Regex Comment();
}
