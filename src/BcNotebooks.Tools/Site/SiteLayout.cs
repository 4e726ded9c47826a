using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>Pages that follow one another in the navigation, under a title that may be empty.</summary>
internal sealed record Chapter(string Title, IReadOnlyList<SitePage> Pages);

/// <summary>A part of the navigation, with the page that gives an overview of it, if there is one.</summary>
internal sealed record Part(string Title, SitePage? Overview, IReadOnlyList<Chapter> Chapters)
{
    public List<SitePage> Pages { get; } =
        [.. Chapters.SelectMany(chapter => chapter.Pages).Prepend(Overview).OfType<SitePage>()];
}

/// <summary>The frame around every page: the search, the navigation and the footer.</summary>
internal sealed class SiteLayout(
    SitePage home, IReadOnlyList<SitePage> about, Repository? repository, IReadOnlyList<Part> parts)
{
    private const string Icon = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 32' fill='none' stroke='teal' "
        + "stroke-width='3' stroke-linecap='round'><path d='M2 8h28M10 8a6 7 0 0 0 12 0M3 8a13 16 0 0 0 26 0'/></svg>";

    public string Render(SitePage page)
    {
        var top = string.Concat(Enumerable.Repeat("../", page.Path.Count('/')));
        var scripts = page.Scripts.Prepend("site.js")
            .Select(name => $"<script defer src=\"~/assets/{name}\"></script>");
        var tabs = parts.Where(part => part.Pages.Count > 0)
            .Select(part => Link(part.Pages[0], part.Title, BelongsTo(page, part) ? " class=\"here\"" : ""));
        var source = repository is null ? "" : $"<a href=\"{repository.Address}\">Repository</a>";
        return $"""
            <!DOCTYPE html>
            <html lang="en" data-top="~/"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{HtmlEncode(page == home ? home.Title : $"{page.Title} · {home.Title}")}</title>
            <link rel="icon" href="data:image/svg+xml,{Uri.EscapeDataString(Icon)}">
            <link rel="stylesheet" href="~/assets/site.css">{string.Concat(scripts)}</head>
            <body><a class="skip" href="#site-content">Skip to the content</a>
            <header><button id="site-menu" aria-label="Menu" aria-controls="site-nav" aria-expanded="false">☰</button>
            <a class="brand" href="{home.Address}">{Icon}{HtmlEncode(home.Title)}</a>
            <div class="tabs">{string.Concat(tabs)}</div>
            <div role="search"><input id="site-search" type="search" placeholder="Search" aria-label="Search"
            autocomplete="off">
            <div id="site-results" aria-live="polite" hidden></div></div></header>
            <nav id="site-nav" aria-label="Site">{string.Concat(parts.Select(part => Menu(part, page)))}</nav>
            <div class="column"><main id="site-content" class="{page.Kind.ToLowerInvariant()}">
            {page.Body}
            </main>{Neighbours(page)}
            <footer>{source}{string.Concat(about.Select(other => Link(other, other.Title)))}</footer></div>
            </body></html>
            """.Replace("=\"~/", "=\"" + top, StringComparison.Ordinal);
    }

    /// <summary>Whether a page is in the same top folder as a part, even if the navigation does not list it.</summary>
    private static bool BelongsTo(SitePage page, Part part) =>
        part.Pages.Any(other => other.Path.Split('/')[0] == page.Path.Split('/')[0]);

    private static string Link(SitePage page, string text, string attributes = "") =>
        $"<a href=\"{page.Address}\"{attributes}>{HtmlEncode(text)}</a>";

    private string Menu(Part part, SitePage page)
    {
        // A page that belongs to no part, such as the home page, shows the first part open.
        bool isOpen = BelongsTo(page, part) || (part == parts[0] && !parts.Any(other => BelongsTo(page, other)));
        var overview = part.Overview is null ? "" : $"<ul>{Item(part.Overview, "Overview")}</ul>";
        var chapters = string.Concat(part.Chapters.Select(Items));
        return $"<details{(isOpen ? " open" : "")}><summary>{part.Title}</summary>{overview}{chapters}</details>\n";

        string Items(Chapter chapter)
        {
            var title = chapter.Title == "" ? "" : $"<p>{HtmlEncode(chapter.Title)}</p>";
            return $"{title}<ul>{string.Concat(chapter.Pages.Select(other => Item(other, other.Title)))}</ul>";
        }

        // The item of the current page also lists its sections.
        string Item(SitePage other, string text)
        {
            if (other.Path != page.Path) return $"<li>{Link(other, text)}</li>";
            var sections = page.Headings.Where(heading => heading.Level == 2 && page != part.Overview)
                .Select(heading => $"<li><a href=\"#{heading.Id}\">{HtmlEncode(Prose.TextOf(heading.Html))}</a></li>");
            return $"<li>{Link(other, text, " aria-current=\"page\"")}<ul>{string.Concat(sections)}</ul></li>";
        }
    }

    /// <summary>The links to the previous and the next page in the order of the navigation.</summary>
    private string Neighbours(SitePage page)
    {
        List<SitePage> all = [home, .. parts.SelectMany(part => part.Pages)];
        var at = all.FindIndex(other => other.Path == page.Path);
        return at < 0 ? "" : $"<div class=\"neighbours\">{Step(at - 1, "prev")}{Step(at + 1, "next")}</div>";

        string Step(int to, string kind) =>
            all.ElementAtOrDefault(to) is { } other ? Link(other, other.Title, $" rel=\"{kind}\"") : "";
    }
}
