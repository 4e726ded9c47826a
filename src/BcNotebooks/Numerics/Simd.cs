using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<double>;

namespace BcNotebooks;

/// <summary>The vectorised loops under the dense linear algebra. MathNet's managed ones are too slow above order 500.</summary>
internal static class Simd
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var wideA = MemoryMarshal.Cast<double, Lanes>(a);
        var wideB = MemoryMarshal.Cast<double, Lanes>(b[..a.Length]);
        Lanes even = default, odd = default;
        int pairs = wideA.Length & ~1;
        for (int i = 0; i < pairs; i += 2)
        {
            even = Vector.MultiplyAddEstimate(wideA[i], wideB[i], even);
            odd = Vector.MultiplyAddEstimate(wideA[i + 1], wideB[i + 1], odd);
        }
        double sum = Vector.Sum(even + odd);
        for (int i = pairs * Lanes.Count; i < a.Length; i++) sum += a[i] * b[i];
        return sum;
    }

    /// <summary>The largest absolute value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Peak(ReadOnlySpan<double> values)
    {
        double peak = 0;
        foreach (double value in values) peak = double.MaxNative(peak, Math.Abs(value));
        return peak;
    }

    /// <summary>Quicker than a look at each value: only for finite ones is x − x zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AreFinite(ReadOnlySpan<float> values)
    {
        var wide = MemoryMarshal.Cast<float, System.Numerics.Vector<float>>(values);
        var sums = System.Numerics.Vector<float>.Zero;
        foreach (var lanes in wide) sums += lanes - lanes;
        float sum = Vector.Sum(sums);
        foreach (float value in values[(wide.Length * System.Numerics.Vector<float>.Count)..]) sum += value - value;
        return sum == 0;
    }

    /// <summary>The products ⟨a[i], b[j]⟩ of all rows.</summary>
    public static double[][] Products(double[][] a, double[][] b)
    {
        double[][] result = Array.ConvertAll(a, _ => new double[b.Length]);
        AddProducts(result, 0, 1, a, b, a[0].Length);
        return result;
    }

    public static double[][] Transposed(double[][] rows) => [.. rows[0].Select((_, i) => Array.ConvertAll(rows, row => row[i]))];

    /// <summary>target += factor · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var wideTarget = MemoryMarshal.Cast<double, Lanes>(target[..source.Length]);
        var wideSource = MemoryMarshal.Cast<double, Lanes>(source);
        var wideFactor = new Lanes(factor);
        for (int i = 0; i < wideSource.Length; i++)
            wideTarget[i] = Vector.MultiplyAddEstimate(wideSource[i], wideFactor, wideTarget[i]);
        for (int i = wideSource.Length * Lanes.Count; i < source.Length; i++) target[i] += factor * source[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(ReadOnlySpan<float> from, Span<double> to)
    {
        var narrow = MemoryMarshal.Cast<float, System.Numerics.Vector<float>>(from);
        var wide = MemoryMarshal.Cast<double, Lanes>(to);
        for (int i = 0; i < narrow.Length; i++) Vector.Widen(narrow[i], out wide[2 * i], out wide[2 * i + 1]);
        for (int i = 2 * narrow.Length * Lanes.Count; i < from.Length; i++) to[i] = from[i];
    }

    /// <summary>result[i][offset + j] += factor · ⟨a[i], b[j]⟩ over the first <paramref name="length"/> entries.</summary>
    public static void AddProducts(
        ReadOnlySpan<double[]> result, int offset, double factor, ReadOnlySpan<double[]> a, ReadOnlySpan<double[]> b, int length)
    {
        for (int j = 0; j < b.Length; j += 2)
            for (int i = 0; i < a.Length; i += 4)
            {
                if (i + 4 <= a.Length && j + 2 <= b.Length)
                {
                    AddTile(result[i..], offset + j, factor, a[i..], b[j..], length);
                    continue;
                }
                for (int p = i; p < Math.Min(i + 4, a.Length); p++)
                    for (int q = j; q < Math.Min(j + 2, b.Length); q++)
                        result[p][offset + q] += factor * Dot(a[p].AsSpan(0, length), b[q]);
            }
    }

    /// <summary>Eight dot products at once, so that each value that is loaded serves several of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTile(
        ReadOnlySpan<double[]> result, int offset, double factor, ReadOnlySpan<double[]> a, ReadOnlySpan<double[]> b, int length)
    {
        ref double a0 = ref First(a[0], length), a1 = ref First(a[1], length), a2 = ref First(a[2], length);
        ref double a3 = ref First(a[3], length), b0 = ref First(b[0], length), b1 = ref First(b[1], length);
        Lanes s00 = default, s01 = default, s10 = default, s11 = default;
        Lanes s20 = default, s21 = default, s30 = default, s31 = default;
        int whole = length - length % Lanes.Count;
        for (nuint n = 0; n < (nuint)whole; n += (nuint)Lanes.Count)
        {
            Lanes p = Vector.LoadUnsafe(ref b0, n), q = Vector.LoadUnsafe(ref b1, n), v = Vector.LoadUnsafe(ref a0, n);
            s00 = Vector.MultiplyAddEstimate(v, p, s00);
            s01 = Vector.MultiplyAddEstimate(v, q, s01);
            v = Vector.LoadUnsafe(ref a1, n);
            s10 = Vector.MultiplyAddEstimate(v, p, s10);
            s11 = Vector.MultiplyAddEstimate(v, q, s11);
            v = Vector.LoadUnsafe(ref a2, n);
            s20 = Vector.MultiplyAddEstimate(v, p, s20);
            s21 = Vector.MultiplyAddEstimate(v, q, s21);
            v = Vector.LoadUnsafe(ref a3, n);
            s30 = Vector.MultiplyAddEstimate(v, p, s30);
            s31 = Vector.MultiplyAddEstimate(v, q, s31);
        }
        ReadOnlySpan<double> sums =
        [
            Vector.Sum(s00), Vector.Sum(s01), Vector.Sum(s10), Vector.Sum(s11),
            Vector.Sum(s20), Vector.Sum(s21), Vector.Sum(s30), Vector.Sum(s31),
        ];
        for (int k = 0; k < sums.Length; k++)
        {
            double sum = sums[k];
            for (int n = whole; n < length; n++) sum += a[k >> 1][n] * b[k & 1][n];
            result[k >> 1][offset + (k & 1)] += factor * sum;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref double First(double[] row, int length) => ref MemoryMarshal.GetReference(row.AsSpan(0, length));
}
