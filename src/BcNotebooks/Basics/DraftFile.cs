namespace BcNotebooks;

/// <summary>A file that is written under a temporary name, and takes the place of its target only when whole.</summary>
/// <param name="target">The path that the file is to have.</param>
/// <param name="write">Writes the content. If it is null, the target is to be removed instead.</param>
internal sealed class DraftFile(string target, Action<Stream>? write)
{
    private const int BufferBytes = 1 << 16;

    private readonly string _draft = NameIn(Path.GetDirectoryName(Path.GetFullPath(target))!);

    public string Target => target;

    /// <summary>Where the earlier file waits while it may have to be put back.</summary>
    public string Backup => Path.ChangeExtension(_draft, "old");

    /// <summary>Whether a replacement failed after it had moved the earlier file aside, as it can on Windows.</summary>
    public bool IsHalfReplaced => File.Exists(Backup) && !Path.Exists(target);

    /// <summary>A new temporary name in a folder.</summary>
    public static string NameIn(string folder) => Path.Combine(folder, $".{Guid.NewGuid():N}.partial");

    public static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;

    public void Write()
    {
        if (write is null) return;
        Directory.CreateDirectory(Path.GetDirectoryName(_draft)!);
        using var stream = new FileStream(
            _draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, BufferBytes);
        write(stream);
        stream.Flush(flushToDisk: true);
    }

    public void ReplaceTarget(bool keepBackup)
    {
        if (write is null)
        {
            if (File.Exists(target)) File.Move(target, Backup);
        }
        else if (keepBackup && File.Exists(target)) File.Replace(_draft, target, Backup, ignoreMetadataErrors: true);
        else File.Move(_draft, target, overwrite: true);
    }

    /// <summary>Undoes the replacement, and tells whether that has worked.</summary>
    public bool TryRestoreTarget() => File.Exists(Backup)
        ? Try(() => File.Move(Backup, target, overwrite: true))
        : Try(() => File.Delete(target));

    public void DeleteDraft() => Try(() => File.Delete(_draft));

    public void DeleteBackup() => Try(() => File.Delete(Backup));

    /// <summary>Tidying up must neither stop half way nor hide the error that called for it.</summary>
    private static bool Try(Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception error) when (IsFileError(error))
        {
            return false;
        }
    }
}
