using System.Globalization;
using System.Text;
using static System.Net.WebUtility;

namespace BcNotebooks.Views;

/// <summary>A headed part of a <see cref="Report"/>. Each method returns a copy with one more block. Text stays text.</summary>
public sealed class Section
{
    private readonly (string Html, Figure? Figure)[] blocks;

    /// <summary>An empty section.</summary>
    public Section(string heading) : this(heading, []) { }

    private Section(string heading, (string, Figure?)[] blocks) => (Heading, this.blocks) = (heading, blocks);

    /// <summary>The heading, by which <see cref="Report.With"/> finds the section.</summary>
    public string Heading { get; }

    internal int FigureCount => blocks.Count(block => block.Figure is not null);

    /// <summary>Adds a paragraph.</summary>
    public Section WithText(string text) => Add($"<p>{HtmlEncode(text)}</p>");

    /// <summary>Adds a numbered figure; the caption should say what to see in it.</summary>
    public Section WithFigure(Figure figure, string caption) => Add(HtmlEncode(caption), figure);

    /// <summary>Adds a box for each warning.</summary>
    public Section WithWarnings(IEnumerable<string> warnings) =>
        Add(string.Concat(warnings.Select(text => $"<p class=\"warning\"><b>Warning.</b> {HtmlEncode(text)}</p>")));

    /// <summary>Adds a table. An empty header is left out.</summary>
    public Section WithTable(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        var head = header.ToArray() is { Length: > 0 } names ? $"<thead>{Row("th", names)}</thead>" : "";
        var body = string.Concat(rows.Select(row => Row("td", row)));
        return Add($"<div class=\"table\"><table>{head}<tbody>{body}</tbody></table></div>");

        static string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select(cell => $"<{tag}>{HtmlEncode(cell)}</{tag}>"))}</tr>";
    }

    internal Section MapFigures(Func<Figure, Figure> change) =>
        new(Heading, Array.ConvertAll(blocks, block => (block.Html, block.Figure is null ? null : change(block.Figure))));

    /// <summary>Its figures are numbered on from this many.</summary>
    internal string ToHtml(int figures)
    {
        var html = new StringBuilder("<section><h2>").Append(HtmlEncode(Heading)).Append("</h2>\n");
        foreach (var (text, figure) in blocks)
        {
            if (figure is null) html.Append(text).Append('\n');
            else html.Append("<figure>").Append(figure.ToFragment($"figure{++figures}")).Append(
                CultureInfo.InvariantCulture, $"<figcaption><b>Figure {figures}.</b> {text}</figcaption></figure>\n");
        }
        return html.Append("</section>\n").ToString();
    }

    private Section Add(string html, Figure? figure = null) => new(Heading, [.. blocks, (html, figure)]);
}
