using System.Collections.Concurrent;
using Microsoft.Playwright;

namespace BcNotebooks.NotebookTests;

/// <summary>A headless Chromium that reaches only files and 127.0.0.1. Where there is none, the test skips.</summary>
internal sealed class Browser(IPage page) : IAsyncDisposable
{
    // A figure counts as drawn when it has a size and plotly.js has put marks for its data in it, not just axes.
    private const string CountDrawn = """
        () => [...document.querySelectorAll('.js-plotly-plot')]
            .filter(plot => plot.querySelector('.main-svg')?.clientHeight > 50 && plot.querySelector(
                '.trace path[d], .trace text, .hm image, .contour path[d], .imagelayer image, canvas')).length
        """;

    /// <summary>Starting it takes seconds, so all tests share one until this process ends, each in a context.</summary>
    private static readonly Lazy<Task<IBrowser>> Chromium = new(LaunchAsync);

    private readonly ConcurrentQueue<string> problems = new();

    private static ViewportSize PhoneScreen => new() { Width = 390, Height = 800 };

    public IPage Page => page;

    /// <summary>Console errors, uncaught exceptions and failed requests so far.</summary>
    public IEnumerable<string> Problems => problems;

    public static async Task<Browser> OpenAsync(bool offline = true, bool phone = false)
    {
        Assert.SkipWhen(Views.Browser.Find() is null,
            "No Chromium, Chrome or Edge was found. BC_BROWSER may name one.");

        var chromium = await Chromium.Value;
        var browser = new Browser(await chromium.NewPageAsync(phone
            ? new() { Offline = offline, IsMobile = true, HasTouch = true, ViewportSize = PhoneScreen }
            : new() { Offline = offline }));
        browser.Listen();
        return browser;
    }

    /// <summary>Asserts that a page draws its figures and formulas with no network, and counts the figures.</summary>
    public static async Task<int> AssertDrawsAsync(string html)
    {
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder["page.html"], html);
        await using var browser = await OpenAsync();
        await browser.Page.GotoAsync(new Uri(folder["page.html"]).AbsoluteUri);

        var figures = await browser.Page.Locator(".bc-figure, .bc-chart").CountAsync();
        var drawn = await browser.WaitForFiguresAsync(figures);
        Assert.Empty(browser.Problems);
        Assert.Equal(figures, drawn);
        Assert.Empty(await browser.Page.Locator("merror").AllTextContentsAsync());
        return figures;
    }

    /// <summary>Waits up to a minute for so many figures to be drawn, and returns how many are.</summary>
    public async Task<int> WaitForFiguresAsync(int count)
    {
        for (var tries = 0; tries < 600 && await page.EvaluateAsync<int>(CountDrawn) < count; tries++)
        {
            await Task.Delay(100);
        }

        return await page.EvaluateAsync<int>(CountDrawn);
    }

    public ValueTask DisposeAsync() => page.Context.DisposeAsync();

    private static async Task<IBrowser> LaunchAsync()
    {
        var driver = await Playwright.CreateAsync();
        return await driver.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Views.Browser.Find(),
            Args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
    }

    private void Listen()
    {
        page.SetDefaultTimeout(120_000);
        page.PageError += (_, error) => problems.Enqueue(error);
        page.RequestFailed += (_, request) => problems.Enqueue($"Asked for {request.Url}");
        page.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                problems.Enqueue(message.Text);
            }
        };
    }
}
