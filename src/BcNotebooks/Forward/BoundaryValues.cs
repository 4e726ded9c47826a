using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Dirichlet data f on the boundary row: a sum of terms, each a shape times a signal. For one thread.</summary>
internal sealed class BoundaryValues
{
    private readonly (double[] Shape, double[] Signal, int First, int End)[] _terms;
    private readonly double[] _values, _bends;

    /// <summary>Shapes are sampled at the columns and signals at the steps. A signal is zero beyond its samples.</summary>
    public BoundaryValues(IEnumerable<(double[] Shape, double[] Signal)> terms)
    {
        _terms = [.. from term in terms
                     let range = Survey.NonZero(term.Shape)
                     let first = Math.Max(range.First - 1, 1)
                     let end = Math.Min(range.End + 1, term.Shape.Length - 1)
                     select (term.Shape, term.Signal, first, end)];
        Columns = (_terms.Min(term => term.First), _terms.Max(term => term.End));
        _values = new double[Columns.End - Columns.First + 2];
        _bends = new double[_values.Length];
        double peak = _terms.Max(term => Simd.Peak(term.Shape) * Simd.Peak(term.Signal));
        Scale = peak > 0 ? peak : 1;
    }

    /// <summary>The columns outside which f and its second difference vanish.</summary>
    public (int First, int End) Columns { get; }

    /// <summary>The size of f. Solvers work on f / Scale, so that single precision suits any unit.</summary>
    public double Scale { get; }

    /// <summary>Writes f / Scale at one step, with its second differences in time and along the boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int step, Span<float> values, Span<float> inTime, Span<float> along)
    {
        Array.Clear(_values);
        Array.Clear(_bends);
        bool silent = true;
        foreach (var (shape, signal, first, end) in _terms)
        {
            double now = At(signal, step), bend = At(signal, step + 1) - 2 * now + At(signal, step - 1);
            if (now == 0 && bend == 0) continue;
            Simd.AddScaled(_values.AsSpan(first - Columns.First + 1), now, shape.AsSpan(first..end));
            Simd.AddScaled(_bends.AsSpan(first - Columns.First + 1), bend, shape.AsSpan(first..end));
            silent = false;
        }
        var written = Columns.First..Columns.End;
        if (silent && !values[written].ContainsAnyExcept(0) && !inTime[written].ContainsAnyExcept(0)) return;
        for (int i = Columns.First, k = 1; i < Columns.End; i++, k++)
        {
            values[i] = (float)_values[k];
            inTime[i] = (float)_bends[k];
            along[i] = (float)(_values[k - 1] - 2 * _values[k] + _values[k + 1]);
        }
    }

    private double At(double[] signal, int step) => (uint)step < signal.Length ? signal[step] / Scale : 0;
}
