using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace BcNotebooks;

/// <summary>Reads Octave's text format: a name, a type, sizes and values for each variable, field or cell.</summary>
internal sealed partial class OctaveText : ArrayFile
{
    private const int Deepest = 32;

    private readonly Dictionary<string, StoredArray> _arrays = [];

    public OctaveText(Stream stream)
    {
        TextTable.RequireRoom(stream);
        using var reader = new StreamReader(stream, leaveOpen: true);
        var parts = new Queue<string>(Variable().Split(reader.ReadToEnd()).Skip(1));
        while (parts.Count > 0) Add(parts, name => name, 0);
        Arrays = [.. _arrays.Select(array => (array.Key, array.Value.Shape))];
    }

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays { get; }

    public static bool IsIn(Stream stream) =>
        Variable().Match(Encoding.UTF8.GetString(Start(stream, 1024)).TrimStart('\uFEFF')) is { Success: true } first
        && KnownType().IsMatch(first.Groups[2].Value);

    public override StoredArray Open(string key) => _arrays[key];

    private void Add(Queue<string> parts, Func<string, string> pathOf, int depth)
    {
        if (parts.Count == 0 || depth > Deepest) throw new InvalidDataException();
        var (path, type, body) = (pathOf(parts.Dequeue()), parts.Dequeue().Replace("global ", ""), parts.Dequeue());
        string[] words = Comment().Replace(body, "").Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        // With "ndims" the lengths come before the values, and the first axis runs fastest.
        int axes = (int)Math.Min(Size("ndims") ?? 0, words.Length);
        long[] shape = Size("rows") is { } rows ? [rows, Size("columns") ?? 0] : [.. words[..axes].Select(Count)];
        string name = $"'{SafeFile.Excerpt(path)}'";
        double count = StoredArray.CountOf(shape);
        if (type is "struct" or "scalar struct")
            for (long left = Size("length") ?? 0; left > 0; left--) Add(parts, field => $"{path}.{field}", depth + 1);
        else if (type == "cell")
        {
            if (count > 1) Others[path] = CellArray;
            for (long at = 1; at <= count; at++) Add(parts, _ => count == 1 ? path : Invariant($"{path}.{at}"), depth + 1);
        }
        else if (type is "range" or "double_range" && words.Length >= 3)
        {
            double first = Number(words[0]), step = Number(words[2]), last = (Number(words[1]) - first) / step;
            int length = (int)Math.Clamp(last + 1 + 1e-9, 0, int.MaxValue);
            _arrays[path] = new(name, [1, length], false, take => take(0, new Axis(first, step, length).ToArray()));
        }
        else if (RealType().IsMatch(type))
        {
            Check.That(words.Length - axes == count,
                $"{name} is cut off or damaged: it claims {count:N0} values, but {words.Length - axes} follow. Save it again.");
            _arrays[path] = new(name, shape, axes > 0, take => take(0, Array.ConvertAll(words[axes..], Number)));
        }

        long? Size(string key) => Comment().Matches(body).Select(line => line.Value.Split(':'))
            .FirstOrDefault(pair => pair[0] == $"# {key}") is [_, var text] ? Count(text) : null;

        static long Count(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int value) && value >= 0
            ? value : throw new InvalidDataException();

        double Number(string word) => word is "NA" or "Inf" or "-Inf" ? double.NaN
            : double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
            : throw new InputException($"{name} holds '{SafeFile.Excerpt(word)}', which is not a number. Correct it.");
    }

    [GeneratedRegex(@"^# name: (\S+)\s*\n# type: ([\w ]*\w)", RegexOptions.Multiline)]
    private static partial Regex Variable();

    [GeneratedRegex("(matrix|scalar|struct|range|string|cell|bool|handle)$")]
    private static partial Regex KnownType();

    [GeneratedRegex(@"^(float |u?int\d+ )?(matrix|scalar)$")]
    private static partial Regex RealType();

    [GeneratedRegex("^#.*", RegexOptions.Multiline)]
    private static partial Regex Comment();
}
