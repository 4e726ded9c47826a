using System.Text.Json;
using System.Text.Json.Nodes;

namespace BcNotebooks.Tools;

/// <summary>A cell of a notebook; a code cell has a result once it has run.</summary>
public sealed record Cell(string Kind, string Source, CellResult? Result = null)
{
    public IReadOnlyList<string> Tags { get; init; } = [];
}

/// <summary>The cells of an .ipynb file.</summary>
public sealed record NotebookFile(string Path, IReadOnlyList<Cell> Cells)
{
    /// <summary>The cell that failed and why, or null.</summary>
    public string? Error => Cells.Index()
        .Where(entry => entry.Item.Result?.Error is not null)
        .Select(failed => $"{Path}, cell {failed.Index + 1}:\n{failed.Item.Source}\n\n{failed.Item.Result!.Error}")
        .FirstOrDefault();

    public static NotebookFile Read(string path) => Parse(path, File.ReadAllText(path));

    /// <summary>A notebook that has this text, and runs as if it were at this path.</summary>
    public static NotebookFile Parse(string path, string json)
    {
        var cells = ReadCells(json)
            ?? throw new InvalidDataException($"{path} is not a notebook. Give an .ipynb file.");
        return new(System.IO.Path.GetFullPath(path), [.. cells.Select(cell => ReadCell(cell!))]);
    }

    /// <summary>Runs the code in a new kernel, in the notebook's folder, up to the first cell that fails.</summary>
    public async Task<NotebookFile> ExecuteAsync(CancellationToken cancel = default)
    {
        using var kernel = await KernelSession.StartAsync(System.IO.Path.GetDirectoryName(Path)!);
        var cells = Cells.ToArray();
        foreach (var (i, cell) in Cells.Index().Where(entry => entry.Item.Kind == "code"))
        {
            var result = await kernel.RunAsync(cell.Source, cancel);
            cells[i] = cell with { Result = result };
            if (result.Error is not null)
            {
                break;
            }
        }

        return this with { Cells = cells };
    }

    private static JsonArray? ReadCells(string json)
    {
        try
        {
            return (JsonNode.Parse(json) as JsonObject)?["cells"] as JsonArray;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static Cell ReadCell(JsonNode cell) => new((string)cell["cell_type"]!, Join(cell["source"]))
    {
        Tags = [.. (cell["metadata"]?["tags"] as JsonArray)?.GetValues<string>() ?? []],
    };

    /// <summary>The format allows a text to be one string, or a list of its lines.</summary>
    private static string Join(JsonNode? text) =>
        text is JsonArray lines ? string.Concat(lines.GetValues<string>()) : (string?)text ?? "";
}
