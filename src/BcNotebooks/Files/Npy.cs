using System.Buffers.Binary;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace BcNotebooks;

/// <summary>The header of an array in NumPy's .npy format.</summary>
internal sealed record Npy(NumberType Type, long[] Shape, bool FortranOrder)
{
    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public static bool IsIn(Stream stream) => ArrayFile.Start(stream).AsSpan().StartsWith(Magic);

    /// <summary>
    /// Reads the header, and refuses one that claims more than the <paramref name="length"/> of the stream. The values follow
    /// in the stream, and can be read once.
    /// </summary>
    public static StoredArray Open(Stream stream, long length, string name)
    {
        var (array, description, held) = Header(stream, length, name);
        Check.That(array.Type.IsKnown,
            $"{name} has the type {SafeFile.Excerpt(description)}, but must hold real numbers. Save it with astype(float).");
        double count = StoredArray.CountOf(array.Shape), bytes = count * array.Type.Size;
        Check.That(bytes <= held, $"{name} is cut off: its header claims {bytes:N0} bytes, but only {held:N0} follow.");
        Limits.Require($"Unpacking {count:N0} values", "Save a smaller array", count * sizeof(float));
        Check.That(count <= Array.MaxLength, $"{name} has {count:N0} values, more than an array can hold.");
        return new(name, array.Shape, array.FortranOrder, take => array.Type.Read(stream, (long)count, take));
    }

    /// <summary>What the header claims, the type as it is spelled there, and the number of bytes that follow.</summary>
    public static (Npy Array, string Description, long Held) Header(Stream stream, long length, string name)
    {
        Span<byte> start = stackalloc byte[12];
        start.Clear();
        stream.ReadExactly(start[..8]);
        Check.That(start.StartsWith(Magic), $"{name} is not a NumPy array.");
        int prefix = start[6] == 1 ? 10 : 12;
        stream.ReadExactly(start[8..prefix]);
        uint headerLength = BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        Check.That(headerLength <= Math.Min(length - prefix, 1 << 16), $"{name} is cut off or damaged in its header.");
        var bytes = new byte[headerLength];
        stream.ReadExactly(bytes);
        string header = Encoding.Latin1.GetString(bytes).Replace(" ", "", StringComparison.Ordinal).Replace('"', '\'');
        string description = Between(header, "'descr':", ",", name).Trim('\'');
        var type = description is [var order and ('<' or '>' or '|' or '='), var kind, var size]
            ? new NumberType(kind, size - '0', order == '>') : default;
        string[] lengths = Between(header, "'shape':(", ")", name).Split(',', StringSplitOptions.RemoveEmptyEntries);
        long[] shape = Array.ConvertAll(lengths, text =>
            long.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out long value) ? value : -1);
        Check.That(shape.All(value => value is >= 0 and <= int.MaxValue), $"{name} has a damaged shape in its header.");
        bool fortranOrder = header.Contains("'fortran_order':True", StringComparison.Ordinal);
        return (new(type, shape, fortranOrder), description, length - prefix - headerLength);
    }

    /// <summary>The header of an array in C order. The values, little-endian, must follow.</summary>
    public static byte[] Header(string type, int[] shape)
    {
        string sizes = string.Join(", ", shape.Select(length => length.ToString(CultureInfo.InvariantCulture)));
        string header = $"{{'descr': '<{type}', 'fortran_order': False, 'shape': ({sizes}{(shape.Length == 1 ? "," : "")}), }}";
        header = header.PadRight((header.Length + 11 + 63) / 64 * 64 - 11) + "\n";
        return [.. Magic, 1, 0, (byte)header.Length, (byte)(header.Length >> 8), .. Encoding.ASCII.GetBytes(header)];
    }

    public static void Write(Stream stream, double[] values, params int[] shape)
    {
        stream.Write(Header("f8", shape));
        stream.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    private static string Between(string header, string before, string after, string name)
    {
        int start = header.IndexOf(before, StringComparison.Ordinal);
        int end = start < 0 ? -1 : header.IndexOf(after, start += before.Length, StringComparison.Ordinal);
        Check.That(end >= 0, $"{name} has a damaged header.");
        return header[start..end];
    }
}
