using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>Executes notebooks and makes their pages, which share one plotly.js.</summary>
internal sealed class SiteNotebooks(ClonePages clone)
{
    private const string AClone = "<a href=\"~/docs/install.html#getting-a-clone\">a clone</a>";

    public List<Card> Cards { get; } = [];

    public List<string> Errors { get; } = [];

    /// <summary>The plotly.js in the output of each notebook's first cell. It also draws waiting figures.</summary>
    public string Plotly { get; private set; } = "";

    public async Task AddAsync(string name, Func<NotebookFile, Task<NotebookFile>> execute)
    {
        // The outputs of a solved lab are answers too, so it is the handout that runs.
        bool isLab = Course.IsLab(name);
        var text = File.ReadAllText(clone.PathOf(name));
        var notebook = await execute(NotebookFile.Parse(clone.PathOf(name), isLab ? Handout.From(text) : text));
        if (notebook.Error is { } error) Errors.Add(error);

        var cells = notebook.Cells.Select(WithoutPlotly).ToList();
        var origin = isLab
            ? $"This is the blank handout of <code>{HtmlEncode(name)}</code>. To work on it, get {AClone} and write "
                + "the handouts with <code>dotnet run notebooks/start.cs -- --handouts course</code>."
            : $"This is <code>{HtmlEncode(name)}</code> with its outputs. To change and run it, get {AClone} and run "
                + "<code>dotnet run notebooks/start.cs</code>.";
        var body = NotebookPage.Body(cells, html => clone.Relink(name, html)) + $"<p class=\"origin\">{origin}</p>";
        var page = new SitePage(ClonePages.PageOf(name), "Notebook", body) { Scripts = ["plotly.js"] };
        Cards.Add(new(ClonePages.FolderOf(name), page, Thumbnail.Of(cells)));
    }

    /// <summary>Moves plotly.js from the outputs of a cell to <see cref="Plotly"/>, if it is there.</summary>
    private Cell WithoutPlotly(Cell cell)
    {
        var outputs = cell.Result?.Outputs ?? [];
        var script = outputs.FirstOrDefault(output => output.Text.Contains("* plotly.js v", StringComparison.Ordinal));
        if (script is null) return cell;

        // The script is what stands between the two tags.
        Plotly = script.Text[(script.Text.IndexOf('>', StringComparison.Ordinal) + 1)..script.Text.LastIndexOf('<')];
        return cell with { Result = cell.Result! with { Outputs = [.. outputs.Where(output => output != script)] } };
    }
}
