using System.Net;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace BcNotebooks.NotebookTests;

// It shares a collection with the tests that execute the notebooks, so that no thread idles waiting for the same runs.
[Collection(nameof(EveryNotebookTests))]
public class SiteTests(SiteTests.BuiltSite site) : IClassFixture<SiteTests.BuiltSite>
{
    /// <summary>The site of this clone, from the runs that all tests share. Only the first handout is run.</summary>
    public sealed class BuiltSite : IAsyncLifetime
    {
        private readonly TempFolder folder = new();

        public List<string> Problems { get; private set; }

        /// <summary>The text of each page, by its path in the site.</summary>
        public Dictionary<string, string> Pages { get; private set; }

        public List<NotebookFile> Shown { get; } = [];

        public string this[string name] => folder[Path.Combine("any path", name)];

        public async ValueTask InitializeAsync()
        {
            await Notebooks.ExecuteAllAsync();
            var repository = new Repository("https://example.org/a/b");
            Problems = await Website.WriteAsync(this[""], Checkout.Root, repository, async notebook =>
            {
                using var limit = Notebooks.HangLimit();
                Shown.Add(!IsLab(notebook) ? await Notebooks.ExecutedAsync(NameOf(notebook))
                    : Shown.Any(IsLab) ? notebook : await notebook.ExecuteAsync(limit.Token));
                return Shown[^1];
            });
            Pages = Directory.GetFiles(this[""], "*.html", SearchOption.AllDirectories)
                .ToDictionary(path => Path.GetRelativePath(this[""], path).Replace('\\', '/'), File.ReadAllText);
        }

        public ValueTask DisposeAsync()
        {
            folder.Dispose();
            return ValueTask.CompletedTask;
        }
    }

    private JsonArray Index =>
        JsonNode.Parse(File.ReadAllText(site["assets/search-index.js"]).Split('=', 2)[1][..^2]).AsArray();

