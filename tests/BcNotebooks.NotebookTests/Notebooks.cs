using System.Collections.Concurrent;

namespace BcNotebooks.NotebookTests;

/// <summary>The notebooks, named by their path below notebooks/. Each is executed once for all tests.</summary>
public static class Notebooks
{
    private static readonly ConcurrentDictionary<string, Lazy<Task<NotebookFile>>> Runs = new();

    public static TheoryData<string> All => [.. Names];

    private static IEnumerable<string> Names => Checkout.NotebooksIn(Checkout.NotebookFolder)
        .Select(path => Path.GetRelativePath(Checkout.NotebookFolder, path).Replace('\\', '/'));

    public static string PathOf(string name) => Path.Combine(Checkout.NotebookFolder, name);

    public static Task<NotebookFile> ExecutedAsync(string name) => Runs.GetOrAdd(name, _ => new(async () =>
    {
        using var limit = HangLimit();
        return await NotebookFile.Read(PathOf(name)).ExecuteAsync(limit.Token);
    })).Value;

    /// <summary>Executes two notebooks at a time, since a kernel compiles its cells on only one core.</summary>
    public static Task ExecuteAllAsync() =>
        Parallel.ForEachAsync(Names, new ParallelOptions { MaxDegreeOfParallelism = 2 },
            async (name, _) => await ExecutedAsync(name));

    /// <summary>Ends a run that hangs; no healthy one comes near it.</summary>
    public static CancellationTokenSource HangLimit() => new(TimeSpan.FromMinutes(10));
}
