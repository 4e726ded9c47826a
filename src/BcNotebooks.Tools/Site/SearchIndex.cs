using System.Text.Encodings.Web;
using System.Text.Json;

namespace BcNotebooks.Tools;

/// <summary>The text of every section of the site, which site.js searches.</summary>
/// <remarks>It is a script and not JSON, since a page that is opened from a folder may not fetch data.</remarks>
internal static class SearchIndex
{
    private static readonly JsonSerializerOptions Unescaped =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Script(IEnumerable<SitePage> pages)
    {
        var entries = pages.Where(page => page.IsSearched).SelectMany(Entries);
        return $"window.siteIndex = {JsonSerializer.Serialize(entries, Unescaped)};\n";
    }

    /// <summary>An entry for the top of the page, and one for each of its sections.</summary>
    private static IEnumerable<object> Entries(SitePage page)
    {
        if (page.SearchedText is { } summary) return [Entry(anchor: "", name: "", summary)];

        // The sections of an API page are its members, whose headings are of the third level.
        var sections = page.Headings.Where(heading => page.Kind != "API" || heading.Level == 3)
            .Select(heading => (Anchor: "#" + heading.Id, Name: Prose.TextOf(heading.Html), heading.Start))
            .Prepend((Anchor: "", Name: "", Start: 0)).ToList();
        return sections.Select((section, i) =>
        {
            int end = i + 1 < sections.Count ? sections[i + 1].Start : page.Body.Length;
            var html = page.Body[section.Start..end];
            int endOfHeading = Math.Max(html.IndexOf("</h", StringComparison.Ordinal), 0);
            return Entry(section.Anchor, section.Name, Prose.TextOf(html[endOfHeading..]));
        });

        object Entry(string anchor, string name, string text) =>
            new { url = page.Address["~/".Length..] + anchor, kind = page.Kind, page = page.Title, name, text };
    }
}
