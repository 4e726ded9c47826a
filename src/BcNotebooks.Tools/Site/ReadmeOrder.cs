using Markdig;
using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace BcNotebooks.Tools;

/// <summary>The order in which the README's tables link to pages, notebooks and folders of them.</summary>
internal sealed class ReadmeOrder(string root)
{
    private readonly List<(string Name, string Text)> links = [.. Markdown
        .Parse(File.ReadAllText(Path.Combine(root, "README.md")), new MarkdownPipelineBuilder().UsePipeTables().Build())
        .Descendants<Table>().SelectMany(table => table.Descendants<LinkInline>())
        .Select(link => (
            Uri.UnescapeDataString(link.Url ?? "").Split('#')[0].TrimEnd('/'),
            string.Concat(link.Descendants<LiteralInline>().Select(text => text.Content))))];

    /// <summary>A file stands where it is linked, or else where its folder is, or else at the end.</summary>
    public List<string> Sort(IEnumerable<string> names) => [.. names
        .OrderBy(name => Place(name) ?? Place(ClonePages.FolderOf(name)) ?? links.Count)
        .ThenBy(name => name, StringComparer.Ordinal)];

    /// <summary>What the README calls a folder, or else its name.</summary>
    public string TitleOf(string folder) => Place(folder) is { } at && links[at].Text != "" ? links[at].Text
        : Path.GetFileName(folder)[..1].ToUpperInvariant() + Path.GetFileName(folder)[1..];

    private int? Place(string name) => links.FindIndex(link => link.Name == name) is >= 0 and var at ? at : null;
}
