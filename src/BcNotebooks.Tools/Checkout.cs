using System.Reflection;

namespace BcNotebooks.Tools;

/// <summary>Where things are in the clone from which this was built.</summary>
public static class Checkout
{
    public static string Root { get; } = Metadata("Root");

    public static string NotebookFolder { get; } = Path.Combine(Root, "notebooks");

    /// <summary>The notebooks in a folder and below it, without Jupyter's checkpoints.</summary>
    public static IEnumerable<string> NotebooksIn(string folder) => Directory
        .EnumerateFiles(folder, "*.ipynb", SearchOption.AllDirectories)
        .Where(path => !path.Contains(".ipynb_checkpoints", StringComparison.Ordinal))
        .Order(StringComparer.Ordinal);

    private static string Metadata(string key) =>
        typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(item => item.Key == key).Value!;
}
