namespace BcNotebooks;

/// <summary>Reading with clear errors, and writing that never leaves half a file.</summary>
internal static class SafeFile
{
    /// <summary>A message quotes so many characters of a file, which is enough to find the place.</summary>
    private const int ExcerptLength = 40;

    /// <summary>Runs a reader on a file. Whatever goes wrong becomes a message that starts with the path.</summary>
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
        catch (Exception error) when (error is InputException or InvalidDataException || DraftFile.IsFileError(error))
        {
            string cause = error switch
            {
                EndOfStreamException => "The file is cut off. Copy or save it again.",
                InvalidDataException => "The file is cut off or damaged. Copy or save it again.",
                _ => error.Message,
            };
            throw new InputException($"{path}: {cause}", error);
        }
    }

    /// <summary>Text from a file, made fit for a message of one line.</summary>
    public static string Excerpt(string text) => Shortened(text, ExcerptLength);

    /// <summary>At most so many characters of a text, with a question mark for each control character.</summary>
    public static string Shortened(string text, int most)
    {
        string start = string.Concat(text.Take(most).Select(letter => char.IsControl(letter) ? '?' : letter));
        return text.Length > most ? start + "…" : start;
    }

    public static void Write(string path, Action<Stream> write) => WriteAll([(path, write)]);

    public static void Write(string path, byte[] bytes) => Write(path, stream => stream.Write(bytes));

    /// <summary>
    /// Writes all the files or none. Each gets a temporary name, and its own only when all are whole. If one cannot be
    /// replaced, the earlier ones are put back. A file with no writer is removed, under the same rule.
    /// </summary>
    public static void WriteAll(IReadOnlyList<(string Path, Action<Stream>? Write)> files)
    {
        foreach (var (path, _) in files) CheckWritable(path);
        List<DraftFile> drafts = [.. files.Select(file => new DraftFile(file.Path, file.Write))];
        List<DraftFile> replaced = [];
        int current = 0;
        try
        {
            for (; current < drafts.Count; current++) drafts[current].Write();
            for (current = 0; current < drafts.Count; current++)
            {
                // A single file is replaced in one step, so there is never anything to put back.
                drafts[current].ReplaceTarget(keepBackup: drafts.Count > 1);
                replaced.Add(drafts[current]);
            }
        }
        catch (Exception error) when (DraftFile.IsFileError(error))
        {
            var failed = drafts[current];
            if (failed.IsHalfReplaced) replaced.Add(failed);
            else failed.DeleteBackup();
            string cause = LackOfSpace(error)
                ?? $"{error.Message.TrimEnd('.')}. Close any program that has it open, or choose another place.";
            foreach (var draft in replaced)
                if (!draft.TryRestoreTarget())
                    cause += $" '{draft.Target}' could not be put back from '{draft.Backup}'.";
            throw new InputException($"Cannot write '{failed.Target}': {cause}", error);
        }
        finally
        {
            foreach (var draft in drafts) draft.DeleteDraft();
        }
        foreach (var draft in drafts) draft.DeleteBackup();
    }

    /// <summary>Finds out before long work, and without leaving a trace, whether a file could be written.</summary>
    public static void CheckWritable(string path)
    {
        Check.That(!string.IsNullOrWhiteSpace(path) && !path.Contains('\0', StringComparison.Ordinal),
            $"The output path is empty or not valid.");
        Check.That(!Directory.Exists(path) && !Path.EndsInDirectorySeparator(path),
            $"Cannot write '{path}': it is a folder. Name a file.");

        // Missing folders will be made, so the test is in the nearest one that exists.
        string? folder = Path.GetDirectoryName(Path.GetFullPath(path));
        while (folder is not null && !Directory.Exists(folder))
        {
            Check.That(!File.Exists(folder),
                $"Cannot write '{path}': '{folder}' is a file, not a folder. Choose another place.");
            folder = Path.GetDirectoryName(folder);
        }
        try
        {
            File.Create(DraftFile.NameIn(folder ?? path), bufferSize: 1, FileOptions.DeleteOnClose).Dispose();
        }
        catch (Exception error) when (DraftFile.IsFileError(error))
        {
            string cause = LackOfSpace(error) ?? $"no file can be made in '{folder}'. Choose another place.";
            throw new InputException($"Cannot write '{path}': {cause}", error);
        }
    }

    /// <summary>The cause and the cure, if the error comes from a lack of space. Otherwise null.</summary>
    /// <remarks>The system's message depends on the language, so its code for the error is read instead.</remarks>
    private static string? LackOfSpace(Exception error)
    {
        const int NoSpace = 28, OverQuotaOnLinux = 122, OverQuotaOnMac = 69;
        const int HandleDiskFull = 39, DiskFull = 112, WindowsCodeMask = 0xFFFF;
        int overQuota = OperatingSystem.IsMacOS() ? OverQuotaOnMac : OverQuotaOnLinux;
        bool isFull = OperatingSystem.IsWindows()
            ? (error.HResult & WindowsCodeMask) is HandleDiskFull or DiskFull
            : error.HResult == NoSpace || error.HResult == overQuota;
        return isFull ? "the disk is full, or your quota is used up. Make room, or choose another disk." : null;
    }
}
