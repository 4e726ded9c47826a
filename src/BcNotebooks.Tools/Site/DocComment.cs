using System.Xml.Linq;
using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>Turns XML doc comments into HTML.</summary>
/// <param name="links">The HTML of a link, for the id of each type and member that the site shows.</param>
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
        var definitions = terms == "" ? "" : $"<dl>{terms}</dl>";
        var seeAlso = string.Concat(comment.Elements("seealso").Select(SeeAlso));
        return Blocks("summary") + definitions + Blocks("remarks") + Blocks("example", "Example: ") + seeAlso;

        string Term(string term, XElement part) => $"<dt>{term}</dt><dd>{Inside(part)}</dd>";
        string Blocks(string name, string label = "") =>
            string.Concat(comment.Elements(name).Select(part => $"<div class=\"text\">{label}{Inside(part)}</div>"));
    }

    /// <summary>A link to a member, or to the manual by a path in the clone such as "docs/idea.md#anchor".</summary>
    private string SeeAlso(XElement link)
    {
        var target = link.Attribute("href")?.Value.Split('#');
        if (target is not [var page, .. var anchor]) return $"<p>See {Reference(link)}.</p>";

        var address = string.Join('#', [SitePage.AddressOf(ClonePages.PageOf(page)), .. anchor]);
        return $"<p class=\"manual\">In the manual: <a href=\"{address}\">{Inside(link)}</a></p>";
    }

    private string Inside(XElement? element) => string.Concat(element?.Nodes().Select(Html) ?? []).Trim();

    private string Html(XNode node) =>
        node is XElement element ? Html(element) : HtmlEncode((node as XText)?.Value ?? "");

    private string Html(XElement element) => element.Name.LocalName switch
    {
        "c" => $"<code>{Inside(element)}</code>",
        "code" => Prose.CSharp(string.Join('\n', element.Value.Trim().Split('\n').Select(line => line.Trim()))),
        "para" or "item" => $"<p>{Inside(element)}</p>",
        "paramref" or "typeparamref" => $"<code>{element.Attribute("name")?.Value}</code>",
        "see" or "seealso" when element.IsEmpty => Reference(element),
        _ => Inside(element),
    };

    /// <summary>A link to the type or member that an element names, or its bare name if it has no page.</summary>
    private string Reference(XElement element)
    {
        var id = element.FirstAttribute?.Value ?? "";
        var bareName = id.Split('(', '`')[0].Split('.', ':')[^1];
        return links.GetValueOrDefault(id) ?? $"<code>{HtmlEncode(bareName)}</code>";
    }
}
