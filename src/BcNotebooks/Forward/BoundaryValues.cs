using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Dirichlet data f on the boundary row: a sum of terms, each a shape times a signal.</summary>
internal sealed class BoundaryValues
{
    private readonly (double[] Shape, double[] Signal, int First, int End)[] _terms;

    /// <summary>Shapes are sampled at the columns and signals at the steps. A signal is zero beyond its samples.</summary>
    public BoundaryValues(IEnumerable<(double[] Shape, double[] Signal)> terms)
    {
        _terms = [.. from term in terms
                     let range = Survey.NonZero(term.Shape)
                     select (term.Shape, term.Signal, Math.Max(range.First - 1, 1), Math.Min(range.End + 1, term.Shape.Length - 1))];
        Columns = (_terms.Min(term => term.First), _terms.Max(term => term.End));
        Scale = _terms.Max(term => term.Shape.Max(Math.Abs) * term.Signal.Max(Math.Abs)) is > 0 and var peak ? peak : 1;
    }

    /// <summary>The columns outside which f and its second difference vanish.</summary>
    public (int First, int End) Columns { get; }

    /// <summary>The size of f. Solvers work on f / Scale, so that single precision suits any unit.</summary>
    public double Scale { get; }

    /// <summary>Writes f / Scale at one step, with its second differences in time and along the boundary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(int step, Span<float> values, Span<float> inTime, Span<float> along)
    {
        values[Columns.First..Columns.End].Clear();
        inTime[Columns.First..Columns.End].Clear();
        along[Columns.First..Columns.End].Clear();
        foreach (var (shape, signal, first, end) in _terms)
        {
            double now = At(signal, step), bend = At(signal, step + 1) - 2 * now + At(signal, step - 1);
            if (now == 0 && bend == 0) continue;
            for (int i = first; i < end; i++)
            {
                values[i] += (float)(shape[i] * now);
                inTime[i] += (float)(shape[i] * bend);
                along[i] += (float)((shape[i - 1] - 2 * shape[i] + shape[i + 1]) * now);
            }
        }
    }

    private double At(double[] signal, int step) => (uint)step < signal.Length ? signal[step] / Scale : 0;
}
