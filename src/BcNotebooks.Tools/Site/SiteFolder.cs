namespace BcNotebooks.Tools;

/// <summary>The folder of a site. It lists the files that it writes, and replaces or removes no others.</summary>
internal sealed class SiteFolder
{
    private readonly string folder, list;

    /// <summary>Finds out, before any notebook runs, whether the folder will do.</summary>
    public SiteFolder(string path)
    {
        folder = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        list = Path.Combine(folder, ".site-files");
        SafeFile.CheckWritable(list);
        if (!Directory.Exists(folder) || File.Exists(list)) return;
        if (Directory.EnumerateFileSystemEntries(folder).Any(entry => Path.GetFileName(entry)[0] != '.'))
        {
            throw new InputException($"'{path}' holds other files and no earlier site. Name a new or empty folder.");
        }
    }

    public void Write(IReadOnlyList<(string Name, byte[] Content)> files)
    {
        var earlier = File.Exists(list) ? File.ReadAllLines(list).Where(IsInside).ToList() : [];
        var names = files.Select(file => file.Name).ToList();
        if (names.Except(earlier).Select(PathOf).FirstOrDefault(Path.Exists) is { } foreign)
        {
            throw new InputException($"The site would replace '{foreign}', which it did not write. Move that away.");
        }

        // The list comes first, so that a run which is cut short leaves no file that the next takes for the user's.
        Directory.CreateDirectory(folder);
        File.WriteAllLines(list, earlier.Union(names));
        foreach (var obsolete in earlier.Except(names).Select(PathOf).Where(File.Exists)) File.Delete(obsolete);
        foreach (var (name, content) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name))!);
            File.WriteAllBytes(PathOf(name), content);
        }

        File.WriteAllLines(list, names);
    }

    private string PathOf(string name) => Path.GetFullPath(Path.Combine(folder, name));

    private bool IsInside(string name) =>
        PathOf(name).StartsWith(folder + Path.DirectorySeparatorChar, StringComparison.Ordinal);
}
