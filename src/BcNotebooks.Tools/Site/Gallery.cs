using System.Text.RegularExpressions;
using static System.Net.WebUtility;

namespace BcNotebooks.Tools;

/// <summary>A notebook's page, its folder in the clone, and its <see cref="Thumbnail"/>.</summary>
internal sealed record Card(string Folder, SitePage Page, string? Picture);

/// <summary>The notebooks of one folder, which make a section of the gallery and a chapter of the navigation.</summary>
internal sealed record GallerySection(string Folder, string Title, IReadOnlyList<Card> Cards)
{
    public Chapter Chapter => new(Folder == "notebooks" ? "" : Title, [.. Cards.Select(card => card.Page)]);
}

/// <summary>The page that shows every notebook with a picture and its first words.</summary>
internal static partial class Gallery
{
    public const string Path = "notebooks/index.html";

    public static string AnchorOf(string folder) => NotInAnchor().Replace(folder[(folder.IndexOf('/') + 1)..], "-");

    public static SitePage Page(IEnumerable<GallerySection> sections) => new(Path, "Gallery", $"""
        <h1>Gallery of the notebooks</h1>
        <p>Each is shown with the outputs of a run. The figures are live: zoom in, play the animations and move the
        sliders. The labs are the students' handouts, with the exercises left blank.</p>
        {string.Concat(sections.Select(Html))}
        """)
    { Scripts = ["plotly.js", "gallery.js"], SearchedText = "Every notebook, with a picture and its first words." };

    private static string Html(GallerySection section)
    {
        var cards = $"<div class=\"cards\">{string.Concat(section.Cards.Select(Html))}</div>";
        if (section.Chapter.Title == "") return cards;
        return $"<h2 id=\"{AnchorOf(section.Folder)}\">{HtmlEncode(section.Title)}</h2>{cards}";
    }

    private static string Html(Card card)
    {
        var picture = card.Picture is null ? "" : $"<script type=\"application/json\">{card.Picture}</script>";
        var words = LinkOrImageTag().Replace(FirstParagraph().Match(card.Page.Body).Groups[1].Value, "");

        // A paragraph may end in the middle of a sentence, before a formula.
        var ellipsis = words is [.., '.' or '?'] ? "" : " …";
        return $"""
            <a class="card" href="{card.Page.Address}"><div class="picture" aria-hidden="true">{picture}</div>
            <strong>{HtmlEncode(card.Page.Title)}</strong>
            <span>{words}{ellipsis}</span></a>
            """;
    }

    [GeneratedRegex("<p>(.*?)</p>", RegexOptions.Singleline)]
    private static partial Regex FirstParagraph();

    [GeneratedRegex(@"</?(a|img)\b[^>]*>")]
    private static partial Regex LinkOrImageTag();

    [GeneratedRegex(@"\W")]
    private static partial Regex NotInAnchor();
}
