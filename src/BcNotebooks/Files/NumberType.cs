using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BcNotebooks;

/// <summary>How a binary file stores a real number.</summary>
/// <param name="Kind">As in NumPy: 'f' for IEEE floats, 'i' for signed and 'u' for unsigned integers.</param>
/// <param name="Size">The number of bytes.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal readonly record struct NumberType(char Kind, int Size, bool BigEndian)
{
    public bool IsKnown => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    public double ReadOne(Stream stream)
    {
        Span<double> value = [0];
        Read(stream, value);
        return value[0];
    }

    /// <summary>Fills <paramref name="values"/> from the stream.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Stream stream, Span<double> values)
    {
        Span<byte> buffer = stackalloc byte[1 << 14];
        for (int done = 0; done < values.Length;)
        {
            var bytes = buffer[..(Math.Min(values.Length - done, buffer.Length / Size) * Size)];
            stream.ReadExactly(bytes);
            for (int at = 0; at < bytes.Length; at += Size)
            {
                var one = bytes.Slice(at, Size);
                if (BigEndian == BitConverter.IsLittleEndian) one.Reverse();
                values[done++] = (Kind, Size) switch
                {
                    ('f', 4) => MemoryMarshal.Read<float>(one),
                    ('f', 8) => MemoryMarshal.Read<double>(one),
                    ('f', _) => (double)MemoryMarshal.Read<Half>(one),
                    ('i', 1) => (sbyte)one[0],
                    ('i', 2) => MemoryMarshal.Read<short>(one),
                    ('i', 4) => MemoryMarshal.Read<int>(one),
                    ('i', _) => MemoryMarshal.Read<long>(one),
                    (_, 1) => one[0],
                    (_, 2) => MemoryMarshal.Read<ushort>(one),
                    (_, 4) => MemoryMarshal.Read<uint>(one),
                    _ => MemoryMarshal.Read<ulong>(one),
                };
            }
        }
    }
}
