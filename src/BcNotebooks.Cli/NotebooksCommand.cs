using System.CommandLine;
using BcNotebooks.Tools;

namespace BcNotebooks.Cli;

/// <summary>bcm notebooks: unpacks the notebooks and the library that they load from the resources of bcm.</summary>
internal static class NotebooksCommand
{
    private const string Prefix = "course/";

    public static Command Create(Terminal terminal)
    {
        var place = new Argument<string>("DIR")
        {
            Description = "The folder to write. Files that you have changed in it are kept.",
        };
        var solutions = Options.Flag("--solutions", "Also writes each lab solved, as NAME.solution.ipynb.");
        const string Help = "Writes the notebooks and the labs, ready to run.";
        var command = new Command("notebooks", Help) { place, solutions };
        command.SetAction(parsed =>
        {
            string folder = parsed.GetRequiredValue(place);
            Check.That(!string.IsNullOrWhiteSpace(folder), $"Name a folder, as in 'bcm notebooks course'.");
            SafeFile.CheckWritable(Path.Combine(folder, "notebooks", "setup.csx"));
            var kept = Write(folder, parsed.GetValue(solutions));
            terminal.Finish([], json: false,
            [
                .. kept.Select(name => $"Kept your {name}; rename it to get a new copy."),
                $"Notebooks: {Path.GetFullPath(Path.Combine(folder, "notebooks"))}",
                "Once on each computer, run 'bcm doctor --register' to register the C# kernel.",
                $"Then open {Path.GetFullPath(folder)} in VS Code or Jupyter, and there notebooks/on-a-string.ipynb.",
            ]);
        });
        return command;
    }

    /// <summary>Writes the course, and returns the names of the user's own files that were kept.</summary>
    private static List<string> Write(string folder, bool solutions)
    {
        var files = typeof(App).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Order(StringComparer.Ordinal)
            .Select(resource => (Name: resource[Prefix.Length..].Replace('\\', '/'), Content: Read(resource)))
            .ToList();
        Check.That(files.Any(file => file.Name.StartsWith(Course.Library, StringComparison.Ordinal)),
            $"This bcm was built without the notebooks' library. " +
            $"Run 'dotnet build' at the top of the clone, and try again.");
        try
        {
            return Course.Write(folder, files, solutions);
        }
        catch (Exception error) when (error.GetBaseException() is IOException or UnauthorizedAccessException)
        {
            string cause = error.GetBaseException().Message;
            throw new InputException(
                $"Cannot write in '{folder}': {cause} Close its notebooks, or choose another place.", error);
        }
    }

    private static byte[] Read(string resource)
    {
        using var stream = typeof(App).Assembly.GetManifestResourceStream(resource)!;
        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return content;
    }
}
