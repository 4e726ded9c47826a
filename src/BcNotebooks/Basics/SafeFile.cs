namespace BcNotebooks;

/// <summary>Reading with clear errors, and writing that never leaves half a file.</summary>
internal static class SafeFile
{
    /// <summary>Runs a reader on a file. Whatever goes wrong with the file becomes an error that starts with its name.</summary>
    public static T Read<T>(string path, Func<FileStream, T> read)
    {
        Check.That(!Directory.Exists(path), $"'{path}' is a folder, not a file.");
        Check.That(File.Exists(path), $"There is no file '{path}'.");
        try
        {
            using var stream = File.OpenRead(path);
            Check.That(stream.CanSeek, $"This is a pipe or a device. Save its content to a file first.");
            Check.That(stream.Length > 0, $"The file is empty.");
            return read(stream);
        }
        catch (Exception error)
            when (error is InputException or IOException or InvalidDataException or UnauthorizedAccessException)
        {
            throw new InputException($"{path}: " + error switch
            {
                EndOfStreamException => "The file is cut off. Copy or save it again.",
                InvalidDataException => "The file is cut off or damaged. Copy or save it again.",
                _ => error.Message,
            }, error);
        }
    }

    /// <summary>Text from a file, made fit for a message of one line.</summary>
    public static string Excerpt(string text) =>
        string.Concat(text.Take(40).Select(letter => char.IsControl(letter) ? '?' : letter)) + (text.Length > 40 ? "…" : "");

    public static void Write(string path, Action<Stream> write) => WriteAll([(path, write)]);

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    /// <summary>Writes each file under a temporary name, and gives them their own names only when all are whole.</summary>
    public static void WriteAll(IReadOnlyList<(string Path, Action<Stream> Write)> files)
    {
        foreach (var (path, _) in files) CheckWritable(path);
        string[] drafts = [.. files.Select(file => DraftName(Path.GetDirectoryName(Path.GetFullPath(file.Path))!))];
        try
        {
            foreach (var (draft, file) in drafts.Zip(files))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(draft)!);
                using var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
                file.Write(stream);
                stream.Flush(flushToDisk: true);
            }
            foreach (var (draft, file) in drafts.Zip(files)) File.Move(draft, file.Path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write '{files[0].Path}': {error.Message}", error);
        }
        finally
        {
            foreach (string draft in drafts.Where(File.Exists)) File.Delete(draft);
        }
    }

    /// <summary>Finds out before long work, and without leaving a trace, whether a file could be written.</summary>
    public static void CheckWritable(string path)
    {
        Check.That(!string.IsNullOrWhiteSpace(path) && !path.Contains('\0', StringComparison.Ordinal),
            $"The output path is empty or not valid.");
        Check.That(!Directory.Exists(path) && !Path.EndsInDirectorySeparator(path),
            $"Cannot write '{path}': it is a folder. Name a file.");
        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        for (; folder is not null && !Directory.Exists(folder); folder = Path.GetDirectoryName(folder))
            Check.That(!File.Exists(folder), $"Cannot write '{path}': '{folder}' is a file, not a folder. Choose another place.");
        try
        {
            File.Create(DraftName(folder ?? path), 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"Cannot write '{path}': no file can be made in '{folder}'. Choose another place.", error);
        }
    }

    private static string DraftName(string folder) => Path.Combine(folder, $".{Guid.NewGuid():N}.partial");
}
