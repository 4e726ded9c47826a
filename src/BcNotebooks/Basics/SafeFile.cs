namespace BcNotebooks;

/// <summary>Reading with clear errors, and writing that never leaves half a file.</summary>
internal static class SafeFile
{
    private const string LackOfSpace = "the disk is full, or your quota is used up. Make room, or choose another disk.";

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
    public static string Excerpt(string text) => Shortened(text, 40);

    public static string Shortened(string text, int most) =>
        string.Concat(text.Take(most).Select(letter => char.IsControl(letter) ? '?' : letter)) + (text.Length > most ? "…" : "");

    public static void Write(string path, Action<Stream> write) => WriteAll([(path, write)]);

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    /// <summary>
    /// Writes each file under a temporary name, and gives them their own names only when all are whole. If one cannot be
    /// replaced, the earlier ones are put back. A file with no writer is removed along with them.
    /// </summary>
    public static void WriteAll(IReadOnlyList<(string Path, Action<Stream>? Write)> files)
    {
        foreach (var (path, _) in files) CheckWritable(path);
        string[] drafts = [.. files.Select(file => DraftName(Path.GetDirectoryName(Path.GetFullPath(file.Path))!))];
        var (at, placed) = (0, 0);
        try
        {
            for (; at < files.Count; at++)
            {
                if (files[at].Write is not { } write) continue;
                Directory.CreateDirectory(Path.GetDirectoryName(drafts[at])!);
                using var stream = new FileStream(drafts[at], FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16);
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            for (at = 0; at < files.Count; placed = ++at)
            {
                var (path, write) = files[at];
                if (write is null && File.Exists(path)) File.Move(path, Old(at));
                else if (files.Count > 1 && File.Exists(path))
                    File.Replace(drafts[at], path, Old(at), ignoreMetadataErrors: true);
                else if (write is not null) File.Move(drafts[at], path, overwrite: true);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Windows can fail after it has moved the old file aside.
            if (File.Exists(Old(at)) && !Path.Exists(files[at].Path)) placed++;
            else Try(() => File.Delete(Old(at)));
            int[] lost = [.. Enumerable.Range(0, placed).Where(k =>
                !Try(File.Exists(Old(k)) ? () => File.Move(Old(k), files[k].Path, true) : () => File.Delete(files[k].Path)))];
            string cause = IsLackOfSpace(error) ? LackOfSpace
                : $"{error.Message.TrimEnd('.')}. Close any program that has it open, or choose another place.";
            throw new InputException($"Cannot write '{files[at].Path}': {cause}" +
                string.Concat(lost.Select(k => $" '{files[k].Path}' could not be put back from '{Old(k)}'.")), error);
        }
        finally
        {
            foreach (string draft in drafts) Try(() => File.Delete(draft));
        }
        for (at = 0; at < files.Count; at++) Try(() => File.Delete(Old(at)));

        string Old(int file) => Path.ChangeExtension(drafts[file], "old");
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
            string cause = IsLackOfSpace(error) ? LackOfSpace : $"no file can be made in '{folder}'. Choose another place.";
            throw new InputException($"Cannot write '{path}': {cause}", error);
        }
    }

    /// <summary>By the system's own code for the error, whose message depends on the language.</summary>
    private static bool IsLackOfSpace(Exception error)
    {
        const int NoSpace = 28, OverQuotaOnLinux = 122, OverQuotaOnMac = 69, HandleDiskFull = 39, DiskFull = 112;
        return OperatingSystem.IsWindows() ? (error.HResult & 0xFFFF) is HandleDiskFull or DiskFull
            : error.HResult == NoSpace || error.HResult == (OperatingSystem.IsMacOS() ? OverQuotaOnMac : OverQuotaOnLinux);
    }

    /// <summary>Tidying up must neither stop half way nor hide the error that called for it.</summary>
    private static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private static string DraftName(string folder) => Path.Combine(folder, $".{Guid.NewGuid():N}.partial");
}
