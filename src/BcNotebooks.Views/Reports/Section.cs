using System.Globalization;
using System.Text;
using static System.Net.WebUtility;

namespace BcNotebooks.Views;

/// <summary>
/// A headed part of a <see cref="Report"/>. Each method returns a copy with one more block at the end. Text is shown
/// as it is written, and not read as HTML.
/// </summary>
public sealed class Section
{
    private const string WarningStart = "<p class=\"warning\">";

    private readonly Block[] _blocks;

    /// <summary>An empty section.</summary>
    public Section(string heading) : this(heading, []) { }

    private Section(string heading, IEnumerable<Block> blocks)
    {
        Heading = heading;
        _blocks = [.. blocks];
    }

    /// <summary>The heading, by which <see cref="Report.With"/> finds the section.</summary>
    public string Heading { get; }

    internal int FigureCount => _blocks.Count(block => block.Figure is not null);

    /// <summary>Adds a paragraph.</summary>
    public Section WithText(string text) => Add(new Block($"<p>{HtmlEncode(text)}</p>"));

    /// <summary>Adds a numbered figure; the caption should say what to see in it.</summary>
    public Section WithFigure(Figure figure, string caption) => Add(new Block(HtmlEncode(caption), figure));

    /// <summary>Adds a box for each warning.</summary>
    public Section WithWarnings(IEnumerable<string> warnings) =>
        Add(warnings.Select(text => new Block($"{WarningStart}<b>Warning.</b> {HtmlEncode(text)}</p>")));

    /// <summary>Adds a table. An empty header is left out.</summary>
    public Section WithTable(IEnumerable<string> header, IEnumerable<IEnumerable<string>> rows)
    {
        var head = header.ToArray() is { Length: > 0 } names ? $"<thead>{Row(names, Head)}</thead>" : "";
        var body = string.Concat(rows.Select(row => Row(row, Cell)));
        return Add(new Block($"<div class=\"table\"><table>{head}<tbody>{body}</tbody></table></div>"));

        static string Row(IEnumerable<string> cells, Func<string, string> html) =>
            $"<tr>{string.Concat(cells.Select(html))}</tr>";

        static string Head(string name) => $"<th>{HtmlEncode(name)}</th>";

        // A browser would break a number such as 1e-05 at its hyphen.
        static string Cell(string text) => double.TryParse(text, CultureInfo.InvariantCulture, out _)
            ? $"<td class=\"number\">{HtmlEncode(text)}</td>"
            : $"<td>{HtmlEncode(text)}</td>";
    }

    /// <summary>Adds a table of one column.</summary>
    internal Section WithList(string header, IEnumerable<string> items) =>
        WithTable([header], items.Select(item => new[] { item }));

    /// <summary>Leaves out the warnings that are in the set, and adds the others to it.</summary>
    internal Section WithoutWarningsIn(HashSet<string> shown) =>
        new(Heading, _blocks.Where(block => !block.IsWarning || shown.Add(block.Html)));

    internal Section MapFigures(Func<Figure, Figure> change) =>
        new(Heading, _blocks.Select(block => block.Figure is null ? block : new(block.Html, change(block.Figure))));

    /// <summary>The section as HTML. The numbers of its figures go on from those before it.</summary>
    internal string ToHtml(int figuresBefore)
    {
        var html = new StringBuilder("<section><h2>").Append(HtmlEncode(Heading)).Append("</h2>\n");
        int number = figuresBefore;
        foreach (var (text, figure) in _blocks)
        {
            if (figure is null)
            {
                html.Append(text).Append('\n');
                continue;
            }
            number++;
            string caption = $"<figcaption><b>Figure {number}.</b> {text}</figcaption>";
            html.Append("<figure>").Append(figure.ToFragment($"figure{number}")).Append(caption).Append("</figure>\n");
        }
        return html.Append("</section>\n").ToString();
    }

    private Section Add(params IEnumerable<Block> blocks) => new(Heading, _blocks.Concat(blocks));

    /// <summary>A piece of HTML, or a figure with the HTML of its caption.</summary>
    private sealed record Block(string Html, Figure? Figure = null)
    {
        public bool IsWarning => Html.StartsWith(WarningStart, StringComparison.Ordinal);
    }
}