    [Fact]
    public void Every_link_and_search_result_leads_to_a_file_and_anchor_inside_the_site()
    {
        var markup = site.Pages.ToDictionary(page => page.Key, page => WithoutScripts(page.Value));
        var links = markup
            .SelectMany(page => Regex.Matches(page.Value, """<(\w+)[^<>]*? (?:href|src)="([^"]*)""")
                .Select(link =>
                    (From: page.Key, Tag: link.Groups[1].Value, To: WebUtility.HtmlDecode(link.Groups[2].Value))))
            .Concat(Index.Select(section => (From: "index.html", Tag: "a", To: (string)section["url"]))).ToList();
        var files = Directory.GetFiles(site[""], "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(site[""], path).Replace('\\', '/')).ToHashSet();

        Assert.True(site.Problems is [], string.Join('\n', site.Problems));
        Assert.InRange(links.Count, 1000, int.MaxValue);
        var broken = links.Where(link => !Leads(link.From, link.Tag, link.To)).ToList();
        Assert.True(broken is [], string.Join('\n', broken.Take(50)));

        bool Leads(string from, string tag, string to)
        {
            var (top, address) = (new Uri("site://host/top/"), new Uri(new Uri($"site://host/top/{from}"), to));
            if (address.Scheme != top.Scheme) return address.Scheme == "data" || (tag == "a" && !address.IsFile);
            var (file, anchor) =
                (Uri.UnescapeDataString(address.AbsolutePath), Uri.UnescapeDataString(address.Fragment));
            return top.IsBaseOf(address) && files.Contains(file[5..])
                && (anchor == "" || markup[file[5..]].Contains($" id=\"{anchor[1..]}\""));
        }
    }

    [Fact]
    public void The_navigation_has_every_page_and_the_notebooks_share_one_plotly()
    {
        var menu = Regex.Match(site.Pages["index.html"], "<nav.*</nav>", RegexOptions.Singleline).Value;
        var sources = Directory.GetFiles(Path.Combine(Checkout.Root, "docs"), "*.md")
            .Concat(Checkout.NotebooksIn(Checkout.NotebookFolder));

        Assert.All(sources, path => Assert.Contains(
            $"\"{Path.ChangeExtension(Path.GetRelativePath(Checkout.Root, path), ".html").Replace('\\', '/')}\"",
            menu));
        Assert.Contains("* plotly.js v", File.ReadAllText(site["assets/plotly.js"]));
        Assert.Empty(site.Pages.Where(page => page.Value.Contains("* plotly.js v") || page.Value.Contains("<merror>"))
            .Select(page => page.Key));
        Assert.Equal(site.Shown.Count(HasFigures), Regex.Count(site.Pages["notebooks/index.html"], "application/json"));
        Assert.All(Directory.GetFiles(Checkout.Root, "THIRD-PARTY*").Append("LICENSE"),
            name => Assert.Matches($"<footer>.*{Path.GetFileNameWithoutExtension(name)}", site.Pages["index.html"]));
    }

    [Fact]
    public void Every_public_type_has_a_page_with_its_comments_and_extension_members()
    {
        var types = Directory.GetDirectories(Path.Combine(Checkout.Root, "src"))
            .SelectMany(project => Directory.GetFiles(project, "PublicAPI.*.txt")).SelectMany(File.ReadLines)
            .Where(line => Regex.IsMatch(line, @"^[\w.]+$")).ToList();
        var survey = Prose.TextOf(site.Pages["api/BcNotebooks.Survey.html"]);
        var catalog = ApiCatalog.Load();

        Assert.Contains("BcNotebooks.Interactive.Notebook", types);
        Assert.All(types, type => Assert.Contains($"api/{type}.html", site.Pages.Keys));
        // Only a constructor that the compiler supplies has no comment.
        Assert.All(catalog.Members.Where(member => catalog.CommentOf(member.Info) is null),
            member => Assert.EndsWith(".#ctor", ApiCatalog.IdOf(member.Info)));
        Assert.Contains("static Survey Simulate( Medium medium, Controls controls, double? cell = null, "
            + "Scheme scheme = Scheme.Leapfrog, IProgress<WorkStatus>? progress = null, "
            + "CancellationToken cancellation = default)", survey);
        Assert.Contains("An extension from SurveyPlots, in BcNotebooks.Views", survey);
        Assert.Contains("WithRange((double From, double To)? x = null",
            Prose.TextOf(site.Pages["api/BcNotebooks.Views.Figure.html"]));
    }

    [Fact]
    public void No_page_and_no_search_result_holds_a_solution_or_an_answer()
    {
        var handed =
            Spaced(string.Concat(site.Shown.SelectMany(notebook => notebook.Cells).Select(cell => cell.Source)));
        var secrets = Checkout.NotebooksIn(Notebooks.PathOf("labs")).SelectMany(path => NotebookFile.Read(path).Cells)
            .SelectMany(cell => cell.Kind == "code" ? cell.Source.Split('\n') : cell.Source.Split('$', '*', '`', '\n'))
            .Select(Spaced).Where(piece => piece.Length > 60 && !handed.Contains(piece)).ToList();
        var text =
            string.Concat(site.Pages.Values.Select(Prose.TextOf)) + string.Concat(Index.Select(one => one["text"]));

        Assert.InRange(secrets.Count, 50, int.MaxValue);
        Assert.All(secrets, secret => Assert.False(text.Contains(secret), secret));
        Assert.All(site.Shown.Where(IsLab), lab => Assert.Contains("Replace this line", site.Pages[PageOf(lab)]));
        Assert.Contains("is not written yet", site.Pages[PageOf(site.Shown.First(IsLab))]);
    }

    [Fact]
    public async Task A_page_of_each_kind_works_from_a_folder_at_the_width_of_a_phone()
    {
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        await page.SetViewportSizeAsync(390, 800);
        var ofManual = site.Pages.Keys.First(name => name.StartsWith("docs/", StringComparison.Ordinal));
        foreach (var name in new[] { "index.html", ofManual, "files/LICENSE.html", "api/index.html" })
        {
            await OpenAsync(name);
        }

        await page.FillAsync("#site-search", "Survey.Simulate");
        await page.Locator("#site-results a").First.ClickAsync();
        await page.WaitForURLAsync(new Regex(@"api/BcNotebooks\.Survey\.html#Simulate$"));
        await page.ClickAsync("#site-menu");
        Assert.True(await page.IsVisibleAsync("nav [aria-current]"));

        await OpenAsync(site.Shown.Where(HasFigures).Select(PageOf).MinBy(name => site.Pages[name].Length));
        var figures = await page.Locator(".bc-figure, .bc-chart").CountAsync();
        Assert.Equal(figures, await browser.WaitForFiguresAsync(figures));
        await OpenAsync("notebooks/index.html");
        Assert.InRange(await browser.WaitForFiguresAsync(2), 2, site.Shown.Count);
        Assert.Empty(browser.Problems);

        async Task OpenAsync(string name)
        {
            await page.GotoAsync(new Uri(site[name]).AbsoluteUri);
            Assert.True(await page.IsVisibleAsync("main h1"), name);
            Assert.Equal((name, 390), (name, await page.EvaluateAsync<int>("document.documentElement.scrollWidth")));
        }
    }

    [Theory]
    [InlineData("walkthrough", "notebooks/walkthrough.html")]
    [InlineData("API reference", "api/index.html")]
    [InlineData("gallery", "notebooks/index.html")]
    [InlineData("regularization", "notebooks/studies/regularisation.html")]
    public async Task Enter_goes_to_the_page_that_is_named_even_before_the_index_has_come(string words, string found)
    {
        await using var browser = await Browser.OpenAsync();
        await browser.Page.GotoAsync(new Uri(site["files/LICENSE.html"]).AbsoluteUri);

        await browser.Page.EvaluateAsync("""
            words => Object.assign(document.getElementById('site-search'), { value: words })
                .dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true }))
            """, words);

        await browser.Page.WaitForURLAsync(url => !url.Contains("LICENSE"),
            new() { WaitUntil = WaitUntilState.Commit });
        Assert.EndsWith(found, browser.Page.Url);
    }

    [Fact]
    public async Task On_a_phone_pictures_and_commands_can_be_read_and_a_swipe_over_a_figure_scrolls()
    {
        await using var browser = await Browser.OpenAsync(phone: true);
        var page = browser.Page;
        foreach (string name in new[] { "docs/idea.html", "index.html" })
        {
            await page.GotoAsync(new Uri(site[name]).AbsoluteUri);
            var scales = await page.EvaluateAsync<double[]>(
                "[...document.images].map(image => image.width / image.naturalWidth)");
            Assert.InRange(scales.Min(), 0.8, 1);
        }

        Assert.True(await page.Locator("pre:has(.language-sh)").EvaluateAllAsync<bool>(
            "blocks => blocks.length > 0 && blocks.every(block => block.scrollWidth <= block.clientWidth)"));

        await page.GotoAsync(new Uri(site["notebooks/blank.html"]).AbsoluteUri);
        await page.AddStyleTagAsync(new() { Content = "main { padding-bottom: 2000px }" });
        await browser.WaitForFiguresAsync(1);
        var box = await page.Locator(".nsewdrag").BoundingBoxAsync();
        var touch = await page.Context.NewCDPSessionAsync(page);
        for (int step = 0; step <= 8; step++) await TouchAsync(step == 0 ? "touchStart" : "touchMove", step);
        await page.WaitForFunctionAsync("scrollY > 50");

        Task TouchAsync(string type, int step) => touch.SendAsync("Input.dispatchTouchEvent", new()
        {
            ["type"] = type,
            ["touchPoints"] = new[] { new { x = box.X + box.Width / 2, y = box.Y + box.Height / 2 - 20 * step } },
        });
    }

    [Fact]
    public void The_site_says_how_to_get_a_clone_from_the_address_that_it_is_given()
    {
        Assert.All(["index.html", "docs/install.html"],
            name => Assert.Contains("git clone https://example.org/a/b BcNotebooks", site.Pages[name]));
        Assert.All(["", "example.org/a", "https://me:secret@example.org/a", "https://example.org/a b"],
            address => Assert.Throws<InputException>(() => new Repository(address)));
    }

    [Fact]
    public async Task A_small_clone_gets_its_order_its_linked_files_and_a_list_of_what_failed()
    {
        using var folder = new TempFolder();
        (string Name, string Text)[] files =
        [
            ("README.md", "# Top\n\n| Page |\n| --- |\n| [Z](docs/z.md) |\n\n[data](data) [lost](docs/lost.md)"),
            ("docs/a.md", "# Unlisted\n\nIt costs $5, or $6.\n\n```sh\necho $a $b\n```\n\n![](pictures/a%20b.png)"),
            ("docs/z.md", "# Listed\n\n$x^2$"),
            ("docs/pictures/a b.png", "\0"),
            ("data/mystery.cs", "the hidden medium"),
            ("notebooks/bad.ipynb", """{"cells": [{"cell_type": "code", "source": "1 +"}]}"""),
        ];
        foreach (var (name, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(folder[name]));
            File.WriteAllText(folder[name], text);
        }

        var problems = await Website.WriteAsync(folder["site"], folder.Path, notebook => Task.FromResult(
            notebook with { Cells = [notebook.Cells[0] with { Result = new([], [], "It broke.", default) }] }));

        Assert.Collection(problems, first => Assert.Contains("It broke.", first),
            second => Assert.Contains("lost.md", second));
        Assert.Contains("It broke.", File.ReadAllText(folder["site/notebooks/bad.html"]));
        Assert.Matches("Listed.*Unlisted", File.ReadAllText(folder["site/index.html"]));
        Assert.Contains("$5, or $6. echo $a $b", Prose.TextOf(File.ReadAllText(folder["site/docs/a.html"])));
        Assert.DoesNotContain("Repository", File.ReadAllText(folder["site/index.html"]));
        Assert.Contains("<msup>", File.ReadAllText(folder["site/docs/z.html"]));
        Assert.True(File.Exists(folder["site/docs/pictures/a b.png"]));
        Assert.DoesNotContain("hidden medium", File.ReadAllText(folder["site/files/data/mystery.cs.html"]));
    }

    [Fact]
    public void Writing_replaces_and_removes_only_what_an_earlier_site_wrote()
    {
        using var folder = new TempFolder();
        new SiteFolder(folder["site"]).Write([("old.html", [1]), ("index.html", [1])]);
        File.WriteAllText(folder["site/mine.html"], "mine");

        new SiteFolder(folder["site"]).Write([("index.html", [2])]);
        Assert.Throws<InputException>(
            () => new SiteFolder(folder["site"]).Write([("index.html", [3]), ("mine.html", [3])]));
        Assert.Throws<InputException>(() => new SiteFolder(folder.Path));

        Assert.False(File.Exists(folder["site/old.html"]));
        Assert.Equal([2], File.ReadAllBytes(folder["site/index.html"]));
        Assert.Equal("mine", File.ReadAllText(folder["site/mine.html"]));
    }

    private static string NameOf(NotebookFile notebook) =>
        Path.GetRelativePath(Checkout.NotebookFolder, notebook.Path).Replace('\\', '/');

    private static string PageOf(NotebookFile notebook) =>
        $"notebooks/{Path.ChangeExtension(NameOf(notebook), ".html")}";

    private static bool IsLab(NotebookFile notebook) => NameOf(notebook).StartsWith("labs/", StringComparison.Ordinal);

    private static bool HasFigures(NotebookFile notebook) =>
        notebook.Cells.Any(cell => cell.Result?.Text.Contains("\"bc-figure\"") == true);

    private static string Spaced(string text) => Regex.Replace(text, @"\s+", " ").Trim();

    private static string WithoutScripts(string html) =>
        Regex.Replace(html, "(<script[^>]*>).*?</script>", "$1", RegexOptions.Singleline);
}
