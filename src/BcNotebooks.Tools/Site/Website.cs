using System.Text;

namespace BcNotebooks.Tools;

/// <summary>Writes the README, the manual, the executed notebooks and the API as one static site.</summary>
public static class Website
{
    /// <summary>Writes the site of a clone. Labs are handed to <paramref name="execute"/> as blank handouts.</summary>
    /// <returns>A message for each failed notebook and broken link. The site is written all the same.</returns>
    public static Task<List<string>> WriteAsync(
        string folder, string root, Func<NotebookFile, Task<NotebookFile>> execute) =>
        WriteAsync(folder, root, repository: null, execute);

    /// <summary>Writes the site of a clone. Given the repository's address, the site says how to clone it.</summary>
    internal static async Task<List<string>> WriteAsync(
        string folder, string root, Repository? repository, Func<NotebookFile, Task<NotebookFile>> execute)
    {
        var target = new SiteFolder(folder);
        var clone = new ClonePages(root, repository);
        var home = clone.Markdown("README.md");
        var order = new ReadmeOrder(root);
        var manual = order.Sort(clone.Find("docs", "*.md")).Select(clone.Markdown).ToList();
        var about = clone.Find("", "*").Where(IsAboutTheProject).Select(clone.Document).ToList();
        var api = new ApiPages(ApiCatalog.Load());

        var notebooks = new SiteNotebooks(clone);
        foreach (var name in order.Sort(Checkout.NotebooksIn(Path.Combine(root, "notebooks")).Select(clone.NameOf)))
        {
            await notebooks.AddAsync(name, execute);
        }

        // The notebooks of the top folder come first.
        var sections = notebooks.Cards.GroupBy(card => card.Folder).OrderBy(cards => cards.Key != "notebooks")
            .Select(cards => new GallerySection(cards.Key, order.TitleOf(cards.Key), [.. cards])).ToList();
        var gallery = Gallery.Page(sections);
        var layout = new SiteLayout(home, about, repository,
        [
            new("Manual", null, [new("", manual)]),
            new("Notebooks", gallery, [.. sections.Select(section => section.Chapter)]),
            new("API", api.Index, api.Chapters),
        ]);

        var notebookPages = notebooks.Cards.Select(card => card.Page);
        List<SitePage> pages = [home, .. manual, gallery, .. notebookPages, .. api.All, .. about];
        pages.AddRange(clone.Linked(pages));
        var texts = pages.ToDictionary(page => page.Path, layout.Render);
        texts["assets/site.css"] = NotebookPage.Asset("page.css") + NotebookPage.Asset("site.css");
        texts["assets/site.js"] = NotebookPage.Asset("site.js");
        texts["assets/gallery.js"] = NotebookPage.Asset("gallery.js");
        texts["assets/plotly.js"] = notebooks.Plotly;
        texts["assets/search-index.js"] = SearchIndex.Script(pages);
        target.Write([.. texts.Select(text => (text.Key, Encoding.UTF8.GetBytes(text.Value))), .. clone.Copies]);
        return [.. notebooks.Errors, .. clone.Missing];
    }

    private static bool IsAboutTheProject(string name) =>
        name is "LICENSE" or "CITATION.cff" or "CHANGELOG.md" or "CONTRIBUTING.md" or "THIRD-PARTY-NOTICES.md";
}
