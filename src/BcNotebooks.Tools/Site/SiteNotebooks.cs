using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>Executes notebooks and makes their pages, which share one plotly.js.</summary>
internal sealed class SiteNotebooks(ClonePages clone)
{
    private const string AClone = "<a href=\"~/docs/install.html#getting-a-clone\">a clone</a>";

    public List<Card> Cards { get; } = [];

    public List<string> Errors { get; } = [];

    /// <summary>The script that the first cell of every notebook shows. It also draws the figures that wait for it.</summary>
    public string Plotly { get; private set; } = "";

    public async Task AddAsync(string name, Func<NotebookFile, Task<NotebookFile>> execute)
    {
        // The outputs of a solved lab are answers too, so it is the handout that runs.
        var (text, isLab) = (File.ReadAllText(clone.PathOf(name)), name.StartsWith("notebooks/labs/", StringComparison.Ordinal));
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

    private Cell WithoutPlotly(Cell cell)
    {
        var script = cell.Result?.Outputs.FirstOrDefault(
            output => output.Text.Contains("* plotly.js v", StringComparison.Ordinal));
        if (script is null) return cell;
        Plotly = script.Text[(script.Text.IndexOf('>', StringComparison.Ordinal) + 1)..script.Text.LastIndexOf('<')];
        return cell with { Result = cell.Result! with { Outputs = [.. cell.Result.Outputs.Where(output => output != script)] } };
    }
}
