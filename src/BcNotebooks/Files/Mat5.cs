using System.IO.Compression;
using System.Text;

namespace BcNotebooks;

/// <summary>
/// Reads a MATLAB file of version 5, which is what -v6 and -v7 write. The file is a row of tagged elements.
/// Only the start of each is unpacked, until it is known which one is wanted and that it fits in memory.
/// A struct's fields are elements inside its own, and are listed by their paths, such as model.vp.
/// </summary>
internal sealed class Mat5 : ArrayFile
{
    private const int Header = 128, TagSize = 8, MatrixTag = 14, CompressedTag = 15, LongestPart = 1 << 18;
    private const int ClassBits = 0xFF, CellClass = 1, StructClass = 2, TextClass = 4, SparseClass = 5, OpaqueClass = 17;
    private const int ComplexFlag = 0x800, LogicalFlag = 0x200, Deepest = 32, MostStructs = 100;

    private readonly Stream _file;
    private readonly bool _bigEndian;
    private readonly List<(string Name, long[] Shape)> _arrays = [];
    private readonly Dictionary<string, (long Element, long Offset)> _positions = [];

    /// <summary>How much of the current variable's content has been read. An unpacking stream does not tell.</summary>
    private long _offset;

    public Mat5(Stream file)
    {
        file.Position = Math.Min(Header - 2, file.Length);
        var order = ((char)file.ReadByte(), (char)file.ReadByte());
        Check.That(order is ('I', 'M') or ('M', 'I'), $"This is no MATLAB file of version 5 or 7.3. Save it again with -v7.");
        (_file, _bigEndian) = (file, order is ('M', 'I'));
        for (long position = Header, next; position < file.Length; position = next)
        {
            (var content, long length, next) = Element(position);
            using (content as ZLibStream)
                if (content is not null) List(content, position, length, null, 0);
        }
    }

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays => _arrays;

    public override StoredArray Open(string key) =>
        new($"'{SafeFile.Excerpt(key)}'", Read(key, null), true, take => Read(key, take));

    /// <summary>Lists the array that comes next in a variable's content, or the fields of the struct that does.</summary>
    private void List(Stream content, long element, long end, string? path, int depth)
    {
        long start = _offset;
        var (name, shape, flags) = Describe(content);
        // MATLAB ends a file with the inner data of its objects, under no name.
        if ((path ??= name) == "") return;
        bool isStruct = (flags & ClassBits) == StructClass;
        if (!isStruct && OtherKindOf(flags) is { } kind)
        {
            Others.TryAdd(path, kind);
            return;
        }
        if (!isStruct && _positions.TryAdd(path, (element, start))) _arrays.Add((path, shape));
        double count = StoredArray.CountOf(shape);
        if (!isStruct || depth == Deepest || count > MostStructs) return;
        int width = (int)Math.Max(1, Integers(content).FirstOrDefault());
        string[] fields = [.. Part(content).Chunk(width).Select(field => Encoding.UTF8.GetString(field).Split('\0')[0])];
        long next = _offset;
        for (int index = 1; index <= count; index++)
            foreach (string field in fields)
            {
                SkipTo(content, next);
                var (code, length, _) = Tag(content);
                if (code != MatrixTag || (next = _offset + length) > end) throw new InvalidDataException();
                string owner = count == 1 ? path : Invariant($"{path}({index})");
                if (length > 0) List(content, element, next, $"{owner}.{field}", depth + 1);
            }
    }

    private void SkipTo(Stream content, long offset)
    {
        if (offset < _offset) throw new InvalidDataException();
        if (content.CanSeek) content.Position += offset - _offset;
        else
            for (var passed = new byte[Math.Min(offset - _offset, 1 << 16)]; _offset < offset; _offset += passed.Length)
                content.ReadExactly(passed, 0, (int)Math.Min(passed.Length, offset - _offset));
        _offset = offset;
    }

    /// <summary>Checks the header of an array and gives its axes. It goes on to the values if there is a taker.</summary>
    private long[] Read(string key, Piece? take)
    {
        var (content, length, _) = Element(_positions[key].Element);
        using var unpacking = content as ZLibStream;
        SkipTo(content!, _positions[key].Offset);
        long[] shape = Describe(content!).Shape;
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
        // The checksum follows the padding and any later fields, and is tested when it is reached.
        if (_positions[key].Offset > 0) unpacking?.CopyTo(Stream.Null);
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
        _offset = 0;
        if (code != CompressedTag) return (code == MatrixTag && length > 0 ? _file : null, length, end);
        var content = new ZLibStream(_file, CompressionMode.Decompress, leaveOpen: true);
        var (inner, unpacked, _) = Tag(content);
        _offset = 0;
        if (inner == MatrixTag && unpacked / Npz.BestCompression <= length) return (content, unpacked, end);
        content.Dispose();
        throw new InputException(
            "The file is damaged: a compressed variable claims more than it can hold. Copy or save it again.");
    }

    /// <summary>The name, axes and flags of an array. An object, such as a table or a string, states no axes.</summary>
    private (string Name, long[] Shape, int Flags) Describe(Stream content)
    {
        int flags = (int)Integers(content).FirstOrDefault();
        long[] shape = (flags & ClassBits) == OpaqueClass ? [] : Integers(content);
        return (Encoding.UTF8.GetString(Part(content)), shape, flags);
    }

    /// <summary>Null for a full array of real numbers.</summary>
    private static string? OtherKindOf(int flags) => (flags & ClassBits) switch
    {
        CellClass => CellArray,
        TextClass => "text",
        SparseClass => "a sparse matrix",
        < 6 or > 15 => "an object",
        _ => (flags & ComplexFlag) != 0 ? "complex numbers" : (flags & LogicalFlag) != 0 ? "logical values" : null,
    };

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
        _offset += padded;
        return bytes[..(int)length];
    }

    /// <summary>Up to four bytes of data share one word with their type. Longer data are padded to a multiple of eight.</summary>
    private (int Code, long Length, long Padded) Tag(Stream content)
    {
        var word = new NumberType('u', 4, _bigEndian);
        long first = (long)word.ReadOne(content);
        _offset += first >> 16 != 0 ? TagSize / 2 : TagSize;
        if (first >> 16 != 0) return ((int)(first & 0xFFFF), first >> 16, 4);
        long length = (long)word.ReadOne(content);
        return ((int)first, length, (length + 7) / 8 * 8);
    }
}
