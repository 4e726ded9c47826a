using System.Text.RegularExpressions;

namespace BcNotebooks.Tools;

/// <summary>A page without its frame. In its body, an address that starts with ~/ starts at the top of the site.</summary>
/// <param name="Path">Its place in the site, with forward slashes.</param>
/// <param name="Kind">What a search calls it, and the class of its content.</param>
internal sealed partial record SitePage(string Path, string Kind, string Body)
{
    /// <summary>The text of its first heading.</summary>
    public string Title { get; init; } = FirstHeading().Match(Body) is { Success: true } heading
        ? Prose.TextOf(heading.Value) : System.IO.Path.GetFileNameWithoutExtension(Path);

    /// <summary>The files in assets/ that it needs beyond those of every page, in order.</summary>
    public string[] Scripts { get; init; } = [];

    public bool IsSearched { get; init; } = true;

    /// <summary>For a page that only lists others: what a search sees of it, in place of their names.</summary>
    public string? SearchedText { get; init; }

    public string Address => AddressOf(Path);

    /// <summary>Its headings of the second and third level.</summary>
    public IReadOnlyList<(int Level, string Id, string Html, int Start)> Headings => [.. Heading().Matches(Body)
        .Select(match => (match.Groups[1].Value[0] - '0', match.Groups[2].Value, match.Groups[3].Value, match.Index))];

    public static string AddressOf(string path) => "~/" + string.Join('/', path.Split('/').Select(Uri.EscapeDataString));

    [GeneratedRegex("<h1.*?</h1>", RegexOptions.Singleline)]
    private static partial Regex FirstHeading();

    [GeneratedRegex("""<h([23]) id="([^"]+)">(.*?)</h\1>""", RegexOptions.Singleline)]
    private static partial Regex Heading();
}
