using System.IO.Compression;
using System.Text;

namespace BcNotebooks;

/// <summary>
/// Reads a matrix from a MATLAB file of version 5, which is what -v6 and -v7 write. The file is a row of tagged elements.
/// Only the start of each is unpacked, until it is known which one is wanted and that it fits in memory.
/// </summary>
internal sealed class Mat5(Stream file, bool bigEndian)
{
    private const int Header = 128, TagSize = 8, MatrixTag = 14, CompressedTag = 15, ComplexFlag = 0x800, LongestPart = 1024;

    public static ModelArray Read(Stream stream, string? variable)
    {
        stream.Position = Math.Min(Header - 2, stream.Length);
        var order = ((char)stream.ReadByte(), (char)stream.ReadByte());
        Check.That(order is ('I', 'M') or ('M', 'I'), $"This is no MATLAB file of version 5 or 7.3. Save it again with -v7.");
        var reader = new Mat5(stream, bigEndian: order is ('M', 'I'));
        List<(string Name, long[] Shape, long Position)> arrays = [];
        for (long position = Header, next; position < stream.Length; position = next)
        {
            var (content, _, end) = reader.Open(position);
            using (content as ZLibStream)
                if (content is not null && reader.Describe(content) is var (name, shape)) arrays.Add((name, shape, position));
            next = end;
        }
        string chosen = ModelArray.Choose([.. arrays.Select(array => (array.Name, array.Shape))], variable);
        return new(reader.Values(arrays.Find(array => array.Name == chosen).Position));
    }

    private Matrix<double> Values(long position)
    {
        var (content, length, _) = Open(position);
        using var unpacking = content as ZLibStream;
        var (name, shape) = Describe(content!)!.Value;
        var (code, bytes, _) = Tag(content!);
        var type = code switch
        {
            >= 1 and <= 6 => new NumberType(code % 2 == 1 ? 'i' : 'u', 1 << (code - 1) / 2, bigEndian),
            7 or 9 => new('f', code == 7 ? 4 : 8, bigEndian),
            12 or 13 => new(code == 12 ? 'i' : 'u', 8, bigEndian),
            _ => throw new InvalidDataException(),
        };
        Check.That(bytes <= length && shape.Aggregate((double)type.Size, (product, axis) => product * axis) == bytes,
            $"'{SafeFile.Excerpt(name)}' is cut off or damaged: its header claims another size than the file holds. " +
            $"Copy or save it again.");
        var (rows, columns) = ModelArray.SizeOf(shape);
        var values = new double[rows * columns];
        type.Read(content!, values);
        // The checksum follows the padding, and is tested when it is reached.
        if (unpacking?.ReadAtLeast(new byte[TagSize], TagSize, throwOnEndOfStream: false) == TagSize)
            throw new InvalidDataException();
        return Matrix<double>.Build.Dense(rows, columns, values);
    }

    /// <summary>
    /// The content of the element at a position if it is an array, its unpacked length, and where it ends in the file.
    /// </summary>
    private (Stream? Content, long Length, long End) Open(long position)
    {
        file.Position = position;
        var (code, length, _) = Tag(file);
        long end = position + TagSize + length;
        Check.That(end <= file.Length,
            $"The file is cut off: a variable claims {length} bytes, but only {file.Length - file.Position} follow. " +
            $"Copy or save it again.");
        if (code != CompressedTag) return (code == MatrixTag && length > 0 ? file : null, length, end);
        var content = new ZLibStream(file, CompressionMode.Decompress, leaveOpen: true);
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
        return [.. Enumerable.Range(0, (int)part.Length / 4).Select(_ => (long)new NumberType('i', 4, bigEndian).ReadOne(part))];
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
        var word = new NumberType('u', 4, bigEndian);
        long first = (long)word.ReadOne(content);
        if (first >> 16 != 0) return ((int)(first & 0xFFFF), first >> 16, 4);
        long length = (long)word.ReadOne(content);
        return ((int)first, length, (length + 7) / 8 * 8);
    }
}
