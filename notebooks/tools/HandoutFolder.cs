namespace BcNotebooks.Tools;

/// <summary>The handouts with all that they load, laid out as in the clone so that their relative paths hold.</summary>
public static class HandoutFolder
{
    /// <summary>Writes them, unless that would replace a notebook, which may hold somebody's work.</summary>
    /// <returns>The folder with the handouts in it.</returns>
    public static string Write(string folder)
    {
        var labs = Path.Combine(Checkout.NotebookFolder, "labs");
        var handouts = Checkout.NotebooksIn(labs).ToDictionary(Target, lab => Handout.From(File.ReadAllText(lab)));
        if (handouts.Keys.FirstOrDefault(File.Exists) is { } taken)
        {
            throw new IOException($"{taken} exists and may hold somebody's work. Choose another folder.");
        }

        string[] needed =
        [
            Path.Combine(Checkout.NotebookFolder, "setup.csx"),
            Path.Combine(Checkout.Root, "data", "mystery.npz"),
            .. Directory.GetFiles(labs, "*.csx"),
            .. Directory.GetFiles(Path.Combine(Checkout.NotebookFolder, "bin")),
        ];
        foreach (var file in needed)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Target(file))!);
            File.Copy(file, Target(file), overwrite: true);
        }

        foreach (var (path, handout) in handouts)
        {
            File.WriteAllText(path, handout);
        }

        return Target(labs);

        string Target(string file) => Path.GetFullPath(Path.Combine(folder, Path.GetRelativePath(Checkout.Root, file)));
    }
}
