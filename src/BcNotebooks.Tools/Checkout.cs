using System.Reflection;

namespace BcNotebooks.Tools;

/// <summary>Where things are in the clone from which this was built.</summary>
public static class Checkout
{
    public static string Root { get; } = Metadata("Root");

    public static string NotebookFolder { get; } = Path.Combine(Root, "notebooks");

    /// <summary>The build output of BcNotebooks.Interactive, which has the packages and all that they use.</summary>
    internal static string PackageFolder { get; } = Path.GetFullPath(Metadata("Packages"), Root);

    /// <summary>The notebooks in a folder and below it, without Jupyter's checkpoints.</summary>
    public static IEnumerable<string> NotebooksIn(string folder) => Directory
        .EnumerateFiles(folder, "*.ipynb", SearchOption.AllDirectories)
        .Where(path => !path.Contains(".ipynb_checkpoints", StringComparison.Ordinal))
        .Order(StringComparer.Ordinal);

    /// <summary>A value that the project file has put into this assembly.</summary>
    private static string Metadata(string key)
    {
        var entries = typeof(Checkout).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>();
        return entries.Single(entry => entry.Key == key).Value!;
    }
}
