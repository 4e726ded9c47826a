namespace BcNotebooks.NotebookTests;

/// <summary>A kernel that has loaded setup.csx, shared by a class's tests. Its locale writes decimal commas.</summary>
public sealed class LoadedKernel : IAsyncLifetime
{
    public const string Setup = "#load \"../setup.csx\"";

    public KernelSession Session { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Session = await KernelSession.StartAsync(Notebooks.PathOf("paper"), new() { ["LC_ALL"] = "de_DE.UTF-8" });
        await RunAsync(Setup);
    }

    /// <summary>Runs a cell that must succeed.</summary>
    public async Task<CellResult> RunAsync(string code)
    {
        using var limit = Notebooks.HangLimit();
        var result = await Session.RunAsync(code, limit.Token);
        Assert.True(result.Error is null, result.Error);
        return result;
    }

    public ValueTask DisposeAsync()
    {
        Session.Dispose();
        return ValueTask.CompletedTask;
    }
}
