using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BcNotebooks;

/// <summary>
/// Writes a deflate stream (RFC 1951) that packs runs of zeros and stores the rest. Records are zero until the wave comes, and
/// their other numbers hardly compress, so a general deflater takes ten times as long for nearly the same size.
/// </summary>
internal sealed class ZeroDeflater(Stream output)
{
    /// <summary>The longest repetition that one code can stand for.</summary>
    private const int Run = 258;

    private int _bits, _bitCount;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<byte> bytes)
    {
        var words = MemoryMarshal.Cast<byte, long>(bytes);
        int written = 0;
        for (int at = 0; words[at..].IndexOf(0) is >= 0 and var offset;)
        {
            int first = at + offset, length = words[first..].IndexOfAnyExcept(0);
            at = length < 0 ? words.Length : first + length;
            int runs = (sizeof(long) * (at - first) - 1) / Run;
            if (runs == 0) continue;
            Store(bytes[written..(sizeof(long) * first + 1)]);
            written = sizeof(long) * first + 1 + runs * Run;
            // A block with the fixed codes: "258 bytes as the one before" for each run, and the end of the block.
            Put(0b010, 3);
            for (; runs > 0; runs--) Put(0b1010_0011, 13);
            Put(0, 7);
        }
        Store(bytes[written..]);
    }

    public void Finish() => StoredBlock([], last: true);

    private void Store(ReadOnlySpan<byte> bytes)
    {
        for (int at = 0; at < bytes.Length; at += ushort.MaxValue)
            StoredBlock(bytes.Slice(at, Math.Min(ushort.MaxValue, bytes.Length - at)), last: false);
    }

    private void StoredBlock(ReadOnlySpan<byte> bytes, bool last)
    {
        Put(last ? 1 : 0, 3);
        Put(0, -_bitCount & 7);
        Put(bytes.Length, 16);
        Put(ushort.MaxValue - bytes.Length, 16);
        output.Write(bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Put(int bits, int count)
    {
        _bits |= bits << _bitCount;
        for (_bitCount += count; _bitCount >= 8; _bitCount -= 8, _bits >>= 8) output.WriteByte((byte)_bits);
    }
}
