using System.IO.Compression;
using System.Text;

namespace BcNotebooks;

/// <summary>Reads a MATLAB file of version 5, which is what -v6 and -v7 write.</summary>
/// <remarks>
/// After its header the file is a row of elements, each with a tag that gives its type and length. A variable is one
/// element, perhaps compressed, which holds further ones: its flags, axes, name and values. A struct holds a whole
/// variable for each field. Only the start of a variable is unpacked, until it is known to be wanted and to fit in
/// memory. The codes are those of MathWorks' "MAT-File Format".
/// </remarks>
internal sealed class Mat5 : ArrayFile
{
    public const int HeaderLength = 128;

    private const int TagLength = 8, MatrixTag = 14, CompressedTag = 15;

    // The lowest byte of a variable's flags is its class.
    private const int ClassBits = 0xFF, ComplexFlag = 0x800, LogicalFlag = 0x200;
    private const int CellClass = 1, StructClass = 2, TextClass = 4, SparseClass = 5, OpaqueClass = 17;
    private const int FirstNumericClass = 6, LastNumericClass = 15;

    private readonly Stream _file;
    private readonly bool _bigEndian;
    private readonly Dictionary<string, Location> _arrays = [];

    public Mat5(Stream file)
    {
        _file = file;
        file.Position = Math.Min(HeaderLength - 2, file.Length);
        string byteOrder = $"{(char)file.ReadByte()}{(char)file.ReadByte()}";
        Check.That(byteOrder is "IM" or "MI", $"This is no MATLAB file of version 5 or 7.3. Save it again with -v7.");
        _bigEndian = byteOrder == "MI";
        for (long position = HeaderLength; position < file.Length;)
        {
            using var variable = VariableAt(position);
            if (variable.IsMatrix) List(variable, variable.Content.Position + variable.Length, path: null, depth: 0);
            position = variable.End;
        }
        Arrays = [.. _arrays.Select(array => (array.Key, array.Value.Shape))];
    }

    public override IReadOnlyList<(string Name, long[] Shape)> Arrays { get; }

    public override StoredArray Open(string key)
    {
        // This refuses a damaged header before the caller allocates anything.
        Read(key, take: null);
        return new(Quoted(key), _arrays[key].Shape, FortranOrder: true, take => Read(key, take));
    }

    /// <summary>The kind of a variable in words; null for a full array of real numbers.</summary>
    private static string? OtherKindOf(int flags) => (flags & ClassBits) switch
    {
        CellClass => CellArray,
        TextClass => "text",
        SparseClass => "a sparse matrix",
        < FirstNumericClass or > LastNumericClass => "an object",
        _ when (flags & ComplexFlag) != 0 => "complex numbers",
        _ when (flags & LogicalFlag) != 0 => "logical values",
        _ => null,
    };

    /// <summary>Moves forwards. A stream that decompresses can only do so by reading.</summary>
    private static void SkipTo(Stream content, long position)
    {
        const int BufferLength = 1 << 16;
        if (position < content.Position) throw new InvalidDataException();
        if (content.CanSeek) content.Position = position;
        var skipped = new byte[Math.Min(position - content.Position, BufferLength)];
        while (content.Position < position)
            content.ReadExactly(skipped, 0, (int)Math.Min(skipped.Length, position - content.Position));
    }

    /// <summary>Lists the array that comes next in a variable, or the fields of the struct that does.</summary>
    private void List(Variable variable, long end, string? path, int depth)
    {
        int flags = (int)ReadIntegers(variable.Content).FirstOrDefault();
        // An object, such as a table or a string, states no axes.
        long[] shape = (flags & ClassBits) == OpaqueClass ? [] : ReadIntegers(variable.Content);
        string name = Encoding.UTF8.GetString(ReadElement(variable.Content));
        path ??= name;

        // MATLAB ends a file with the inner data of its objects, under no name.
        if (path == "") return;
        if ((flags & ClassBits) == StructClass) ListFields(variable, end, path, StoredArray.CountOf(shape), depth);
        else if (OtherKindOf(flags) is { } kind) Others.TryAdd(path, kind);
        else _arrays.TryAdd(path, new(shape, variable.Start, variable.Content.Position, IsField: depth > 0));
    }

    /// <summary>Lists the fields of an array of structs, by paths such as model.vp, or model(2).vp.</summary>
    private void ListFields(Variable variable, long end, string path, double structs, int depth)
    {
        const int MostStructs = 100; // A longer array of structs is passed over, so that listing stays quick.
        if (depth == DeepestNesting || structs > MostStructs) return;
        var content = variable.Content;
        int nameLength = (int)Math.Max(1, ReadIntegers(content).FirstOrDefault());
        var names = ReadElement(content).Chunk(nameLength).Select(name => Encoding.UTF8.GetString(name).Split('\0')[0]);
        long next = content.Position;
        for (int index = 1; index <= structs; index++)
            foreach (string name in names)
            {
                SkipTo(content, next);
                var tag = ReadTag(content);
                next = content.Position + tag.Length;
                if (tag.Code != MatrixTag || next > end) throw new InvalidDataException();
                string owner = structs == 1 ? path : Invariant($"{path}({index})");
                if (tag.Length > 0) List(variable, next, $"{owner}.{name}", depth + 1);
            }
    }

