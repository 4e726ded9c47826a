using System.IO.Compression;

namespace BcNotebooks;

/// <summary>Reads NumPy's .npz: a zip archive of .npy files, compressed or not.</summary>
internal sealed class Npz : IDisposable
{
    /// <summary>Deflate cannot pack tighter than this.</summary>
    public const int BestCompression = 1032;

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

    /// <summary>The arrays of real numbers, with the axes that their headers claim.</summary>
    public List<(string Name, long[] Shape)> RealArrays()
    {
        List<(string, long[])> arrays = [];
        foreach (var (key, entry) in _entries)
        {
            using var stream = Open(key);
            var array = Npy.Header(stream, entry.Length, $"'{SafeFile.Excerpt(key)}'").Array;
            if (array.Type.IsKnown) arrays.Add((key, [.. array.Shape.Select(length => (long)length)]));
        }
        return arrays;
    }

    /// <summary>Reads one array, and then checks its bytes against the archive's checksum.</summary>
    public T Read<T>(string key, Func<Npy, T> read)
    {
        Check.That(_entries.ContainsKey(key),
            $"The key '{key}' is missing. The file has: {string.Join(", ", Keys.Take(20).Select(SafeFile.Excerpt))}.");
        var (entry, name) = (_entries[key], $"'{SafeFile.Excerpt(key)}'");
        using var stream = new ChecksumStream(Open(key));
        var result = read(Npy.Open(stream, entry.Length, name));
        Check.That(stream.Position < entry.Length || stream.Crc32 == entry.Crc32,
            $"{name} is damaged: its checksum is wrong. Copy or save the file again.");
        return result;
    }

    public void Dispose() => _archive.Dispose();

    private Stream Open(string key)
    {
        var (packed, unpacked) = (_entries[key].CompressedLength, _entries[key].Length);
        Check.That(packed >= 0 && packed <= _length && unpacked / BestCompression <= packed,
            $"'{SafeFile.Excerpt(key)}' is cut off or damaged: it claims more than the file holds.");
        return _entries[key].Open();
    }
}
