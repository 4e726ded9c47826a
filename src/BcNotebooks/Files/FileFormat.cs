namespace BcNotebooks;

/// <summary>The two things by which the format of a file is told: the end of its name, and its first bytes.</summary>
internal static class FileFormat
{
    /// <summary>Enough bytes for the first few lines of a text file.</summary>
    public const int FirstLinesLength = 1024;

    public static string ExtensionOf(string path) => Path.GetExtension(path).ToLowerInvariant();

    /// <summary>The first bytes of a file, or all of a shorter one. The stream is left at its start.</summary>
    public static byte[] FirstBytes(Stream stream, int length)
    {
        var bytes = new byte[length];
        stream.Position = 0;
        int count = stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false);
        stream.Position = 0;
        return bytes[..count];
    }

    public static bool StartsWith(Stream stream, ReadOnlySpan<byte> magic) =>
        magic.SequenceEqual(FirstBytes(stream, magic.Length));

    /// <summary>Whether the file starts with lines of plain ASCII.</summary>
    public static bool StartsWithText(Stream stream)
    {
        string start = System.Text.Encoding.Latin1.GetString(FirstBytes(stream, FirstLinesLength));
        return start.Contains('\n') && start.All(letter => letter is (>= '\t' and <= '\r') or (>= ' ' and <= '~'));
    }
}
