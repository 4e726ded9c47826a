using System.Net;
using System.Text;

namespace BcNotebooks.Views;

/// <summary>Sections of text, tables and figures that make one HTML page, which needs no network.</summary>
public sealed class Report
{
    private const string Font = """16px/1.55 system-ui, "Segoe UI", Helvetica, Arial, sans-serif""";

    private const string Style = $$"""
        body { margin: 0; background: #fff; color: #222; font: {{Font}} }
        main { max-width: 1080px; margin: 0 auto; padding: 1.5rem 1rem 4rem; overflow-wrap: break-word }
        h1 { font-size: 1.7rem; line-height: 1.25; margin: .5rem 0 }
        h2 { font-size: 1.2rem; margin: 2.2rem 0 .7rem; padding-top: .8rem; border-top: 1px solid #ddd }
        section:first-of-type h2 { margin-top: 1rem }
        p, figcaption { max-width: 52rem }
        figure { margin: 1rem 0 1.5rem; break-inside: avoid }
        figcaption { font-size: .92rem; color: #444 }
        .warning { background: #fff6e5; border-left: 4px solid #e69f00; padding: .5rem .9rem }
        .table { overflow-x: auto; margin: 1rem 0 }
        table { border-collapse: collapse; font-variant-numeric: tabular-nums; border-block: 1.5px solid #222 }
        th, td { text-align: left; vertical-align: top; padding: .25rem 1.6rem .25rem .3rem }
        .number { white-space: nowrap }
        th { font-weight: 600; border-bottom: 1px solid #222 }
        @media (max-width: 600px) { body { font-size: 15px } th, td { padding-right: .6rem } }
        """;

    private readonly string _title;
    private readonly Section[] _sections;

    /// <summary>A report with the given sections, in order.</summary>
    public Report(string title, params IEnumerable<Section> sections)
    {
        _title = title;
        _sections = [.. sections];
    }

    /// <summary>A copy with one more section: at the end, or before the one headed <paramref name="before"/>.</summary>
    public Report With(Section section, string? before = null)
    {
        string[] headings = Array.ConvertAll(_sections, other => other.Heading);
        int at = before is null ? headings.Length : Array.IndexOf(headings, before);
        Check.That(at >= 0, $"The report has no section '{before}'. Choose one of: {string.Join(", ", headings)}.");
        return new(_title, [.. _sections[..at], section, .. _sections[at..]]);
    }

    /// <summary>Names the units in the labels of all figures, as <see cref="Figure.WithUnits"/> does.</summary>
    public Report WithUnits(string length, string time) => MapFigures(figure => figure.WithUnits(length, time));

    /// <summary>Removes the hatching from all speed maps, as <see cref="Figure.WithoutHatching"/> does.</summary>
    public Report WithoutHatching() => MapFigures(figure => figure.WithoutHatching());

    /// <summary>The whole page as HTML, with plotly.js inside.</summary>
    public string ToHtml() => Encoding.UTF8.GetString(ToBytes());

    /// <summary>Writes the page. An earlier file of that name stays as it was if writing fails.</summary>
    public void Save(string path) => SafeFile.Write(path, ToBytes());

    /// <summary>Each step repeats the warnings of the steps before it. A reader needs each only once.</summary>
    internal Report WithEachWarningOnce()
    {
        HashSet<string> shown = [];
        return new(_title, _sections.Select(section => section.WithoutWarningsIn(shown)));
    }

    internal byte[] ToBytes()
    {
        int FiguresBefore(int at) => _sections.Take(at).Sum(section => section.FigureCount);
        var sections = Work.Map(_sections.Length, at => _sections[at].ToHtml(FiguresBefore(at)));
        string body = $"<main><h1>{WebUtility.HtmlEncode(_title)}</h1>\n{string.Concat(sections)}</main>";
        return Page.Document(_title, Style, body);
    }

    /// <summary>Changes our own figures. A chart of the user's own stays as it was given.</summary>
    private Report MapFigures(Func<Figure, Figure> change)
    {
        Figure ChangeIfOurs(Figure figure) => figure.IsWrappedChart ? figure : change(figure);
        return new(_title, _sections.Select(section => section.MapFigures(ChangeIfOurs)));
    }
}
