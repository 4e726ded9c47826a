using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BcNotebooks.Tools;

/// <summary>Turns a lab with its solutions into the student's copy.</summary>
internal static partial class Handout
{
    private const string Begin = "// Begin solution", End = "// End solution";

    /// <summary>Drops the cells tagged "answer" and all outputs, and puts a blank in the place of each solution.</summary>
    public static string From(string lab)
    {
        var notebook = JsonNode.Parse(lab)!;
        var cells = notebook["cells"]!.AsArray();
        cells.RemoveAll(cell => cell!["metadata"]?["tags"] is JsonArray tags && tags.GetValues<string>().Contains("answer"));
        foreach (var cell in cells.Where(cell => (string?)cell!["cell_type"] == "code"))
        {
            var source = cell!["source"] is JsonArray lines ? string.Concat(lines.GetValues<string>()) : (string)cell["source"]!;
            var blank = Solution().Replace(source, "throw new NotImplementedException();   // Replace this line with your code.");
            if (blank.Contains(Begin, StringComparison.Ordinal) || blank.Contains(End, StringComparison.Ordinal))
            {
                throw new InvalidDataException($"Put each solution between '{Begin}' and '{End}'. One is missing in:\n{source}");
            }

            (cell["source"], cell["outputs"], cell["execution_count"]) = (blank, new JsonArray(), null);
        }

        return notebook.ToJsonString(new JsonSerializerOptions
        {
            WriteIndented = true,
            Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        });
    }

    [GeneratedRegex(Begin + ".*?" + End, RegexOptions.Singleline)]
    private static partial Regex Solution();
}
