using System.IO.Compression;

namespace BcNotebooks;

/// <summary>Reads NumPy's .npz: a zip archive of .npy files, compressed or not.</summary>
internal sealed class Npz : IDisposable
{
    /// <summary>Deflate cannot pack tighter than this.</summary>
    private const int BestCompression = 1032;

    private readonly ZipArchive _archive;
    private readonly Dictionary<string, ZipArchiveEntry> _entries = [];
    private readonly long _length;

    public Npz(Stream stream)
    {
        Check.That(stream.ReadByte() == 'P' && stream.ReadByte() == 'K', $"This is no .npz file. Write it with numpy.savez.");
        (_archive, _length) = (new(stream, ZipArchiveMode.Read, leaveOpen: true), stream.Length);
        foreach (var entry in _archive.Entries.Where(entry => entry.FullName.EndsWith(".npy", StringComparison.Ordinal)))
            _entries[entry.FullName[..^4]] = entry;
    }

    public IReadOnlyCollection<string> Keys => _entries.Keys;

    /// <summary>Reads one array, and then checks its bytes against the archive's checksum.</summary>
    public T Read<T>(string key, Func<Npy, T> read)
    {
        Check.That(_entries.ContainsKey(key), $"The key '{key}' is missing. The file has: {string.Join(", ", Keys)}.");
        var entry = _entries[key];
        Check.That(entry.CompressedLength >= 0 && entry.CompressedLength <= _length && entry.Length / BestCompression <= entry.CompressedLength,
            $"'{key}' is cut off or damaged: it claims more than the file holds.");
        using var stream = new ChecksumStream(entry.Open());
        var result = read(Npy.Open(stream, entry.Length, $"'{key}'"));
        Check.That(stream.Position < entry.Length || stream.Crc32 == entry.Crc32, $"'{key}' is damaged: its checksum is wrong. Copy or save the file again.");
        return result;
    }

    public void Dispose() => _archive.Dispose();
}
