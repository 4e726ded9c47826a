using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using FloatLanes = System.Numerics.Vector<float>;
using Lanes = System.Numerics.Vector<double>;

namespace BcNotebooks;

/// <summary>
/// The vectorised loops under the dense linear algebra. MathNet's managed ones are too slow above order 500.
/// </summary>
internal static class Simd
{
    /// <summary>
    /// The dot product over the length of a. Two sums take turns, so that neither waits for the other.
    /// </summary>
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
        var wide = MemoryMarshal.Cast<double, Lanes>(values);
        var peaks = Lanes.Zero;
        foreach (var lanes in wide) peaks = Vector.MaxNative(peaks, Vector.Abs(lanes));
        double peak = 0;
        for (int lane = 0; lane < Lanes.Count; lane++) peak = double.MaxNative(peak, peaks[lane]);
        foreach (double value in values[(wide.Length * Lanes.Count)..])
            peak = double.MaxNative(peak, Math.Abs(value));
        return peak;
    }

    /// <summary>Whether all values are finite. It sums x − x, which is zero for a finite x and otherwise NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool AreFinite(ReadOnlySpan<float> values)
    {
        var wide = MemoryMarshal.Cast<float, FloatLanes>(values);
        var sums = FloatLanes.Zero;
        foreach (var lanes in wide) sums += lanes - lanes;
        float sum = Vector.Sum(sums);
        foreach (float value in values[(wide.Length * FloatLanes.Count)..]) sum += value - value;
        return sum == 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Transposed(double[][] rows)
    {
        var columns = new double[rows[0].Length][];
        for (int j = 0; j < columns.Length; j++)
        {
            columns[j] = new double[rows.Length];
            for (int i = 0; i < rows.Length; i++) columns[j][i] = rows[i][j];
        }
        return columns;
    }

    /// <summary>target += factor · source, over the length of the source.</summary>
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

    /// <summary>A copy of the values, times a factor.</summary>
    public static double[] Scaled(double factor, double[] values)
    {
        var scaled = new double[values.Length];
        AddScaled(scaled, factor, values);
        return scaled;
    }

    /// <summary>The products of two arrays, element by element.</summary>
    public static double[] Product(double[] a, double[] b)
    {
        double[] product = [.. a];
        Multiply(product, b);
        return product;
    }

    /// <summary>Replaces each value x by eˣ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Exponentiate(Span<double> values)
    {
        var wide = MemoryMarshal.Cast<double, Lanes>(values);
        for (int i = 0; i < wide.Length; i++) wide[i] = Vector.Exp(wide[i]);
        for (int i = wide.Length * Lanes.Count; i < values.Length; i++) values[i] = Math.Exp(values[i]);
    }

    /// <summary>target *= factors, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<double> target, ReadOnlySpan<double> factors)
    {
        var wideTarget = MemoryMarshal.Cast<double, Lanes>(target);
        var wideFactors = MemoryMarshal.Cast<double, Lanes>(factors);
        for (int i = 0; i < wideTarget.Length; i++) wideTarget[i] *= wideFactors[i];
        for (int i = wideTarget.Length * Lanes.Count; i < target.Length; i++) target[i] *= factors[i];
    }

    /// <summary>The values in single precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Narrowed(double[] values)
    {
        var narrow = new float[values.Length];
        for (int i = 0; i < values.Length; i++) narrow[i] = (float)values[i];
        return narrow;
    }

    /// <summary>The values in double precision.</summary>
    public static double[] Widened(float[] values)
    {
        var wide = new double[values.Length];
        Widen(values, wide);
        return wide;
    }

    /// <summary>Copies values from single to double precision.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(ReadOnlySpan<float> from, Span<double> to)
    {
        var narrow = MemoryMarshal.Cast<float, FloatLanes>(from);
        var wide = MemoryMarshal.Cast<double, Lanes>(to);
        for (int i = 0; i < narrow.Length; i++) Vector.Widen(narrow[i], out wide[2 * i], out wide[2 * i + 1]);
        for (int i = 2 * narrow.Length * Lanes.Count; i < from.Length; i++) to[i] = from[i];
    }
}
