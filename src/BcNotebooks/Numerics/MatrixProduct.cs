using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace BcNotebooks;

/// <summary>The dot products of all rows a[i] with all rows b[j]. Large systems spend their time here.</summary>
/// <remarks>
/// The product is blocked as in BLAS. A piece of b is copied to a buffer that stays in cache. The piece consists of
/// strips of <see cref="Width"/> rows, interleaved so that one vector holds the same entry of several rows. Each strip
/// meets <see cref="Height"/> rows of a at a time, and the sums of such a tile stay in registers.
/// </remarks>
internal static unsafe class MatrixProduct
{
    /// <summary>A piece holds this many entries of each row, and this many strips. Both are tuned for speed.</summary>
    private const int Depth = 256, Strips = 8;

    /// <summary>The rows of a in a tile.</summary>
    private const int Height = 4;

    private const int CacheLineBytes = 64;

    /// <summary>Room for the sums of a tile, followed by a piece.</summary>
    [ThreadStatic]
    private static double[]? _buffer;

    /// <summary>
    /// The rows of b in a tile: three vectors. Those, an entry of a and the twelve sums fill sixteen registers.
    /// </summary>
    public static int Width => 3 * Lanes.Count;

    /// <summary>⟨a[i], b[j]⟩ for all rows, over the given number of entries, or else all that a[0] has.</summary>
    public static double[][] Of(double[][] a, double[][] b, int? length = null)
    {
        double[][] result = Array.ConvertAll(a, _ => new double[b.Length]);
        Add(result, 0, 1, a, b, 0, length ?? a[0].Length);
        return result;
    }

    /// <summary>
    /// result[i][offset + j] += factor · ⟨a[i], b[j]⟩ over a range of entries. A row of the result may end early.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(ReadOnlySpan<double[]> result, int offset, double factor,
        ReadOnlySpan<double[]> a, ReadOnlySpan<double[]> b, int from, int to)
    {
        int size = (Strips * Depth + Height) * Width + CacheLineBytes / sizeof(double);
        _buffer ??= GC.AllocateArray<double>(size, pinned: true);
        nint address = Marshal.UnsafeAddrOfPinnedArrayElement(_buffer, 0);
        double* sums = (double*)(address + (-address & (CacheLineBytes - 1))), piece = sums + Height * Width;
        for (int first = 0; first < b.Length; first += Strips * Width)
            for (int start = from; start < to; start += Depth)
            {
                int depth = Math.Min(Depth, to - start), count = Math.Min(Strips * Width, b.Length - first);
                for (int j = 0; j < count; j += Width)
                    Interleave(b.Slice(first + j, Math.Min(Width, count - j)), start, depth, piece + j * depth);
                for (int i = 0; i < a.Length; i += Height)
                    for (int j = 0; j < count; j += Width)
                    {
                        Tile(a[i..], start, depth, piece + j * depth, sums);
                        for (int p = 0, at = offset + first + j; p < Math.Min(Height, a.Length - i); p++)
                        {
                            int length = Math.Min(Math.Min(Width, count - j), result[i + p].Length - at);
                            if (length > 0)
                                Simd.AddScaled(result[i + p].AsSpan(at), factor, new(sums + p * Width, length));
                        }
                    }
            }
    }

    /// <summary>
    /// Copies entries of some rows to a strip: the first entry of every row, then the second, and so on.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Interleave(ReadOnlySpan<double[]> rows, int start, int depth, double* strip)
    {
        for (int j = 0; j < Width; j += 3)
        {
            ref double b0 = ref At(rows, j, start, depth), b1 = ref At(rows, j + 1, start, depth);
            ref double b2 = ref At(rows, j + 2, start, depth);
            double* target = strip + j;
            for (nint n = 0; n < depth; n++, target += Width)
                (target[0], target[1], target[2]) =
                    (Unsafe.Add(ref b0, n), Unsafe.Add(ref b1, n), Unsafe.Add(ref b2, n));
        }
    }

    /// <summary>Writes the products of the first four rows with those of a strip to the sums, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(ReadOnlySpan<double[]> rows, int start, int depth, double* strip, double* sums)
    {
        ref double a0 = ref At(rows, 0, start, depth), a1 = ref At(rows, 1, start, depth);
        ref double a2 = ref At(rows, 2, start, depth), a3 = ref At(rows, 3, start, depth);
        Lanes s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
        Lanes s6 = default, s7 = default, s8 = default, s9 = default, s10 = default, s11 = default;
        var next = (Lanes*)strip;
        for (nint n = 0; n < depth; n++, next += 3)
        {
            Lanes p = next[0], q = next[1], r = next[2], v = new(Unsafe.Add(ref a0, n));
            s0 = Vector.MultiplyAddEstimate(v, p, s0);
            s1 = Vector.MultiplyAddEstimate(v, q, s1);
            s2 = Vector.MultiplyAddEstimate(v, r, s2);
            v = new(Unsafe.Add(ref a1, n));
            s3 = Vector.MultiplyAddEstimate(v, p, s3);
            s4 = Vector.MultiplyAddEstimate(v, q, s4);
            s5 = Vector.MultiplyAddEstimate(v, r, s5);
            v = new(Unsafe.Add(ref a2, n));
            s6 = Vector.MultiplyAddEstimate(v, p, s6);
            s7 = Vector.MultiplyAddEstimate(v, q, s7);
            s8 = Vector.MultiplyAddEstimate(v, r, s8);
            v = new(Unsafe.Add(ref a3, n));
            s9 = Vector.MultiplyAddEstimate(v, p, s9);
            s10 = Vector.MultiplyAddEstimate(v, q, s10);
            s11 = Vector.MultiplyAddEstimate(v, r, s11);
        }
        var s = (Lanes*)sums;
        (s[0], s[1], s[2], s[3], s[4], s[5]) = (s0, s1, s2, s3, s4, s5);
        (s[6], s[7], s[8], s[9], s[10], s[11]) = (s6, s7, s8, s9, s10, s11);
    }

    /// <summary>The start of a range of a row. The last row stands in for those that a tile lacks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double At(ReadOnlySpan<double[]> rows, int row, int start, int depth) =>
        ref MemoryMarshal.GetReference(rows[Math.Min(row, rows.Length - 1)].AsSpan(start, depth));
}
