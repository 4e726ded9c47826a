using System.IO.Compression;
using System.Text;

namespace BcNotebooks;

/// <summary>
/// Reads a MATLAB file of version 5, which is what -v6 and -v7 write. The file is a row of tagged elements.
/// Only the start of each is unpacked, until it is known which one is wanted and that it fits in memory.
/// </summary>
internal sealed class Mat5 : ArrayFile
{
    private const int Header = 128, TagSize = 8, MatrixTag = 14, CompressedTag = 15, ComplexFlag = 0x800, LongestPart = 1024;

    private readonly Stream _file;
    private readonly bool _bigEndian;
    private readonly List<(string Name, long[] Shape)> _arrays = [];
    private readonly Dictionary<string, long> _positions = [];

    public Mat5(Stream file)
    {
        file.Position = Math.Min(Header - 2, file.Length);
        var order = ((char)file.ReadByte(), (char)file.ReadByte());
        Check.That(order is ('I', 'M') or ('M', 'I'), $"This is no MATLAB file of version 5 or 7.3. Save it again with -v7.");
        (_file, _bigEndian) = (file, order is ('M', 'I'));
        for (long position = Header, next; position < file.Length; position = next)
        {
            (var content, _, next) = Element(position);
            using (content as ZLibStream)
                if (content is not null && Describe(content) is { } array && _positions.TryAdd(array.Name, position))
                    _arrays.Add(array);
        }
    }

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays => _arrays;

    public override StoredArray Open(string key) =>
        new($"'{SafeFile.Excerpt(key)}'", Read(key, null), true, take => Read(key, take));

    /// <summary>Checks the header of an array and gives its axes. It goes on to the values if there is a taker.</summary>
    private long[] Read(string key, Piece? take)
    {
        var (content, length, _) = Element(_positions[key]);
        using var unpacking = content as ZLibStream;
        long[] shape = Describe(content!)!.Value.Shape;
        var (code, bytes, _) = Tag(content!);
        var type = code switch
        {
            >= 1 and <= 6 => new NumberType(code % 2 == 1 ? 'i' : 'u', 1 << (code - 1) / 2, _bigEndian),
            7 or 9 => new('f', code == 7 ? 4 : 8, _bigEndian),
            12 or 13 => new(code == 12 ? 'i' : 'u', 8, _bigEndian),
            _ => throw new InvalidDataException(),
        };
        Check.That(bytes <= length && StoredArray.CountOf(shape) * type.Size == bytes && shape.All(axis => axis >= 0),
            $"'{SafeFile.Excerpt(key)}' is cut off or damaged: its header claims another size than the file holds. " +
            $"Copy or save it again.");
        if (take is null) return shape;
        type.Read(content!, bytes / type.Size, take);
        // The checksum follows the padding, and is tested when it is reached.
        if (unpacking?.ReadAtLeast(new byte[TagSize], TagSize, throwOnEndOfStream: false) == TagSize)
            throw new InvalidDataException();
        return shape;
    }

    /// <summary>
    /// The content of the element at a position if it is an array, its unpacked length, and where it ends in the file.
    /// </summary>
    private (Stream? Content, long Length, long End) Element(long position)
    {
        _file.Position = position;
        var (code, length, _) = Tag(_file);
        long end = position + TagSize + length;
        Check.That(end <= _file.Length,
            $"The file is cut off: a variable claims {length} bytes, but only {_file.Length - _file.Position} follow. " +
            $"Copy or save it again.");
        if (code != CompressedTag) return (code == MatrixTag && length > 0 ? _file : null, length, end);
        var content = new ZLibStream(_file, CompressionMode.Decompress, leaveOpen: true);
        var (inner, unpacked, _) = Tag(content);
        if (inner == MatrixTag && unpacked / Npz.BestCompression <= length) return (content, unpacked, end);
        content.Dispose();
        throw new InputException(
            "The file is damaged: a compressed variable claims more than it can hold. Copy or save it again.");
    }

    /// <summary>The name and axes of an array; null unless it is full, real and numeric.</summary>
    private (string Name, long[] Shape)? Describe(Stream content)
    {
        int flags = (int)Integers(content).FirstOrDefault();
        if ((flags & 0xFF) is < 6 or > 15 || (flags & ComplexFlag) != 0) return null;
        long[] shape = Integers(content);
        return (Encoding.UTF8.GetString(Part(content)), shape);
    }

    private long[] Integers(Stream content)
    {
        using var part = new MemoryStream(Part(content));
        return [.. Enumerable.Range(0, (int)part.Length / 4).Select(_ => (long)new NumberType('i', 4, _bigEndian).ReadOne(part))];
    }

    private byte[] Part(Stream content)
    {
        var (_, length, padded) = Tag(content);
        if (length > Math.Min(padded, LongestPart)) throw new InvalidDataException();
        var bytes = new byte[padded];
        content.ReadExactly(bytes);
        return bytes[..(int)length];
    }

    /// <summary>Up to four bytes of data share one word with their type. Longer data are padded to a multiple of eight.</summary>
    private (int Code, long Length, long Padded) Tag(Stream content)
    {
        var word = new NumberType('u', 4, _bigEndian);
        long first = (long)word.ReadOne(content);
        if (first >> 16 != 0) return ((int)(first & 0xFFFF), first >> 16, 4);
        long length = (long)word.ReadOne(content);
        return ((int)first, length, (length + 7) / 8 * 8);
    }
}
