using System.IO.Compression;
using System.IO.Hashing;

namespace BcNotebooks;

/// <summary>Reads NumPy's .npz: a zip archive of .npy files, compressed or not.</summary>
internal sealed class Npz : ArrayFile
{
    public const string EntrySuffix = ".npy";

    private readonly ZipArchive _archive;
    private readonly Dictionary<string, ZipArchiveEntry> _entries = [];
    private readonly long _length;

    public Npz(Stream stream)
    {
        Check.That(FileFormat.StartsWith(stream, "PK"u8), $"This is no .npz file. Write it with numpy.savez.");
        _archive = new(stream, ZipArchiveMode.Read, leaveOpen: true);
        _length = stream.Length;
        foreach (var entry in _archive.Entries)
            if (entry.FullName.EndsWith(EntrySuffix, StringComparison.Ordinal))
                _entries[entry.FullName[..^EntrySuffix.Length]] = entry;
    }

    /// <summary>The first bytes of a zip archive that is not empty.</summary>
    public static ReadOnlySpan<byte> Magic => "PK\x03\x04"u8;

    /// <summary>The names of all entries, whatever they hold. No header is read for them.</summary>
    public override IEnumerable<string> Keys => _entries.Keys;

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays => field ??=
        [.. from key in Keys let header = HeaderOf(key) where header.Type.IsKnown select (key, header.Shape)];

    /// <summary>Refuses a file that lacks a key. The advice, if any, ends the message.</summary>
    public void Require(string key, string advice = "") => Check.That(_entries.ContainsKey(key),
        $"The key '{key}' is missing. " +
        $"The file has: {string.Join(", ", Keys.Take(MostListed).Select(SafeFile.Excerpt))}.{advice}");

    public override StoredArray Open(string key)
    {
        Require(key);
        using var stream = Unpack(key);
        return Npy.Open(stream, _entries[key].Length, Quoted(key)) with { Read = take => ReadChecked(key, take) };
    }

    public override void Dispose()
    {
        _archive.Dispose();
        base.Dispose();
    }

    /// <summary>.NET's zip reader does not test an entry's checksum, so a flipped bit would pass as data.</summary>
    private void ReadChecked(string key, PieceHandler take)
    {
        var entry = _entries[key];
        var checksum = new Crc32();
        using var unpacked = Unpack(key);
        using var stream = new ObservedStream(unpacked, bytes =>
        {
            Interruption.ThrowIfRequested();
            checksum.Append(bytes);
        });
        Npy.Open(stream, entry.Length, Quoted(key)).Read(take);
        Check.That(stream.Position < entry.Length || checksum.GetCurrentHashAsUInt32() == entry.Crc32,
            $"{Quoted(key)} is damaged: its checksum is wrong. Copy or save the file again.");
    }

    private Npy HeaderOf(string key)
    {
        using var stream = Unpack(key);
        return Npy.ReadHeader(stream, _entries[key].Length, Quoted(key));
    }

    private Stream Unpack(string key)
    {
        var entry = _entries[key];
        long packed = entry.CompressedLength;
        Check.That(packed >= 0 && packed <= _length && entry.Length / BestCompression <= packed,
            $"{Quoted(key)} is cut off or damaged: it claims more than the file holds.");
        return entry.Open();
    }
}
