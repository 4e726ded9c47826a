using BcNotebooks.NotebookTests;
using Xunit.Abstractions;

[assembly: TestCollectionOrderer($"BcNotebooks.NotebookTests.{nameof(LongestFirst)}", "BcNotebooks.NotebookTests")]

namespace BcNotebooks.NotebookTests;

/// <summary>
/// The collection that executes and draws every notebook takes the longest. It starts first, since otherwise
/// it may be left to run alone at the end, with the other cores idle.
/// </summary>
public sealed class LongestFirst : ITestCollectionOrderer
{
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderByDescending(
            collection => collection.DisplayName.EndsWith(nameof(EveryNotebookTests), StringComparison.Ordinal));
}
