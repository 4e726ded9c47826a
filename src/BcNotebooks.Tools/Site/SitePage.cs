using System.Text.RegularExpressions;

namespace BcNotebooks.Tools;

/// <summary>A page without the frame that <see cref="SiteLayout"/> adds.</summary>
/// <param name="Path">Its place in the site, with forward slashes.</param>
/// <param name="Kind">Its label in the results of a search, and the CSS class of its content.</param>
/// <param name="Body">Its HTML. An address in it that starts with ~/ is relative to the top of the site.</param>
internal sealed partial record SitePage(string Path, string Kind, string Body)
{
    /// <summary>The text of its first heading.</summary>
    public string Title { get; init; } = FirstHeading().Match(Body) is { Success: true } heading
        ? Prose.TextOf(heading.Value)
        : System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>The files in assets/ that it needs beyond those of every page, in order.</summary>
    public string[] Scripts { get; init; } = [];

    public bool IsSearched { get; init; } = true;

    /// <summary>For a page that only lists others: what a search sees of it, in place of their names.</summary>
    public string? SearchedText { get; init; }

    public string Address => AddressOf(Path);

    /// <summary>Its headings of the second and third level, each with its position in the body.</summary>
    public IEnumerable<(int Level, string Id, string Html, int Start)> Headings =>
        from match in Heading().Matches(Body)
        let level = match.Groups["level"].Value == "2" ? 2 : 3
        select (level, match.Groups["id"].Value, match.Groups["html"].Value, match.Index);

    public static string AddressOf(string path) =>
        "~/" + string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    [GeneratedRegex("<h1.*?</h1>", RegexOptions.Singleline)]
    private static partial Regex FirstHeading();

    [GeneratedRegex("""<h(?<level>[23]) id="(?<id>[^"]+)">(?<html>.*?)</h\k<level>>""", RegexOptions.Singleline)]
    private static partial Regex Heading();
}
