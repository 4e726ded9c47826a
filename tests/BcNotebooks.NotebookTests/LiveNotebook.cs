using System.Diagnostics;
using System.Net.Sockets;
using System.Text.RegularExpressions;
using Microsoft.Playwright;

namespace BcNotebooks.NotebookTests;

/// <summary>A Jupyter server of our own, and one of its notebooks open in a browser.</summary>
internal sealed class LiveNotebook(FrontEnd front, PrivateJupyter jupyter, Browser browser, Process server)
    : IAsyncDisposable
{
    private string address;

    public Browser Browser => browser;

    public IPage Page => browser.Page;

    public TempFolder Folder => jupyter.Folder;

    public static async Task<LiveNotebook> StartAsync(FrontEnd front)
    {
        var browser = await Browser.OpenAsync(offline: false);
        var jupyter = await PrivateJupyter.CreateAsync(front.Command, front.Release);
        var start = jupyter.Command(["--no-browser", "--allow-root", "--ip=127.0.0.1", .. front.Options]);
        start.RedirectStandardError = true;
        return new(front, jupyter, browser, Process.Start(start));
    }

    /// <summary>Opens a copy, since a test saves it with its outputs.</summary>
    public async Task OpenCopyAsync(string name)
    {
        var text = await File.ReadAllTextAsync(Notebooks.PathOf(name));
        var setup = Notebooks.PathOf("setup.csx").Replace('\\', '/');
        await File.WriteAllTextAsync(Folder["copy.ipynb"], text.Replace("#load \\\"setup.csx", $"#load \\\"{setup}"));
        await GoToAsync($"{front.Route}/copy.ipynb");
        await WaitForKernelAsync();
    }

    public async Task GoToAsync(string route) =>
        await Page.GotoAsync((address ??= await AddressAsync()).Replace("/ROUTE?", $"/{route}?"));

    public Task WaitForKernelAsync() => Page.WaitForFunctionAsync(front.IsReady);

    /// <summary>Adds a cell at the end, and returns its index.</summary>
    public async Task<int> AddAsync(string code)
    {
        int index = await Page.EvaluateAsync<int>(front.AddCell);
        await EditAsync(index, code);
        return index;
    }

    public Task EditAsync(int index, string code) => Page.EvaluateAsync(front.SetSource, new object[] { index, code });

    public Task BeginAsync(int index) => Page.EvaluateAsync(front.RunCell, index);

    public Task BeginAllAsync() => Page.EvaluateAsync(front.RunAll);

    public Task WaitForIdleAsync() => Page.WaitForFunctionAsync(front.IsIdle);

    /// <summary>Presses the button as soon as a progress bar shows that the long work has begun.</summary>
    public async Task StopAsync()
    {
        await Page.Locator(".bc-progress").WaitForAsync(new() { State = WaitForSelectorState.Attached });
        await Page.ClickAsync(front.StopButton);
        await WaitForIdleAsync();
    }

    public async Task<string> RunAsync(int index)
    {
        await BeginAsync(index);
        await WaitForIdleAsync();
        return await OutputAsync(index);
    }

    public Task<string> OutputAsync(int index) => Page.EvaluateAsync<string>(front.Output, index);

    public async Task SaveAndReloadAsync()
    {
        await Page.EvaluateAsync(front.Save);
        await Page.ReloadAsync();
        await WaitForKernelAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await browser.DisposeAsync();
        server.Kill(entireProcessTree: true);
        await server.WaitForExitAsync();
        server.Dispose();
        jupyter.Dispose();
    }

    /// <summary>The address, with its port and token, at which the server answers.</summary>
    private async Task<string> AddressAsync()
    {
        var found = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);
        server.ErrorDataReceived += (_, line) =>
        {
            if (Regex.Match(line.Data ?? "", @"(http://127\.0\.0\.1:\d+)/\w*(\?token=\w+)") is { Success: true } match)
                found.TrySetResult(match.Result("$1/ROUTE$2"));
        };
        server.BeginErrorReadLine();
        using var limit = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        string printed = await found.Task.WaitAsync(limit.Token);

        // JupyterLab prints its address before it listens there.
        while (!await IsListeningAsync(new Uri(printed))) await Task.Delay(100, limit.Token);
        return printed;
    }

    private static async Task<bool> IsListeningAsync(Uri server)
    {
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(server.Host, server.Port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
