using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BcNotebooks;

/// <summary>How a binary file stores a real number.</summary>
/// <param name="Kind">As in NumPy: 'f' for IEEE floats, 'i' for signed and 'u' for unsigned integers.</param>
/// <param name="Size">The number of bytes.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
internal readonly record struct NumberType(char Kind, int Size, bool BigEndian)
{
    /// <summary>How many values are read at a time. Their bytes lie on the stack.</summary>
    private const int PieceLength = 1 << 13;

    /// <summary>Whether such numbers can be read.</summary>
    public bool IsKnown => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    public double ReadOne(Stream stream)
    {
        Span<double> value = [0];
        Read(stream, value);
        return value[0];
    }

    /// <summary>The number in the first bytes, which stay as they are.</summary>
    public double DecodeOne(ReadOnlySpan<byte> bytes)
    {
        Span<byte> copy = stackalloc byte[sizeof(double)];
        Span<double> value = [0];
        bytes[..Size].CopyTo(copy);
        Decode(copy, value);
        return value[0];
    }

    /// <summary>Fills <paramref name="values"/> from the stream.</summary>
    public void Read(Stream stream, Span<double> values)
    {
        Span<byte> buffer = stackalloc byte[Math.Min(values.Length, PieceLength) * Size];
        while (values.Length > 0)
        {
            int count = Math.Min(values.Length, PieceLength);
            stream.ReadExactly(buffer[..(count * Size)]);
            Decode(buffer, values[..count]);
            values = values[count..];
        }
    }

    /// <summary>Hands out the next <paramref name="count"/> values of the stream.</summary>
    public void Read(Stream stream, long count, PieceHandler take)
    {
        var buffer = new double[Math.Min(count, PieceLength)];
        for (long at = 0; at < count; at += buffer.Length)
        {
            var values = buffer.AsSpan(0, (int)Math.Min(buffer.Length, count - at));
            Read(stream, values);
            take(at, values);
        }
    }

    /// <summary>Fills <paramref name="values"/> from the first bytes, which it may reorder.</summary>
    public void Decode(Span<byte> bytes, Span<double> values)
    {
        bytes = bytes[..(values.Length * Size)];
        if (BigEndian == BitConverter.IsLittleEndian)
        {
            if (Size == 2) BinaryPrimitives.ReverseEndianness(As<short>(bytes), As<short>(bytes));
            if (Size == 4) BinaryPrimitives.ReverseEndianness(As<int>(bytes), As<int>(bytes));
            if (Size == 8) BinaryPrimitives.ReverseEndianness(As<long>(bytes), As<long>(bytes));
        }
        switch (Kind, Size)
        {
            case ('f', 4): Simd.Widen(As<float>(bytes), values); break;
            case ('f', 8): As<double>(bytes).CopyTo(values); break;
            case ('f', _): Widen<Half>(bytes, values); break;
            case ('i', 1): Widen<sbyte>(bytes, values); break;
            case ('i', 2): Widen<short>(bytes, values); break;
            case ('i', 4): Widen<int>(bytes, values); break;
            case ('i', _): Widen<long>(bytes, values); break;
            case (_, 1): Widen<byte>(bytes, values); break;
            case (_, 2): Widen<ushort>(bytes, values); break;
            case (_, 4): Widen<uint>(bytes, values); break;
            default: Widen<ulong>(bytes, values); break;
        }
    }

    private static Span<T> As<T>(Span<byte> bytes) where T : struct => MemoryMarshal.Cast<byte, T>(bytes);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen<T>(Span<byte> bytes, Span<double> values) where T : struct, INumber<T>
    {
        var stored = As<T>(bytes);
        for (int i = 0; i < stored.Length; i++) values[i] = double.CreateTruncating(stored[i]);
    }
}
