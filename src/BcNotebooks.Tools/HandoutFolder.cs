namespace BcNotebooks.Tools;

/// <summary>A course of the first lecture, the walkthrough and the labs, made from the clone as it is now.</summary>
public static class HandoutFolder
{
    /// <summary>Writes the handouts. One that is there already may hold somebody's work, and is kept.</summary>
    /// <returns>The folder with the handouts in it.</returns>
    public static string Write(string folder)
    {
        var labs = Path.Combine(Checkout.NotebookFolder, "labs");
        string[] files =
        [
            Path.Combine(Checkout.NotebookFolder, "setup.csx"),
            Path.Combine(Checkout.NotebookFolder, "on-a-string.ipynb"),
            Path.Combine(Checkout.NotebookFolder, "walkthrough.ipynb"),
            Path.Combine(Checkout.Root, "data", "mystery.npz"),
            .. Checkout.NotebooksIn(labs),
            .. Directory.GetFiles(labs, "*.csx"),
            .. Directory.GetFiles(labs, "*.md"),
            .. Directory.GetFiles(Path.Combine(Checkout.NotebookFolder, "bin")),
        ];
        var kept = Course.Write(folder, files.Select(file => (NameOf(file), File.ReadAllBytes(file))));
        kept.ForEach(name => Console.WriteLine($"Kept your {name}"));
        return Path.GetFullPath(Path.Combine(folder, "notebooks", "labs"));
    }

    private static string NameOf(string path) => Path.GetRelativePath(Checkout.Root, path).Replace('\\', '/');
}
