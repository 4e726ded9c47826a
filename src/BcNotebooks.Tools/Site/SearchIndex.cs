using System.Text.Encodings.Web;
using System.Text.Json;

namespace BcNotebooks.Tools;

/// <summary>The text of every section, for site.js. It is a script, since a page in a folder may not fetch data.</summary>
internal static class SearchIndex
{
    private static readonly JsonSerializerOptions Compact = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Script(IEnumerable<SitePage> pages) =>
        $"window.siteIndex = {JsonSerializer.Serialize(pages.Where(page => page.IsSearched).SelectMany(Sections), Compact)};\n";

    private static IEnumerable<object> Sections(SitePage page)
    {
        if (page.SearchedText is { } summary)
            return [new { url = page.Address[2..], kind = page.Kind, page = page.Title, name = "", text = summary }];

        // The sections of an API page are its members, whose headings are of the third level.
        var starts = page.Headings.Where(heading => page.Kind != "API" || heading.Level == 3)
            .Select(heading => (Anchor: "#" + heading.Id, Heading: Prose.TextOf(heading.Html), At: heading.Start))
            .Prepend((Anchor: "", Heading: "", At: 0)).ToList();
        return starts.Select((start, i) =>
        {
            var html = page.Body[start.At..(i + 1 < starts.Count ? starts[i + 1].At : page.Body.Length)];
            var text = Prose.TextOf(html[Math.Max(html.IndexOf("</h", StringComparison.Ordinal), 0)..]);
            var url = page.Address[2..] + start.Anchor;
            return new { url, kind = page.Kind, page = page.Title, name = start.Heading, text };
        });
    }
}
