using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BcNotebooks;

/// <summary>
/// Writes a deflate stream (RFC 1951) that packs runs of zeros and stores the rest as it is. Records are zero until
/// the wave comes, and their other numbers hardly compress.
/// </summary>
/// <remarks>
/// With .NET's deflater at its fastest level, <c>bcm simulate test2 --cell 0.005</c> takes half as long again. With no
/// compression it takes 10 to 20 % longer, and its file is 2.5 times as large.
/// </remarks>
internal sealed class ZeroDeflater(Stream output)
{
    /// <summary>The most bytes that one code can repeat.</summary>
    private const int RepeatLength = 258;

    /// <summary>The header of a block that uses deflate's fixed codes, and the code that ends such a block.</summary>
    private static readonly (int Bits, int Count) FixedBlock = (0b010, 3), EndOfBlock = (0, 7);

    /// <summary>The fixed codes for the length 258 and the distance 1, which repeat the last byte 258 times.</summary>
    private static readonly (int Bits, int Count) Repeat = (0b1010_0011, 13);

    /// <summary>The bits that do not yet fill a byte.</summary>
    private int _bits, _bitCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<byte> bytes)
    {
        // Zeros are sought eight bytes at a time. Each run of them reaches from the word first to the word end.
        var words = MemoryMarshal.Cast<byte, long>(bytes);
        int written = 0;
        for (int end = 0; words[end..].IndexOf(0) is >= 0 and var offset;)
        {
            int first = end + offset, length = words[first..].IndexOfAnyExcept(0);
            end = length < 0 ? words.Length : first + length;

            // The first zero is stored, so that there is one to repeat.
            int stored = sizeof(long) * first + 1, repeats = (sizeof(long) * end - stored) / RepeatLength;
            if (repeats == 0) continue;
            Store(bytes[written..stored]);
            Put(FixedBlock);
            for (int i = 0; i < repeats; i++) Put(Repeat);
            Put(EndOfBlock);
            written = stored + repeats * RepeatLength;
        }
        Store(bytes[written..]);
    }

    public void Finish() => StoredBlock([], isLast: true);

    private void Store(ReadOnlySpan<byte> bytes)
    {
        for (int at = 0; at < bytes.Length; at += ushort.MaxValue)
            StoredBlock(bytes.Slice(at, Math.Min(ushort.MaxValue, bytes.Length - at)), isLast: false);
    }

    /// <summary>A header of three bits, padding to a whole byte, the length, its complement, and the bytes.</summary>
    private void StoredBlock(ReadOnlySpan<byte> bytes, bool isLast)
    {
        Put((isLast ? 1 : 0, 3));
        Put((0, -_bitCount & 7));
        Put((bytes.Length, 16));
        Put((ushort.MaxValue - bytes.Length, 16));
        output.Write(bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Put((int Bits, int Count) code)
    {
        _bits |= code.Bits << _bitCount;
        for (_bitCount += code.Count; _bitCount >= 8; _bitCount -= 8, _bits >>= 8) output.WriteByte((byte)_bits);
    }
}
