using System.Diagnostics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace BcNotebooks.NotebookTests;

public class LiveJupyterTests
{
    // A fast computer ends the walkthrough's own steps before a bar is due.
    private const string SlowWork = """
        for (var i = 0; i < 10; i++) { WorkStatus.DefaultObserver.Report(new("Waiting", i / 10.0)); await Task.Delay(150); }
        """;

    private const string WatchProgress = """
        () => new MutationObserver(() => window.sawProgress ||= document.querySelector('.bc-progress progress')?.offsetWidth > 0)
            .observe(document.body, { childList: true, subtree: true })
        """;

    [Fact]
    public async Task The_walkthrough_draws_in_classic_Jupyter_and_again_after_saving_and_reloading()
    {
        // This test drives the interface of Jupyter Notebook 6.
        using var jupyter = await PrivateJupyter.CreateAsync("notebook", release: "6.");
        await using var browser = await Browser.OpenAsync(offline: false);
        var page = browser.Page;

        // A copy is opened, because the test saves it with its outputs.
        var notebook = JsonNode.Parse(await File.ReadAllTextAsync(Notebooks.PathOf("walkthrough.ipynb")));
        notebook["cells"].AsArray().First(cell => (string)cell["cell_type"] == "code")["source"] =
            $"#load \"{Notebooks.PathOf("setup.csx")}\"";
        await File.WriteAllTextAsync(jupyter.Folder["copy.ipynb"], notebook.ToJsonString());

        var start = jupyter.Command("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=18888");
        start.RedirectStandardError = true;
        using var server = Process.Start(start);
        try
        {
            await page.GotoAsync((await AddressAsync(server)).Replace("/?", "/notebooks/copy.ipynb?"));
            await page.WaitForFunctionAsync("window.Jupyter?.notebook?.kernel?.info_reply?.implementation");
            await page.EvaluateAsync("code => Jupyter.notebook.insert_cell_at_bottom('code').set_text(code)", SlowWork);
            await page.EvaluateAsync(WatchProgress);
            await RunAsync("Jupyter.notebook.execute_all_cells()");
            await RunAsync("Jupyter.notebook.get_cells().find(cell => cell.cell_type === 'code').execute()");

            var figures = await page.Locator(".bc-figure, .bc-chart").CountAsync();
            Assert.Empty(await page.Locator(".output_error, .output_stderr, .js-error").AllTextContentsAsync());
            Assert.InRange(figures, 8, 30);
            Assert.Equal(figures, await browser.WaitForFiguresAsync(figures));
            Assert.True(await page.EvaluateAsync<bool>("window.sawProgress === true"), "No progress bar was shown.");
            Assert.Equal(0, await page.Locator(".bc-progress").CountAsync());
            await AssertFormulasAsync();

            await page.EvaluateAsync("async () => { await Jupyter.notebook.save_notebook(); window.onbeforeunload = null; }");
            await page.ReloadAsync();
            Assert.Equal(figures, await browser.WaitForFiguresAsync(figures));
            await AssertFormulasAsync();
        }
        finally
        {
            server.Kill(entireProcessTree: true);
            await server.WaitForExitAsync();
        }

        async Task AssertFormulasAsync()
        {
            await page.Locator(".text_cell .MathJax").First.WaitForAsync();
            await page.EvaluateAsync("() => new Promise(typeset => MathJax.Hub.Queue(() => typeset()))");
            Assert.InRange(await page.Locator(".text_cell .MathJax").CountAsync(), 10, 1000);
            Assert.Empty(await page.Locator(".MathJax_Error, .merror, .noError").AllTextContentsAsync());
        }

        async Task RunAsync(string command)
        {
            await page.EvaluateAsync($"() => {{ {command}; Jupyter.notebook.kernel_busy = true; }}");

            // A cell's number can arrive before its output does; the kernel is idle only after both.
            await page.WaitForFunctionAsync(
                "Jupyter.notebook.get_cells().every(cell => cell.input_prompt_number !== '*') && !Jupyter.notebook.kernel_busy");
        }
    }

    /// <summary>The address, with its port and token, that the server prints when it is ready.</summary>
    private static Task<string> AddressAsync(Process server)
    {
        var address = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        server.ErrorDataReceived += (_, line) =>
        {
            if (Regex.Match(line.Data ?? "", @"http://127\.0\.0\.1:\d+/\?token=\w+") is { Success: true } match)
            {
                address.TrySetResult(match.Value);
            }
        };
        server.BeginErrorReadLine();
        return address.Task.WaitAsync(TimeSpan.FromMinutes(2));
    }
}
