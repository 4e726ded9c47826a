using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BcNotebooks.Tools;

/// <summary>Turns a lab with its solutions into the student's copy.</summary>
internal static partial class Handout
{
    private const string Begin = "// Begin solution", End = "// End solution";
    private const string Blank = "throw new NotImplementedException();   // Replace this line with your code.";

    /// <summary>Drops all outputs and the cells tagged "answer", and replaces each solution by a blank.</summary>
    public static string From(string lab)
    {
        var notebook = JsonNode.Parse(lab)!;
        var cells = notebook["cells"]!.AsArray();
        cells.RemoveAll(IsAnswer);
        foreach (var cell in cells.Where(cell => (string?)cell!["cell_type"] == "code"))
        {
            cell!["source"] = WithoutSolutions(cell["source"]!);
            cell["outputs"] = new JsonArray();
            cell["execution_count"] = null;
        }

        return notebook.ToJsonString(new JsonSerializerOptions
        {
            WriteIndented = true,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        });
    }

    private static bool IsAnswer(JsonNode? cell) =>
        cell!["metadata"]?["tags"] is JsonArray tags && tags.GetValues<string>().Contains("answer");

    private static string WithoutSolutions(JsonNode source)
    {
        var code = source is JsonArray lines ? string.Concat(lines.GetValues<string>()) : (string)source!;
        var blanked = Solution().Replace(code, Blank);
        if (blanked.Contains(Begin, StringComparison.Ordinal) || blanked.Contains(End, StringComparison.Ordinal))
        {
            throw new InvalidDataException(
                $"Put each solution between '{Begin}' and '{End}'. One is missing in:\n{code}");
        }

        return blanked;
    }

    [GeneratedRegex(Begin + ".*?" + End, RegexOptions.Singleline)]
    private static partial Regex Solution();
}
