using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<float>;
using Wide = System.Numerics.Vector<double>;

namespace BcNotebooks;

/// <summary>Dirichlet data f on the boundary row: a sum of terms, each a shape times a signal. For one thread.</summary>
internal sealed class BoundaryValues
{
    private readonly double[][] _signals;

    /// <summary>For each float vector's worth of columns, the shapes one after the other, each as two vectors.</summary>
    private readonly double[] _shapes;

    /// <summary>f and its second difference in time, with a spare column at either end.</summary>
    private readonly double[] _values, _bends;

    /// <summary>Shapes are sampled at the columns and signals at the steps. A signal is zero beyond its samples.</summary>
    public BoundaryValues(IEnumerable<(double[] Shape, double[] Signal)> given)
    {
        var terms = given.Select(term => (term.Shape, term.Signal, Range: Survey.NonZero(term.Shape))).ToArray();
        Columns = (Math.Max(terms.Min(term => term.Range.First) - 1, 1),
            Math.Min(terms.Max(term => term.Range.End) + 1, terms[0].Shape.Length - 1));
        double peak = terms.Max(term => Simd.Peak(term.Shape) * Simd.Peak(term.Signal));
        Scale = peak > 0 ? peak : 1;
        int pieces = (Columns.End - Columns.First) / Lanes.Count + 1;
        (_signals, _shapes) = ([.. terms.Select(term => term.Signal)], new double[pieces * terms.Length * Lanes.Count]);
        (_values, _bends) = (new double[pieces * Lanes.Count + 2], new double[pieces * Lanes.Count + 2]);
        for (int i = Columns.First, at = 0; i < Columns.End; i += Lanes.Count)
            for (int k = 0; k < terms.Length; k++, at += Lanes.Count)
                Array.Copy(terms[k].Shape, i, _shapes, at, Math.Min(Lanes.Count, Columns.End - i));
    }

    /// <summary>The columns outside which f and its second difference vanish.</summary>
    public (int First, int End) Columns { get; }

    /// <summary>The size of f. Solvers work on f / Scale, so that single precision suits any unit.</summary>
    public double Scale { get; }

    /// <summary>Writes f / Scale at one step, with its second differences in time and along the boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int step, Span<float> values, Span<float> inTime, Span<float> along)
    {
        Span<(double Now, double Bend)> signals = stackalloc (double, double)[_signals.Length];
        for (int k = 0; k < signals.Length; k++)
        {
            double now = At(_signals[k], step);
            signals[k] = (now, At(_signals[k], step + 1) - 2 * now + At(_signals[k], step - 1));
        }
        Sum(signals);
        for (int i = Columns.First, k = 1; i < Columns.End; i += Lanes.Count, k += Lanes.Count)
        {
            int next = k + Wide.Count;
            Put(new(_values, k), new(_values, next), values[i..Columns.End]);
            Put(new(_bends, k), new(_bends, next), inTime[i..Columns.End]);
            Put(Along(k), Along(next), along[i..Columns.End]);
        }
    }

    /// <summary>In double precision, so that f is rounded only once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(ReadOnlySpan<(double Now, double Bend)> signals)
    {
        var shapes = MemoryMarshal.Cast<double, Wide>(_shapes.AsSpan());
        var values = MemoryMarshal.Cast<double, Wide>(_values.AsSpan(1));
        var bends = MemoryMarshal.Cast<double, Wide>(_bends.AsSpan(1));
        for (int i = 0, at = 0; at < shapes.Length; i += 2)
        {
            Wide low = default, high = default, lowBend = default, highBend = default;
            foreach (var (now, bend) in signals)
            {
                Wide first = shapes[at++], second = shapes[at++];
                low += first * now;
                high += second * now;
                lowBend += first * bend;
                highBend += second * bend;
            }
            (values[i], values[i + 1], bends[i], bends[i + 1]) = (low, high, lowBend, highBend);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide Along(int k) => new Wide(_values, k - 1) - 2 * new Wide(_values, k) + new Wide(_values, k + 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Wide low, Wide high, Span<float> to)
    {
        var lanes = Vector.Narrow(low, high);
        if (to.Length >= Lanes.Count) lanes.CopyTo(to);
        else for (int i = 0; i < to.Length; i++) to[i] = lanes[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double At(double[] signal, int step) => (uint)step < signal.Length ? signal[step] / Scale : 0;
}
