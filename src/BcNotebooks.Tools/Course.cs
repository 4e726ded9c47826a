using System.Text;

namespace BcNotebooks.Tools;

/// <summary>Writes notebooks and all that they load, laid out as in the clone so that relative paths hold.</summary>
internal static class Course
{
    /// <summary>The folder of the library that notebooks load. Nobody edits it, so it alone is replaced.</summary>
    public const string Library = "notebooks/bin/";

    public static bool IsLab(string name) =>
        name.StartsWith("notebooks/labs/", StringComparison.Ordinal) && Path.GetExtension(name) == ".ipynb";

    /// <summary>Writes files, named as in the clone with forward slashes. Labs become handouts.</summary>
    /// <returns>The names of the files that were there already with other content, and were left as they are.</returns>
    public static List<string> Write(
        string folder, IEnumerable<(string Name, byte[] Content)> files, bool solutions = false)
    {
        List<string> kept = [];
        foreach (var (name, content) in files)
        {
            if (IsLab(name))
            {
                Put(name, Encoding.UTF8.GetBytes(Handout.From(Encoding.UTF8.GetString(content))));
                if (solutions) Put(Path.ChangeExtension(name, ".solution.ipynb"), content);
            }
            else
            {
                Put(name, content);
            }
        }

        return kept;

        void Put(string name, byte[] content)
        {
            var path = Path.GetFullPath(Path.Combine(folder, name));
            if (File.Exists(path) && File.ReadAllBytes(path).AsSpan().SequenceEqual(content)) return;
            if (File.Exists(path) && !name.StartsWith(Library, StringComparison.Ordinal))
            {
                kept.Add(name);
                return;
            }

            // The file appears whole or not at all, since later runs would keep half a file as the user's edit.
            SafeFile.Write(path, content);
        }
    }
}
