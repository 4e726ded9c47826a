using System.Text.RegularExpressions;
using System.Text.Unicode;
using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>Finds a place in the site for each file or folder of the clone that a page links to.</summary>
/// <remarks>A "name" is a path relative to the root of the clone, with forward slashes.</remarks>
internal sealed partial class ClonePages(string root, Repository? repository)
{
    /// <summary>For each page that a link leads to, the name of the file or folder that it shows.</summary>
    private readonly OrderedDictionary<string, string> linked = [];

    private readonly Dictionary<string, byte[]> copies = [];

    /// <summary>A message for each link to nothing.</summary>
    public List<string> Missing { get; } = [];

    /// <summary>The pictures and data that are linked to, which go into the site as they are.</summary>
    public IEnumerable<(string, byte[])> Copies => copies.Select(copy => (copy.Key, copy.Value));

    public static string FolderOf(string name) => name[..Math.Max(name.LastIndexOf('/'), 0)];

    /// <summary>The path of a file's page. Documents and notebooks keep their folder; others go under files/.</summary>
    public static string PageOf(string name)
    {
        if (name == "README.md") return "index.html";
        return Visible(HasProse(name) ? Path.ChangeExtension(name, ".html") : $"files/{name}.html");
    }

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
        if (Path.GetExtension(name) == ".md") return Markdown(name);
        return new(PageOf(name), "File", $"<h1>{HtmlEncode(name)}</h1>{Content(name)}") { IsSearched = false };
    }

    /// <summary>The pages that links call for beyond those given, and those that they call for in turn.</summary>
    public List<SitePage> Linked(IEnumerable<SitePage> given)
    {
        var known = given.Select(page => page.Path).ToHashSet();
        var pages = new List<SitePage>();

        // Making a page may add further links, so the list grows during the loop.
        for (var i = 0; i < linked.Count; i++)
        {
            var (path, name) = linked.GetAt(i);
            if (known.Add(path)) pages.Add(Document(name));
        }

        return pages;
    }

    /// <summary>Turns the relative links and pictures in the HTML of a file into addresses of the site.</summary>
    public string Relink(string from, string html) => RelativeLink().Replace(html, link =>
    {
        var target = Uri.UnescapeDataString(HtmlDecode(link.Groups["path"].Value));
        var name = NameOf(PathOf(Path.Combine(FolderOf(from), target)));
        bool isInClone = name.Split('/')[0] != ".." && Path.Exists(PathOf(name));
        if (isInClone) return AddressOf(name, link.Groups["anchor"].Value);

        Missing.Add($"{from} links to {link.Value}, which is not in the repository.");
        return link.Value;
    });

    private static bool HasProse(string name) => Path.GetExtension(name) is ".md" or ".ipynb";

    /// <summary>Renames the parts of a path that start with a dot, since hosts hide those.</summary>
    private static string Visible(string path) => $"/{path}".Replace("/.", "/dot-", StringComparison.Ordinal)[1..];

    private static bool GivesLabsAway(string name) => LabAnswers().IsMatch(name);

    private string AddressOf(string name, string anchor)
    {
        var path = PathOf(name);
        if (name is "." or "docs") return SitePage.AddressOf("index.html");
        if (name.Split('/')[0] == "notebooks" && Directory.Exists(path))
        {
            var hasSection = name != "notebooks" && Find(name, "*.ipynb").Any();
            return SitePage.AddressOf(Gallery.Path) + (hasSection ? "#" + Gallery.AnchorOf(name) : "");
        }

        if (File.Exists(path) && !GivesLabsAway(name) && File.ReadAllBytes(path) is var bytes && !IsText(name, bytes))
        {
            copies[Visible(name)] = bytes;
            return SitePage.AddressOf(Visible(name));
        }

        // The anchors of other files are GitHub's line numbers, which their pages lack.
        linked.TryAdd(PageOf(name), name);
        return SitePage.AddressOf(PageOf(name)) + (HasProse(name) ? anchor : "");
    }

    private static bool IsText(string name, byte[] bytes) =>
        Path.GetExtension(name) != ".svg" && !bytes.Contains((byte)0) && Utf8.IsValid(bytes);

    /// <summary>The HTML that shows a folder, or a file that is not Markdown.</summary>
    private string Content(string name)
    {
        if (GivesLabsAway(name)) return "<p>This holds answers to the labs, so it is only in the repository.</p>";
        if (Directory.Exists(PathOf(name))) return Listing(name);

        var text = File.ReadAllText(PathOf(name));
        return Path.GetExtension(name) is ".cs" or ".csx" ? Prose.CSharp(text) : $"<pre>{HtmlEncode(text)}</pre>";
    }

    private string Listing(string folder)
    {
        var list = "";
        foreach (var path in Directory.GetFileSystemEntries(PathOf(folder)).Order(StringComparer.Ordinal))
        {
            var entry = Path.GetFileName(path);
            if (entry is "bin" or "obj" or "results" or "TestResults" or ['.', ..]) continue;
            list += $"<li><a href=\"{AddressOf(NameOf(path), anchor: "")}\">{HtmlEncode(entry)}</a></li>";
        }

        return $"<ul>{list}</ul>";
    }

    [GeneratedRegex("""(?<=\s(?:href|src)=")(?![a-zA-Z]+:|//)(?<path>[^"#]+)(?<anchor>#[^"]*)?(?=")""")]
    private static partial Regex RelativeLink();

    [GeneratedRegex(@"^data/.*\.cs$|^tests/.*/Lab[^/]*$")]
    private static partial Regex LabAnswers();
}
