using System.Numerics;
using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>Dirichlet data f on the boundary row: a sum of terms, each a shape times a signal.</summary>
internal sealed class BoundaryValues
{
    private readonly (double[] Signal, double Weight)[] _signals;

    /// <summary>For each vector of columns, and in it for each term, the shape over its peak and the second difference.</summary>
    private readonly (Lanes Value, Lanes Bend)[] _shapes;

    /// <summary>Shapes are sampled at the columns and signals at the steps. A signal is zero beyond its samples.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BoundaryValues(IEnumerable<(double[] Shape, double[] Signal)> given)
    {
        var terms = given
            .Select(term => (term.Shape, term.Signal, Range: Survey.NonZero(term.Shape), Peak: Simd.Peak(term.Shape))).ToArray();
        Columns = (Math.Max(terms.Min(term => term.Range.First) - 1, 1),
            Math.Min(terms.Max(term => term.Range.End) + 1, terms[0].Shape.Length - 1));
        double peak = terms.Max(term => term.Peak * Simd.Peak(term.Signal));
        Scale = peak > 0 ? peak : 1;
        _signals = [.. terms.Select(term => (term.Signal, term.Peak / Scale))];
        _shapes = new (Lanes, Lanes)[terms.Length * ((Columns.End - Columns.First) / Lanes.Count + 1)];
        for (int k = 0; k < terms.Length; k++)
            for (int i = Columns.First; i < Columns.End && terms[k].Peak > 0; i++)
            {
                var (shape, size) = (terms[k].Shape, terms[k].Peak);
                var (vector, lane) = Math.DivRem(i - Columns.First, Lanes.Count);
                ref var at = ref _shapes[vector * terms.Length + k];
                at = (at.Value.WithElement(lane, Single(shape[i] / size)),
                    at.Bend.WithElement(lane, Single((shape[i - 1] - 2 * shape[i] + shape[i + 1]) / size)));
            }
    }

    /// <summary>The columns outside which f and its second difference vanish.</summary>
    public (int First, int End) Columns { get; }

    /// <summary>The size of f. Solvers work on f / Scale, so that single precision suits any unit.</summary>
    public double Scale { get; }

    /// <summary>Writes f / Scale at one step, with its second differences in time and along the boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int step, Span<float> values, Span<float> inTime, Span<float> along)
    {
        Span<(float Now, float Bend)> signals = stackalloc (float, float)[_signals.Length];
        for (int k = 0; k < signals.Length; k++)
        {
            var (signal, weight) = _signals[k];
            double now = At(signal, step);
            signals[k] = (Single(weight * now), Single(weight * (At(signal, step + 1) - 2 * now + At(signal, step - 1))));
        }
        for (int i = Columns.First, at = 0; i < Columns.End; i += Lanes.Count)
        {
            Lanes value = default, timeBend = default, lineBend = default;
            foreach (var (now, bend) in signals)
            {
                ref var shape = ref _shapes[at++];
                value += shape.Value * now;
                timeBend += shape.Value * bend;
                lineBend += shape.Bend * now;
            }
            Put(value, values[i..Columns.End]);
            Put(timeBend, inTime[i..Columns.End]);
            Put(lineBend, along[i..Columns.End]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Put(Lanes lanes, Span<float> to)
    {
        if (to.Length >= Lanes.Count) lanes.CopyTo(to);
        else for (int i = 0; i < to.Length; i++) to[i] = lanes[i];
    }

    /// <summary>Drops what is far below the peak's rounding, so that no product of two is a slow denormal number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Single(double value) => Math.Abs(value) < 1e-15 ? 0 : (float)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double At(double[] signal, int step) => (uint)step < signal.Length ? signal[step] : 0;
}
