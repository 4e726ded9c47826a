namespace BcNotebooks.NotebookTests;

/// <summary>What must hold in every front end of Jupyter, driven in a browser.</summary>
public abstract class LiveJupyterTests(FrontEnd front)
{
    // A fast computer ends the walkthrough's own steps before a bar is due.
    private const string SlowWork = """
        for (var i = 0; i < 10; i++)
        {
            WorkStatus.DefaultObserver.Report(new("Waiting", i / 10.0));
            await Task.Delay(150);
        }
        """;

    private const string WatchProgress = """
        () => new MutationObserver(
                () => window.sawProgress ||= document.querySelector('.bc-progress progress')?.offsetWidth > 0)
            .observe(document.body, { childList: true, subtree: true })
        """;

    private const string Quick = "var survey = Survey.Simulate(Media.Test1, Controls.Tents(7).Shifted(8, 1));";
    private const string Slow =
        "var survey = Survey.Simulate(Media.Test1, Controls.Tents(31).Shifted(32, 1), cell: 1.0 / 700);";

    [Fact]
    public async Task The_walkthrough_draws_and_does_again_after_saving_and_reloading()
    {
        await using var live = await LiveNotebook.StartAsync(front);
        var page = live.Page;
        await live.OpenCopyAsync("walkthrough.ipynb");
        await live.AddAsync(SlowWork);
        await page.EvaluateAsync(WatchProgress);

        await live.BeginAllAsync();
        await live.WaitForIdleAsync();
        await live.RunAsync(1);

        var figures = await page.Locator(".bc-figure, .bc-chart").CountAsync();
        Assert.Empty(await page.Locator(front.Errors).AllTextContentsAsync());
        Assert.InRange(figures, 13, 30);
        Assert.Equal(figures, await live.Browser.WaitForFiguresAsync(figures));
        Assert.True(await page.EvaluateAsync<bool>("window.sawProgress === true"), "No progress bar was shown.");
        Assert.Equal(0, await page.Locator(".bc-progress").CountAsync());

        await live.SaveAndReloadAsync();
        Assert.Equal(figures, await live.Browser.WaitForFiguresAsync(figures));
        await page.Locator(front.Formulas).Nth(60)
            .WaitForAsync(new() { State = Microsoft.Playwright.WaitForSelectorState.Attached });
        Assert.Empty(await page.Locator(front.FormulaErrors).AllTextContentsAsync());
    }

    [Fact]
    public async Task In_a_new_notebook_Stop_keeps_the_variables_and_ends_Run_All_and_figures_survive_reloading()
    {
        await using var live = await LiveNotebook.StartAsync(front);
        await MakeNewAsync(live);
        int simulate = await live.AddAsync(Quick);
        int use = await live.AddAsync("var gram = GramSystem.From(survey); Console.Write(gram.Depths.Count);");
        int look = await live.AddAsync("Console.Write($\"{survey.Shifts} {gram.Depths.Count}\");");
        await live.BeginAllAsync();
        await live.WaitForIdleAsync();
        Assert.Equal("8", await live.OutputAsync(use));

        await live.EditAsync(simulate, Slow);
        await live.BeginAsync(simulate);
        await live.StopAsync();
        Assert.Matches(@"^Interrupted\. Your variables are kept\.\s+Not computed anew.*: survey\.$",
            await live.OutputAsync(simulate));
        Assert.Equal(0, await live.Page.Locator(".bc-progress").CountAsync());
        Assert.Equal("8 8", await live.RunAsync(look));

        await live.BeginAllAsync();
        await live.StopAsync();
        Assert.Equal(("", ""), (await live.OutputAsync(use), await live.OutputAsync(look)));
        Assert.Equal("8 8", await live.RunAsync(look));

        await live.RunAsync(await live.AddAsync("gram"));
        await live.SaveAndReloadAsync();
        Assert.Equal(2, await live.Browser.WaitForFiguresAsync(2));
    }

    /// <summary>Opens a notebook that loads the library and draws one figure.</summary>
    private protected abstract Task MakeNewAsync(LiveNotebook live);
}

public class ClassicJupyterTests() : LiveJupyterTests(FrontEnd.Classic)
{
    // One that is made with New has format 4.5, and loses its trust.
    private protected override Task MakeNewAsync(LiveNotebook live) => live.OpenCopyAsync("blank.ipynb");
}

public class JupyterLabTests() : LiveJupyterTests(FrontEnd.Lab)
{
    private protected override async Task MakeNewAsync(LiveNotebook live)
    {
        await live.GoToAsync("lab");
        await live.Page.ClickAsync(".jp-LauncherCard[data-category='Notebook'][title*='.NET (C#)']");
        await live.WaitForKernelAsync();
        await live.EditAsync(0, $"#load \"{Notebooks.PathOf("setup.csx")}\"");
        await live.AddAsync("Media.Test1");
    }
}
