using System.Xml.Linq;
using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>XML doc comments as HTML. The links are the HTML for each id that has a place in the site.</summary>
internal sealed class DocComment(IReadOnlyDictionary<string, string> links)
{
    public string Summary(XElement? comment) => Inside(comment?.Element("summary"));

    public string Whole(XElement? comment, bool withParameters = true)
    {
        if (comment is null) return "";
        var terms = string.Concat(comment.Elements().Select(part => part.Name.LocalName switch
        {
            "param" or "typeparam" when withParameters => Term($"<code>{part.Attribute("name")?.Value}</code>", part),
            "returns" or "value" => Term("Returns", part),
            "exception" => Term("Throws " + Reference(part), part),
            _ => "",
        }));
        return Blocks("summary", "") + (terms == "" ? "" : $"<dl>{terms}</dl>") + Blocks("remarks", "")
            + Blocks("example", "Example: ") + string.Concat(comment.Elements("seealso").Select(InTheManual));

        string Term(string term, XElement part) => $"<dt>{term}</dt><dd>{Inside(part)}</dd>";
        string Blocks(string name, string label) =>
            string.Concat(comment.Elements(name).Select(part => $"<div class=\"text\">{label}{Inside(part)}</div>"));
    }

    /// <summary>A page of the manual is named by its path in the clone, as in "docs/method.md#smoothing".</summary>
    private string InTheManual(XElement link)
    {
        if (link.Attribute("href")?.Value.Split('#') is not [var page, .. var anchor]) return $"<p>See {Reference(link)}.</p>";
        var address = string.Join('#', [SitePage.AddressOf(ClonePages.PageOf(page)), .. anchor]);
        return $"<p class=\"manual\">In the manual: <a href=\"{address}\">{Inside(link)}</a></p>";
    }

    private string Inside(XElement? element) => string.Concat(element?.Nodes().Select(Html) ?? []).Trim();

    private string Html(XNode node) => node is not XElement element ? HtmlEncode((node as XText)?.Value ?? "")
        : element.Name.LocalName switch
        {
            "c" => $"<code>{Inside(element)}</code>",
            "code" => Prose.CSharp(string.Join('\n', element.Value.Trim().Split('\n').Select(line => line.Trim()))),
            "para" or "item" => $"<p>{Inside(element)}</p>",
            "paramref" or "typeparamref" => $"<code>{element.Attribute("name")?.Value}</code>",
            "see" or "seealso" when element.IsEmpty => Reference(element),
            _ => Inside(element),
        };

    private string Reference(XElement element)
    {
        var id = element.FirstAttribute?.Value ?? "";
        return links.GetValueOrDefault(id) ?? $"<code>{HtmlEncode(id.Split('(', '`')[0].Split('.', ':')[^1])}</code>";
    }
}
