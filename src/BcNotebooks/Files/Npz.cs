using System.IO.Compression;

namespace BcNotebooks;

/// <summary>Reads NumPy's .npz: a zip archive of .npy files, compressed or not.</summary>
internal sealed class Npz : ArrayFile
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

    public override IEnumerable<string> Keys => _entries.Keys;

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays => field ??= [.. _entries.Keys
        .Select(key => (Key: key, Header: Header(key))).Where(array => array.Header.Type.IsKnown)
        .Select(array => (array.Key, array.Header.Shape))];

    /// <summary>Reading the array also checks its bytes against the archive's checksum.</summary>
    public override StoredArray Open(string key)
    {
        Check.That(_entries.ContainsKey(key),
            $"The key '{key}' is missing. The file has: {string.Join(", ", Keys.Take(20).Select(SafeFile.Excerpt))}.");
        var (entry, name) = (_entries[key], $"'{SafeFile.Excerpt(key)}'");
        using var header = Unpack(key);
        return Npy.Open(header, entry.Length, name) with { Read = Read };

        void Read(Piece take)
        {
            using var stream = new ChecksumStream(Unpack(key));
            Npy.Open(stream, entry.Length, name).Read(take);
            Check.That(stream.Position < entry.Length || stream.Crc32 == entry.Crc32,
                $"{name} is damaged: its checksum is wrong. Copy or save the file again.");
        }
    }

    public override void Dispose()
    {
        _archive.Dispose();
        base.Dispose();
    }

    private Npy Header(string key)
    {
        using var stream = Unpack(key);
        return Npy.Header(stream, _entries[key].Length, $"'{SafeFile.Excerpt(key)}'").Array;
    }

    private Stream Unpack(string key)
    {
        var (packed, unpacked) = (_entries[key].CompressedLength, _entries[key].Length);
        Check.That(packed >= 0 && packed <= _length && unpacked / BestCompression <= packed,
            $"'{SafeFile.Excerpt(key)}' is cut off or damaged: it claims more than the file holds.");
        return _entries[key].Open();
    }
}
