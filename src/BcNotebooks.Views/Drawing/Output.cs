namespace BcNotebooks.Views;

/// <summary>Writes a file whole or not at all.</summary>
internal static class Output
{
    internal static void Write(string path, byte[] bytes)
    {
        var draft = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllBytes(draft, bytes);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            if (File.Exists(draft)) File.Delete(draft);
            throw new InputException($"Cannot write '{path}': {error.Message} Choose another name or folder.");
        }
    }
}
