using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BcNotebooks.Tools;

/// <summary>One panel of a notebook's figures, which gallery.js draws in the reader's browser.</summary>
internal static partial class Thumbnail
{
    /// <summary>The JSON of the panel with the most data, or null if the notebook has no figure.</summary>
    /// <remarks>If a cell has the tag "thumbnail", only its figures are considered.</remarks>
    public static string? Of(IReadOnlyList<Cell> cells)
    {
        var tagged = cells.Where(cell => cell.Tags.Contains("thumbnail")).ToList();
        return (tagged is [] ? cells : tagged)
            .SelectMany(cell => FigureJson().Matches(cell.Result?.Text ?? ""))
            .SelectMany(match => Panels(JsonNode.Parse(match.Groups[1].Value)!))
            .MaxBy(panel => panel.Length);
    }

    // A panel is the traces that share their axes. A trace calls an axis "x2", and the layout calls it "xaxis2".
    // The serialiser escapes <, so the text is safe inside a script element.
    private static IEnumerable<string> Panels(JsonNode figure) => figure["data"]!.AsArray()
        .GroupBy(trace => (X: (string?)trace!["xaxis"] ?? "x", Y: (string?)trace["yaxis"] ?? "y"))
        .Select(panel => new JsonObject
        {
            ["data"] = new JsonArray([.. panel.Select(trace => trace!.DeepClone())]),
            ["x"] = figure["layout"]?["xaxis" + panel.Key.X[1..]]?.DeepClone(),
            ["y"] = figure["layout"]?["yaxis" + panel.Key.Y[1..]]?.DeepClone(),
            ["colors"] = new JsonObject(panel.Select(trace => (string?)trace!["coloraxis"]).OfType<string>().Distinct()
                .Select(name => KeyValuePair.Create(name, figure["layout"]?[name]?.DeepClone()))),
        }.ToJsonString());

    [GeneratedRegex(@"^var figure = (\{.*\});\r?$", RegexOptions.Multiline)]
    private static partial Regex FigureJson();
}