    /// <summary>Checks the tag of an array's values, and hands them out if there is a handler.</summary>
    private void Read(string key, PieceHandler? take)
    {
        var array = _arrays[key];
        using var variable = VariableAt(array.VariableStart);
        var content = variable.Content;
        SkipTo(content, array.ValuesStart);
        var (code, bytes, _) = ReadTag(content);
        var type = TypeOf(code);
        bool isWhole = bytes <= variable.Length && StoredArray.CountOf(array.Shape) * type.Size == bytes;
        Check.That(isWhole && array.Shape.All(length => length >= 0),
            $"{Quoted(key)} is cut off or damaged: its header claims another size than the file holds. " +
            $"Copy or save it again.");
        if (take is null) return;
        type.Read(content, bytes / type.Size, take);
        if (variable.Inflater is not { } inflater) return;

        // The checksum is tested when it is reached. It follows any later fields, and less than a tag of padding.
        if (array.IsField) inflater.CopyTo(Stream.Null);
        if (inflater.ReadAtLeast(new byte[TagLength], TagLength, throwOnEndOfStream: false) == TagLength)
            throw new InvalidDataException();
    }

    /// <summary>
    /// The type of number that a tag's code stands for. Codes 1 to 6 are int8, uint8, int16 and so on.
    /// </summary>
    private NumberType TypeOf(int code) => code switch
    {
        >= 1 and <= 6 => new(code % 2 == 1 ? 'i' : 'u', 1 << ((code - 1) / 2), _bigEndian),
        7 => new('f', 4, _bigEndian),
        9 => new('f', 8, _bigEndian),
        12 => new('i', 8, _bigEndian),
        13 => new('u', 8, _bigEndian),
        _ => throw new InvalidDataException(),
    };

    private Variable VariableAt(long start)
    {
        _file.Position = start;
        var tag = ReadTag(_file);
        long end = start + TagLength + tag.Length;
        Check.That(end <= _file.Length,
            $"The file is cut off: a variable claims {tag.Length} bytes, " +
            $"but only {_file.Length - _file.Position} follow. Copy or save it again.");
        if (tag.Code != CompressedTag)
            return new(start, end, _file, tag.Length, IsMatrix: tag.Code == MatrixTag && tag.Length > 0);

        var inflater = new ZLibStream(_file, CompressionMode.Decompress, leaveOpen: true);
        var inner = ReadTag(inflater);
        if (inner.Code == MatrixTag && inner.Length / BestCompression <= tag.Length)
            return new(start, end, new ObservedStream(inflater), inner.Length, IsMatrix: true, inflater);
        inflater.Dispose();
        throw new InputException(
            "The file is damaged: a compressed variable claims more than it can hold. Copy or save it again.");
    }

    private long[] ReadIntegers(Stream content)
    {
        byte[] bytes = ReadElement(content);
        var values = new double[bytes.Length / sizeof(int)];
        new NumberType('i', sizeof(int), _bigEndian).Decode(bytes, values);
        return Array.ConvertAll(values, value => (long)value);
    }

    /// <summary>The data of the next element, which holds flags, axes or names.</summary>
    private byte[] ReadElement(Stream content)
    {
        const int Longest = 1 << 18; // A generous bound, so that a damaged tag allocates little.
        var tag = ReadTag(content);
        if (tag.Length > Math.Min(tag.PaddedLength, Longest)) throw new InvalidDataException();
        var bytes = new byte[tag.PaddedLength];
        content.ReadExactly(bytes);
        return bytes[..(int)tag.Length];
    }

    /// <summary>
    /// A tag is two words, the code and the length, and its data are padded to a multiple of its own size. For up to
    /// one word of data, the length may stand in the upper half of the first word instead, and the data in the second.
    /// </summary>
    private (int Code, long Length, long PaddedLength) ReadTag(Stream content)
    {
        var word = new NumberType('u', sizeof(uint), _bigEndian);
        long first = (long)word.ReadOne(content), shortLength = first >> 16;
        if (shortLength != 0) return ((ushort)first, shortLength, word.Size);
        long length = (long)word.ReadOne(content);
        return ((int)first, length, (length + TagLength - 1) / TagLength * TagLength);
    }

    /// <summary>Where an array lies: its variable in the file, and its values in that variable's content.</summary>
    private sealed record Location(long[] Shape, long VariableStart, long ValuesStart, bool IsField);

    /// <summary>An element of the file from its start to its end, with its unpacked content and that length.</summary>
    private sealed record Variable(
        long Start, long End, Stream Content, long Length, bool IsMatrix, ZLibStream? Inflater = null) : IDisposable
    {
        public void Dispose() => Inflater?.Dispose();
    }
}
