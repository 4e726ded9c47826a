using BcNotebooks.NotebookTests;
using Xunit.Sdk;
using Xunit.v3;

[assembly: TestCollectionOrderer(typeof(LongestFirst))]

namespace BcNotebooks.NotebookTests;

/// <summary>
/// The collection that executes and draws every notebook takes the longest. It starts first, since otherwise
/// it may be left to run alone at the end, with the other cores idle.
/// </summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    public IReadOnlyCollection<T> OrderTestCollections<T>(IReadOnlyCollection<T> testCollections)
        where T : ITestCollection => [.. testCollections.OrderByDescending(RunsEveryNotebook)];

    private static bool RunsEveryNotebook<T>(T collection) where T : ITestCollection =>
        collection.TestCollectionDisplayName.Contains(nameof(EveryNotebookTests), StringComparison.Ordinal);
}
