using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<float>;
using Wide = System.Numerics.Vector<double>;

namespace BcNotebooks;

/// <summary>The Dirichlet data f on the boundary row: a sum of terms, each a shape times a signal.</summary>
/// <remarks>It keeps scratch space, so each thread needs its own.</remarks>
internal sealed class BoundaryValues
{
    private readonly double[][] _signals;

    /// <summary>
    /// The shapes in the order in which <see cref="Sum"/> reads them. The columns are cut into pieces of one vector of
    /// floats, which is two vectors of doubles. The first piece of every shape comes first, then the second, and so on.
    /// </summary>
    private readonly double[] _shapes;

    /// <summary>The latest f and its second difference in time, with a spare column at either end.</summary>
    private readonly double[] _values, _inTime;

    /// <summary>Shapes are sampled at the columns and signals at the steps. A signal is zero past its end.</summary>
    public BoundaryValues(IEnumerable<(double[] Shape, double[] Signal)> given)
    {
        var terms = given.Select(term => (term.Shape, term.Signal, Range: Survey.NonZero(term.Shape))).ToArray();
        int firstNonZero = terms.Min(term => term.Range.First), endNonZero = terms.Max(term => term.Range.End);
        Columns = (Math.Max(firstNonZero - 1, 1), Math.Min(endNonZero + 1, terms[0].Shape.Length - 1));
        double peak = terms.Max(term => Simd.Peak(term.Shape) * Simd.Peak(term.Signal));
        Scale = peak > 0 ? peak : 1;
        _signals = [.. terms.Select(term => term.Signal)];

        int paddedColumns = ((Columns.End - Columns.First) / Lanes.Count + 1) * Lanes.Count;
        _values = new double[paddedColumns + 2];
        _inTime = new double[paddedColumns + 2];
        _shapes = new double[paddedColumns * terms.Length];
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
        Span<(double Now, double SecondDifference)> signals = stackalloc (double, double)[_signals.Length];
        for (int k = 0; k < signals.Length; k++)
        {
            double now = At(_signals[k], step);
            signals[k] = (now, At(_signals[k], step + 1) - 2 * now + At(_signals[k], step - 1));
        }
        Sum(signals);
        for (int i = Columns.First, k = 1; i < Columns.End; i += Lanes.Count, k += Lanes.Count)
        {
            int next = k + Wide.Count;
            Store(new(_values, k), new(_values, next), values[i..Columns.End]);
            Store(new(_inTime, k), new(_inTime, next), inTime[i..Columns.End]);
            Store(Along(k), Along(next), along[i..Columns.End]);
        }
    }

    /// <summary>Sums the terms at one step, in double precision, so that f is rounded to a float only once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(ReadOnlySpan<(double Now, double SecondDifference)> signals)
    {
        var shapes = MemoryMarshal.Cast<double, Wide>(_shapes.AsSpan());
        var values = MemoryMarshal.Cast<double, Wide>(_values.AsSpan(1));
        var inTime = MemoryMarshal.Cast<double, Wide>(_inTime.AsSpan(1));
        for (int i = 0, at = 0; at < shapes.Length; i += 2)
        {
            Wide low = default, high = default, lowInTime = default, highInTime = default;
            foreach (var (now, difference) in signals)
            {
                Wide first = shapes[at++], second = shapes[at++];
                low += first * now;
                high += second * now;
                lowInTime += first * difference;
                highInTime += second * difference;
            }
            (values[i], values[i + 1], inTime[i], inTime[i + 1]) = (low, high, lowInTime, highInTime);
        }
    }

    /// <summary>The second difference of f along the boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Wide Along(int k) => new Wide(_values, k - 1) - 2 * new Wide(_values, k) + new Wide(_values, k + 1);

    /// <summary>Rounds two vectors to floats, and stores as many as there is room for.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Wide low, Wide high, Span<float> to)
    {
        var lanes = Vector.Narrow(low, high);
        if (to.Length >= Lanes.Count) lanes.CopyTo(to);
        else for (int i = 0; i < to.Length; i++) to[i] = lanes[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double At(double[] signal, int step) => (uint)step < signal.Length ? signal[step] / Scale : 0;
}
