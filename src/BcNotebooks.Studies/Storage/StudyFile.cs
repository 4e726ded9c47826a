using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BcNotebooks.Studies;

/// <summary>A study as JSON: settings with one value, and under "vary" those with a list.</summary>
internal static class StudyFile
{
    private const string Example = """{"medium": "test1", "vary": {"alpha": [1e-6, 1e-4]}}""";

    /// <summary>A generous bound, which keeps a data file that was named by mistake from being read.</summary>
    private const int MostBytes = 10_000_000;

    public static Study Read(string path) => SafeFile.Read(path, stream =>
    {
        Check.That(stream.Length < MostBytes, $"This is too large for a study, which is a text such as {Example}.");
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        try
        {
            using var json = JsonDocument.Parse(Decode(bytes),
                new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            return From(json.RootElement, Path.GetDirectoryName(path) ?? "");
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"This is no valid JSON at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}. "
                + $"Use straight double quotes, decimal points and / in paths, as in {Example}.", error);
        }
        catch (InvalidOperationException error)
        {
            throw new InputException(
                "A text holds a \\u escape that is no character. Write the character itself.", error);
        }
    });

    /// <summary>The study in a JSON object. The paths in it are relative to <paramref name="home"/>.</summary>
    public static Study From(JsonElement root, string home)
    {
        var study = new Study(home);
        string[] names = [.. Settings.All.Select(setting => setting.Name).Distinct()];
        foreach (var (key, value) in Members(root, "A study", [.. names, "vary", "format_version"]))
        {
            if (key == "format_version")
                Check.That(value.GetRawText() is "1" or "1.0",
                    $"This release reads studies with format_version 1. Use a newer release.");
            if (key is "format_version" or "vary") continue;
            Check.That(key == "aperture" || value.ValueKind != JsonValueKind.Array,
                $"'{key}' has a list of values. Move it into \"vary\".");
            study = study.With(key, Value(key, value));
        }
        if (root.TryGetProperty("vary", out var vary))
            foreach (var (key, values) in Members(vary, "\"vary\"", names))
            {
                Check.That(!study.Fixed.Given.ContainsKey(key), $"'{key}' is both fixed and varied. Leave one out.");
                Check.That(values.ValueKind == JsonValueKind.Array,
                    $"In \"vary\", '{key}' needs a list. Put its values in [ ].");
                study = study.Vary(key, values.EnumerateArray().Select(value => Value(key, value)));
            }
        study.CheckComplete();
        return study;
    }

    /// <summary>A study as JSON, or null if it holds a function, or data or a medium that are only in memory.</summary>
    public static JsonObject? ToJson(Study study)
    {
        var allValues = study.Fixed.Given.Values.Concat(study.Axes.SelectMany(axis => axis.Values));
        if (study.Fixed.MediumOf is not null || allValues.Any(IsOnlyInMemory)) return null;
        JsonObject json = [], vary = [];
        foreach (var (name, value) in study.Fixed.Given.OrderBy(pair => pair.Key, StringComparer.Ordinal))
            json[name] = Node(value);
        foreach (var (name, values) in study.Axes) vary[name] = new JsonArray([.. values.Select(Node)]);
        json["vary"] = vary;
        return json;

        static bool IsOnlyInMemory(object? value) => value is Medium medium
            ? !Media.Presets.Contains(medium)
            : value is Survey or ShotRecords or Regulariser or Smoothing;

        static JsonNode? Node(object? value) => value is Aperture aperture
            ? new JsonArray(aperture.From, aperture.To)
            : JsonSerializer.SerializeToNode(Setting.Label(value), PlainJson.Options);
    }

    /// <summary>One value of the setting with this key.</summary>
    public static object? Value(string key, JsonElement value)
    {
        switch (value.ValueKind)
        {
            case JsonValueKind.Null: return null;
            case JsonValueKind.True or JsonValueKind.False: return value.GetBoolean();
            case JsonValueKind.Number: return value.GetDouble();
            case JsonValueKind.String: return value.GetString();
            case JsonValueKind.Array when key == "aperture" && value.GetArrayLength() == 2:
                if ((Value(key, value[0]), Value(key, value[1])) is (double from, double to))
                    return new Aperture(from, to);
                break;
        }
        string? wanted = Settings.All.FirstOrDefault(setting => setting.Name == key)?.Takes;
        throw new InputException($"'{key}' takes {wanted}, not {SafeFile.Excerpt(value.GetRawText())}.");
    }

    /// <summary>The members of an object, each of which must be known and be there once.</summary>
    private static IEnumerable<(string Key, JsonElement Value)> Members(
        JsonElement element, string what, string[] known)
    {
        Check.That(element.ValueKind == JsonValueKind.Object,
            $"{what} must be an object in braces, as in {Example}.");
        HashSet<string> seen = [];
        foreach (var member in element.EnumerateObject())
        {
            if (!known.Contains(member.Name)) throw Spelling.Unknown("key", member.Name, known);
            Check.That(seen.Add(member.Name), $"The key '{member.Name}' is there twice. Leave one out.");
            yield return (member.Name, member.Value);
        }
    }

    /// <summary>The text of a file in UTF-8, UTF-16 or Latin-1, or in any encoding with a byte order mark.</summary>
    private static string Decode(byte[] bytes)
    {
        // JSON starts with an ASCII character, so its zero byte tells UTF-16 even without a mark.
        var unmarked = bytes switch
        {
            [0, _, ..] => Encoding.BigEndianUnicode,
            [_, 0, ..] => Encoding.Unicode,
            _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1,
        };
        using var reader = new StreamReader(new MemoryStream(bytes), unmarked, detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd();
    }
}
