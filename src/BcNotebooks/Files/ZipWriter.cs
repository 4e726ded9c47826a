using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;

namespace BcNotebooks;

/// <summary>
/// Writes a zip archive, always in its 64-bit form as NumPy does. .NET's writer takes no deflater but its own. All entries have
/// one date, so that the same numbers give the same bytes.
/// </summary>
internal sealed class ZipWriter(Stream stream) : IDisposable
{
    private const short Version = 45, Deflated = 8, FirstOf1980 = 33;
    private readonly BinaryWriter _writer = new(stream, Encoding.ASCII, leaveOpen: true);
    private readonly List<Entry> _entries = [];

    public void Add<T>(string name, byte[] head, IEnumerable<T[]> parts) where T : struct
    {
        var (entry, sum, deflater) = (new Entry(name, stream.Position, 0, 0, 0), new Crc32(), new ZeroDeflater(stream));
        WriteHeader(entry, inDirectory: false);
        long start = stream.Position, length = 0;
        Append(head);
        foreach (var part in parts) Append(MemoryMarshal.AsBytes(part.AsSpan()));
        deflater.Finish();
        _entries.Add(entry with { Sum = sum.GetCurrentHashAsUInt32(), Length = length, Packed = stream.Position - start });
        stream.Position = entry.Offset;
        WriteHeader(_entries[^1], inDirectory: false);
        stream.Position = start + _entries[^1].Packed;

        void Append(ReadOnlySpan<byte> bytes)
        {
            Interruption.ThrowIfRequested();
            sum.Append(bytes);
            deflater.Write(bytes);
            length += bytes.Length;
        }
    }

    /// <summary>Writes the directory, its 64-bit end, the pointer to that, and the plain end.</summary>
    public void Dispose()
    {
        long start = stream.Position, count = _entries.Count;
        foreach (var entry in _entries) WriteHeader(entry, inDirectory: true);
        long end = stream.Position;
        Write((0x06064b50, 4), (44, 8), (Version, 2), (Version, 2), (0, 8), (count, 8), (count, 8), (end - start, 8), (start, 8));
        Write((0x07064b50, 4), (0, 4), (end, 8), (1, 4));
        Write((0x06054b50, 4), (0, 4), (count, 2), (count, 2), (end - start, 4), (Math.Min(start, uint.MaxValue), 4), (0, 2));
        _writer.Dispose();
    }

    private void WriteHeader(Entry entry, bool inDirectory)
    {
        int extra = inDirectory ? 24 : 16;
        Write(inDirectory ? [(0x02014b50, 4), (Version, 2)] : [(0x04034b50, 4)]);
        Write((Version, 2), (0, 2), (Deflated, 2), (0, 2), (FirstOf1980, 2), (entry.Sum, 4), (-1, 8));
        Write((entry.Name.Length, 2), (4 + extra, 2));
        if (inDirectory) Write((0, 6), (0, 4), (-1, 4));
        _writer.Write(entry.Name.AsSpan());
        Write((1, 2), (extra, 2), (entry.Length, 8), (entry.Packed, 8), (entry.Offset, extra - 16));
    }

    private void Write(params ReadOnlySpan<(long Value, int Bytes)> fields)
    {
        foreach (var (value, bytes) in fields) _writer.Write(BitConverter.GetBytes(value), 0, bytes);
    }

    private sealed record Entry(string Name, long Offset, uint Sum, long Length, long Packed);
}
