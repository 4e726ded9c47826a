using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;

namespace BcNotebooks;

/// <summary>
/// The header of an array in NumPy's .npy format: a magic word, a version of two bytes, the length of a text, and that
/// text, which is a Python dictionary. The values follow.
/// </summary>
/// <param name="Descriptor">The type of the values as NumPy spells it, such as &lt;f8.</param>
/// <param name="Shape">The lengths of the axes.</param>
/// <param name="FortranOrder">Whether the first axis runs fastest.</param>
/// <param name="BytesLeft">The number of bytes that follow the header.</param>
internal sealed record Npy(string Descriptor, long[] Shape, bool FortranOrder, long BytesLeft)
{
    /// <summary>The length of the magic word and the version together.</summary>
    private const int SignatureLength = 8;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    public NumberType Type => Descriptor is [var order and ('<' or '>' or '|' or '='), var kind, var size]
        ? new(kind, size - '0', BigEndian: order == '>')
        : default;

    public static bool IsIn(Stream stream) => FileFormat.StartsWith(stream, Magic);

    /// <summary>
    /// Reads the header, and refuses one that claims more than the <paramref name="length"/> of the stream. The values
    /// follow in the stream, and can be read once.
    /// </summary>
    public static StoredArray Open(Stream stream, long length, string name)
    {
        var header = ReadHeader(stream, length, name);
        Check.That(header.Type.IsKnown,
            $"{name} has the type {SafeFile.Excerpt(header.Descriptor)}, but must hold real numbers. " +
            $"Save it with astype(float).");
        double count = StoredArray.CountOf(header.Shape), bytes = count * header.Type.Size;
        Check.That(bytes <= header.BytesLeft,
            $"{name} is cut off: its header claims {bytes:N0} bytes, but only {header.BytesLeft:N0} follow.");
        var array = new StoredArray(name, header.Shape, header.FortranOrder,
            take => header.Type.Read(stream, (long)count, take));
        array.RequireRoom(sizeof(float));
        return array;
    }

    public static Npy ReadHeader(Stream stream, long length, string name)
    {
        const int LongestText = 1 << 16; // All that version 1 allows, and far more than a plain array needs.
        Span<byte> signature = stackalloc byte[SignatureLength];
        stream.ReadExactly(signature);
        Check.That(signature.StartsWith(Magic), $"{name} is not a NumPy array.");
        bool isVersion1 = signature[Magic.Length] == 1;
        var lengthField = new NumberType('u', isVersion1 ? sizeof(ushort) : sizeof(uint), BigEndian: false);
        long textLength = (long)lengthField.ReadOne(stream);
        long bytesLeft = length - SignatureLength - lengthField.Size - textLength;
        Check.That(bytesLeft >= 0 && textLength <= LongestText, $"{name} is cut off or damaged in its header.");

        var bytes = new byte[textLength];
        stream.ReadExactly(bytes);
        string text = Encoding.Latin1.GetString(bytes).Replace(" ", "").Replace('"', '\'');
        string descriptor = Between("'descr':", ',').Trim('\'');
        long[] shape = [.. Between("'shape':(", ')').Split(',', StringSplitOptions.RemoveEmptyEntries).Select(Length)];
        return new(descriptor, shape, text.Contains("'fortran_order':True"), bytesLeft);

        string Between(string before, char after)
        {
            int start = text.IndexOf(before, StringComparison.Ordinal);
            int end = start < 0 ? -1 : text.IndexOf(after, start + before.Length);
            Check.That(end >= 0, $"{name} has a damaged header.");
            return text[(start + before.Length)..end];
        }

        // Python 2 wrote an L after a long integer.
        long Length(string digits) =>
            int.TryParse(digits.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out int value)
                ? value
                : throw new InputException($"{name} has a damaged shape in its header.");
    }

    /// <summary>The header, of version 1, for an array in C order. The values must follow, little-endian.</summary>
    public static byte[] HeaderFor(string type, int[] shape)
    {
        const int Alignment = 64; // The format wants the values to start at a multiple of this.
        string lengths = string.Join(", ", shape) + (shape.Length == 1 ? "," : "");
        string text = $"{{'descr': '<{type}', 'fortran_order': False, 'shape': ({lengths}), }}";
        int unpadded = SignatureLength + sizeof(ushort) + text.Length + 1;
        text += new string(' ', -unpadded & (Alignment - 1)) + "\n";
        return [.. Magic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)];
    }

    public static void Write(Stream stream, double[] values, params int[] shape)
    {
        stream.Write(HeaderFor("f8", shape));
        stream.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }
}
