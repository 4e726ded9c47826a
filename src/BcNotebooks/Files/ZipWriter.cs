using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace BcNotebooks;

/// <summary>
/// Writes a zip archive with <see cref="ZeroDeflater"/>, since .NET's ZipArchive takes no deflater but its own. The
/// archive always has the 64-bit form, as NumPy's do. All entries have one date, so that the same numbers give the same
/// bytes.
/// </summary>
/// <remarks>The records and their fields are those of PKWARE's specification of the format, APPNOTE.TXT.</remarks>
internal sealed class ZipWriter(Stream stream) : IDisposable
{
    // The signatures that start the records.
    private const int LocalHeader = 0x04034b50, DirectoryHeader = 0x02014b50;
    private const int End64 = 0x06064b50, End64Locator = 0x07064b50, End = 0x06054b50;

    /// <summary>Version 4.5 of the format brought the 64-bit form.</summary>
    private const int Version = 45;

    private const int Deflated = 8, FirstDayOf1980 = 33;

    /// <summary>Stands in a field of 32 bits whose value is in the 64-bit extension.</summary>
    private const int Extended = -1;

    private readonly List<Entry> _entries = [];

    /// <summary>Adds a file that consists of a head and then some parts.</summary>
    public void Add<T>(string name, byte[] head, IEnumerable<T[]> parts) where T : struct
    {
        var entry = new Entry(name, stream.Position);
        var deflater = new ZeroDeflater(stream);
        WriteHeader(entry, inDirectory: false);
        long start = stream.Position;
        Append(head);
        foreach (var part in parts) Append(MemoryMarshal.AsBytes(part.AsSpan()));
        deflater.Finish();
        entry.PackedLength = stream.Position - start;
        _entries.Add(entry);

        // Only now are the lengths and the checksum known.
        stream.Position = entry.Offset;
        WriteHeader(entry, inDirectory: false);
        stream.Position = start + entry.PackedLength;

        void Append(ReadOnlySpan<byte> bytes)
        {
            Interruption.ThrowIfRequested();
            entry.Checksum.Append(bytes);
            entry.Length += bytes.Length;
            deflater.Write(bytes);
        }
    }

    /// <summary>Writes the directory of the entries, and the three records that end an archive.</summary>
    public void Dispose()
    {
        const int RestOfEnd64 = 44;
        long start = stream.Position, count = _entries.Count;
        foreach (var entry in _entries) WriteHeader(entry, inDirectory: true);
        long end = stream.Position, length = end - start;

        // The zeros are the numbers of disks and the length of a comment. The 1 is the count of disks.
        Write((End64, 4), (RestOfEnd64, 8), (Version, 2), (Version, 2), (0, 8));
        Write((count, 8), (count, 8), (length, 8), (start, 8));
        Write((End64Locator, 4), (0, 4), (end, 8), (1, 4));
        Write((End, 4), (0, 4), (count, 2), (count, 2), (length, 4), (Math.Min(start, uint.MaxValue), 4), (0, 2));
    }

    /// <summary>Each entry has a header before its data, and a longer one in the directory.</summary>
    private void WriteHeader(Entry entry, bool inDirectory)
    {
        const int ExtensionTag = 1, ExtensionHeadLength = 4;
        long[] extension = [entry.Length, entry.PackedLength];
        if (inDirectory) extension = [.. extension, entry.Offset];
        int extensionLength = sizeof(long) * extension.Length;

        // The zeros are flags, the time of day, the length of a comment, the number of a disk, and attributes.
        Write(inDirectory ? [(DirectoryHeader, 4), (Version, 2)] : [(LocalHeader, 4)]);
        Write((Version, 2), (0, 2), (Deflated, 2), (0, 2), (FirstDayOf1980, 2));
        Write((entry.Checksum.GetCurrentHashAsUInt32(), 4), (Extended, 4), (Extended, 4));
        Write((entry.Name.Length, 2), (ExtensionHeadLength + extensionLength, 2));
        if (inDirectory) Write((0, 6), (0, 4), (Extended, 4));
        stream.Write(Encoding.ASCII.GetBytes(entry.Name));
        Write((ExtensionTag, 2), (extensionLength, 2));
        stream.Write(MemoryMarshal.AsBytes(extension.AsSpan()));
    }

    /// <summary>Writes little-endian integers, each in its own number of bytes.</summary>
    private void Write(params ReadOnlySpan<(long Value, int Bytes)> fields)
    {
        foreach (var (value, bytes) in fields) stream.Write(BitConverter.GetBytes(value), 0, bytes);
    }

    private sealed record Entry(string Name, long Offset)
    {
        public readonly Crc32 Checksum = new();
        public long Length, PackedLength;
    }
}
