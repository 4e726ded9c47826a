using System.Text;

namespace BcNotebooks.Tools;

/// <summary>The README, the manual, the executed notebooks and the API as one static site that needs no network.</summary>
public static class Website
{
    /// <summary>Writes the site of a clone. Labs are handed to <paramref name="execute"/> as blank handouts.</summary>
    /// <returns>The notebooks that failed and the links to files that do not exist. The site is written all the same.</returns>
    public static Task<List<string>> WriteAsync(string folder, string root, Func<NotebookFile, Task<NotebookFile>> execute) =>
        WriteAsync(folder, root, repository: null, execute);

    /// <summary>The same for a repository with a public address, so that the site can say how to get a clone.</summary>
    internal static async Task<List<string>> WriteAsync(
        string folder, string root, Repository? repository, Func<NotebookFile, Task<NotebookFile>> execute)
    {
        var (target, clone) = (new SiteFolder(folder), new ClonePages(root, repository));
        var (home, order) = (clone.Markdown("README.md"), new ReadmeOrder(root));
        var manual = order.Sort(clone.Find("docs", "*.md")).Select(clone.Markdown).ToList();
        var about = clone.Find("", "*").Where(IsAboutTheProject).Select(clone.Document).ToList();
        var api = new ApiPages(ApiCatalog.Load());

        var notebooks = new SiteNotebooks(clone);
        foreach (var name in order.Sort(Checkout.NotebooksIn(Path.Combine(root, "notebooks")).Select(clone.NameOf)))
        {
            await notebooks.AddAsync(name, execute);
        }

        var shelves = notebooks.Cards.GroupBy(card => card.Folder).OrderBy(shelf => shelf.Key != "notebooks")
            .Select(shelf => new Shelf(shelf.Key, order.TitleOf(shelf.Key), [.. shelf])).ToList();
        var gallery = Gallery.Page(shelves);
        var layout = new SiteLayout(home, about, repository,
        [
            new("Manual", null, [new("", manual)]),
            new("Notebooks", gallery, [.. shelves.Select(shelf => shelf.Chapter)]),
            new("API", api.Index, api.Chapters),
        ]);

        List<SitePage> pages = [home, .. manual, gallery, .. notebooks.Cards.Select(card => card.Page), .. api.All, .. about];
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
        name is "LICENSE" or "CITATION.cff" or "CHANGELOG.md" or "THIRD-PARTY-NOTICES.md";
}
