using System.Text;

namespace BcNotebooks.Tools;

/// <summary>Notebooks with all that they load, laid out as in the clone so that their relative paths hold.</summary>
internal static class Course
{
    /// <summary>The library that notebooks load. Nobody edits it, so it alone is replaced.</summary>
    public const string Library = "notebooks/bin/";

    /// <summary>Writes files, named as in the clone with forward slashes. Labs become handouts.</summary>
    /// <returns>The names of the files that were there already with other content, and were left as they are.</returns>
    public static List<string> Write(string folder, IEnumerable<(string Name, byte[] Content)> files, bool solutions = false)
    {
        List<string> kept = [];
        foreach (var (name, content) in files)
        {
            if (!name.StartsWith("notebooks/labs/", StringComparison.Ordinal) || Path.GetExtension(name) != ".ipynb")
            {
                Put(name, content);
                continue;
            }

            Put(name, Encoding.UTF8.GetBytes(Handout.From(Encoding.UTF8.GetString(content))));
            if (solutions) Put(Path.ChangeExtension(name, ".solution.ipynb"), content);
        }

        return kept;

        void Put(string name, byte[] content)
        {
            var (path, replace) =
                (Path.GetFullPath(Path.Combine(folder, name)), name.StartsWith(Library, StringComparison.Ordinal));
            if (File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(content)) return;
            if (File.Exists(path) && !replace)
            {
                kept.Add(name);
                return;
            }

            // Half a file under the real name would pass for the user's edit ever after.
            SafeFile.Write(path, content);
        }
    }
}
