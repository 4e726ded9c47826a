using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>Finds a place in the site for each linked file or folder of the clone. Names are relative to its root.</summary>
internal sealed partial class ClonePages(string root, Repository? repository)
{
    private readonly OrderedDictionary<string, string> linked = [];
    private readonly Dictionary<string, byte[]> copies = [];

    /// <summary>A message for each link to nothing.</summary>
    public List<string> Missing { get; } = [];

    /// <summary>The pictures and data that are linked to, which go into the site as they are.</summary>
    public IEnumerable<(string, byte[])> Copies => copies.Select(copy => (copy.Key, copy.Value));

    public static string FolderOf(string name) => name[..Math.Max(name.LastIndexOf('/'), 0)];

    /// <summary>The page of a document or notebook keeps its folder. Hosts hide names that start with a dot.</summary>
    public static string PageOf(string name) => name == "README.md" ? "index.html"
        : Path.GetExtension(name) is ".md" or ".ipynb" ? Visible(Path.ChangeExtension(name, ".html"))
        : Visible($"files/{name}.html");

    public string PathOf(string name) => Path.GetFullPath(Path.Combine(root, name));

    public string NameOf(string path) => Path.GetRelativePath(root, path).Replace('\\', '/').TrimEnd('/');

    public IEnumerable<string> Find(string folder, string pattern) =>
        Directory.GetFiles(PathOf(folder), pattern).Select(NameOf).Order(StringComparer.Ordinal);

    public SitePage Markdown(string name)
    {
        var text = File.ReadAllText(PathOf(name));
        return new(PageOf(name), "Manual", Relink(name, Prose.ToHtml(repository?.WithCloneCommands(text) ?? text)));
    }

    /// <summary>The page of a Markdown file, of any other text, or of a folder.</summary>
    public SitePage Document(string name)
    {
        var path = PathOf(name);
        if (Path.GetExtension(name) == ".md") return Markdown(name);
        var content = GivesLabsAway(name) ? "<p>This holds answers to the labs, so it is only in the repository.</p>"
            : Directory.Exists(path) ? Listing(name)
            : Path.GetExtension(name) is ".cs" or ".csx" ? Prose.CSharp(File.ReadAllText(path))
            : $"<pre>{HtmlEncode(File.ReadAllText(path))}</pre>";
        return new(PageOf(name), "File", $"<h1>{HtmlEncode(name)}</h1>{content}") { IsSearched = false };
    }

    /// <summary>The pages that links call for beyond those given, and those that they call for in turn.</summary>
    public List<SitePage> Linked(IEnumerable<SitePage> given)
    {
        var (known, pages) = (given.Select(page => page.Path).ToHashSet(), new List<SitePage>());
        for (var i = 0; i < linked.Count; i++)
        {
            if (known.Add(linked.GetAt(i).Key)) pages.Add(Document(linked.GetAt(i).Value));
        }

        return pages;
    }

    /// <summary>Turns the relative links and pictures in the HTML of a file into addresses of the site.</summary>
    public string Relink(string from, string html) => RelativeLink().Replace(html, link =>
    {
        var name = NameOf(PathOf(Path.Combine(FolderOf(from), Uri.UnescapeDataString(HtmlDecode(link.Groups["path"].Value)))));
        if (name.Split('/')[0] != ".." && Path.Exists(PathOf(name))) return AddressOf(name, link.Groups["anchor"].Value);
        Missing.Add($"{from} links to {link.Value}, which is not in the repository.");
        return link.Value;
    });

    private static string Visible(string path) => $"/{path}".Replace("/.", "/dot-", StringComparison.Ordinal)[1..];

    private static bool GivesLabsAway(string name) => LabAnswers().IsMatch(name);

    private string AddressOf(string name, string anchor)
    {
        var path = PathOf(name);
        if (name is "." or "docs") return SitePage.AddressOf("index.html");
        if (name.Split('/')[0] == "notebooks" && Directory.Exists(path))
        {
            var isShelf = name != "notebooks" && Find(name, "*.ipynb").Any();
            return SitePage.AddressOf(Gallery.Path) + (isShelf ? "#" + Gallery.AnchorOf(name) : "");
        }

        if (File.Exists(path) && !GivesLabsAway(name) && File.ReadAllBytes(path) is var bytes && !IsText(name, bytes))
        {
            copies[Visible(name)] = bytes;
            return SitePage.AddressOf(Visible(name));
        }

        // The anchors of other files are GitHub's line numbers, which their pages lack.
        linked.TryAdd(PageOf(name), name);
        return SitePage.AddressOf(PageOf(name)) + (Path.GetExtension(name) is ".md" or ".ipynb" ? anchor : "");
    }

    private static bool IsText(string name, byte[] bytes) =>
        Path.GetExtension(name) != ".svg" && !bytes.Contains((byte)0) && Utf8.IsValid(bytes);

    private string Listing(string folder)
    {
        var list = new StringBuilder();
        foreach (var path in Directory.GetFileSystemEntries(PathOf(folder)).Order(StringComparer.Ordinal))
        {
            if (Path.GetFileName(path) is "bin" or "obj" or "results" or "TestResults" or ['.', ..]) continue;
            list.Append("<li><a href=\"" + AddressOf(NameOf(path), "") + $"\">{HtmlEncode(Path.GetFileName(path))}</a></li>");
        }

        return $"<ul>{list}</ul>";
    }

    [GeneratedRegex("""(?<=\s(?:href|src)=")(?![a-zA-Z]+:|//)(?<path>[^"#]+)(?<anchor>#[^"]*)?(?=")""")]
    private static partial Regex RelativeLink();

    [GeneratedRegex(@"^data/.*\.cs$|^tests/.*/Lab[^/]*$")]
    private static partial Regex LabAnswers();
}
