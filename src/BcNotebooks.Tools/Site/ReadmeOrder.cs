using Markdig;
using Markdig.Extensions.Tables;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace BcNotebooks.Tools;

/// <summary>The order in which the README's tables link to pages, notebooks and folders of them.</summary>
internal sealed class ReadmeOrder(string root)
{
    private readonly List<(string Name, string Text)> links = LinksInTables(Path.Combine(root, "README.md"));

    /// <summary>A file stands where it is linked, or else where its folder is, or else at the end.</summary>
    public List<string> Sort(IEnumerable<string> names) => [.. names
        .OrderBy(name => Place(name) ?? Place(ClonePages.FolderOf(name)) ?? links.Count)
        .ThenBy(name => name, StringComparer.Ordinal)];

    /// <summary>What the README calls a folder, or else its name.</summary>
    public string TitleOf(string folder)
    {
        if (Place(folder) is { } at && links[at].Text != "") return links[at].Text;
        var name = Path.GetFileName(folder);
        return name[..1].ToUpperInvariant() + name[1..];
    }

    private static List<(string Name, string Text)> LinksInTables(string path)
    {
        var document = Markdown.Parse(File.ReadAllText(path), new MarkdownPipelineBuilder().UsePipeTables().Build());
        var found = document.Descendants<Table>().SelectMany(table => table.Descendants<LinkInline>());
        return [.. found.Select(link => (Target(link), Text(link)))];

        static string Target(LinkInline link) => Uri.UnescapeDataString(link.Url ?? "").Split('#')[0].TrimEnd('/');
        static string Text(LinkInline link) =>
            string.Concat(link.Descendants<LiteralInline>().Select(text => text.Content));
    }

    private int? Place(string name) => links.FindIndex(link => link.Name == name) is >= 0 and var at ? at : null;
}
