using System.Globalization;
using System.Text;
using static System.Net.WebUtility;

namespace BcNotebooks.Views;

/// <summary>A headed part of a <see cref="Report"/>. Each method returns a copy with one more block. Text stays text.</summary>
public sealed class Section
{
    private const string WarningStart = "<p class=\"warning\">";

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
        warnings.Aggregate(this, (section, text) => section.Add($"{WarningStart}<b>Warning.</b> {HtmlEncode(text)}</p>"));

    /// <summary>Adds a table. An empty header is left out.</summary>
    public Section WithTable(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        var head = header.ToArray() is { Length: > 0 } names ? $"<thead>{Row(names, Head)}</thead>" : "";
        var body = string.Concat(rows.Select(row => Row(row, Cell)));
        return Add($"<div class=\"table\"><table>{head}<tbody>{body}</tbody></table></div>");

        static string Row(IEnumerable<string> cells, Func<string, string> html) =>
            $"<tr>{string.Concat(cells.Select(html))}</tr>";

        static string Head(string name) => $"<th>{HtmlEncode(name)}</th>";

        // A browser would break a number such as 1e-05 at its hyphen.
        static string Cell(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out _)
            ? $"<td class=\"number\">{HtmlEncode(text)}</td>"
            : $"<td>{HtmlEncode(text)}</td>";
    }

    /// <summary>Leaves out the warnings that are in the set, and adds the others to it.</summary>
    internal Section WithoutWarningsIn(HashSet<string> shown) => new(Heading, Array.FindAll(blocks,
        block => !block.Html.StartsWith(WarningStart, StringComparison.Ordinal) || shown.Add(block.Html)));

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
