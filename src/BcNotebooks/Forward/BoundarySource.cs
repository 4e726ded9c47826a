using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>A boundary control: the wave is prescribed on row 0.</summary>
/// <remarks>
/// The row is set to f. The stencil of row 1 also reads a ghost row above the boundary. That is set to 2f − u₁ + q,
/// where q is the second difference h² u_zz. The wave equation gives it from the control: q = h² (ρ f_tt − f_xx).
/// </remarks>
/// <param name="scheme">The grid and its speeds.</param>
/// <param name="values">The boundary values f.</param>
internal sealed class BoundarySource(Leapfrog scheme, BoundaryValues values) : ISources
{
    /// <summary>The flux reads down to this row, so the boundary is set once this row has reached a step.</summary>
    public const int LastRowRead = 2;

    /// <summary>Rows for f, its second differences in time and along the boundary, and q.</summary>
    private readonly PaddedGrid _scratch = new(scheme.Box.X1.Count, 4);

    /// <summary>Makes the source the transpose of the flux formula, times −½, for an adjoint wave: q = 6f.</summary>
    public bool IsAdjoint { get; init; }

    public NodeBlock Nodes => NodeBlock.OnBoundary(values.Columns);

    public double Scale => values.Scale;

    public int FirstRow => 1;

    /// <summary>The second difference q at the latest step.</summary>
    public Span<Lanes> NormalCurvature => _scratch.Lanes(3);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drive(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        if (fromRow > LastRowRead || toRow <= LastRowRead) return;
        values.Write(step, _scratch.Row(0), _scratch.Row(1), _scratch.Row(2));
        Span<Lanes> f = _scratch.Lanes(0), inTime = _scratch.Lanes(1), along = _scratch.Lanes(2);
        Span<Lanes> q = NormalCurvature, k = scheme.Weights.Lanes(0);
        Span<Lanes> ghost = wave.Lanes(-1), top = wave.Lanes(0), first = wave.Lanes(1);
        var rest = new Lanes(Propagator.Rest);
        for (int i = 0; i < f.Length; i++)
        {
            // The spare columns have k = 0 and f = 0; the small term keeps their quotient a number.
            q[i] = IsAdjoint ? 6 * f[i] : inTime[i] / (Stencil.Denominator * k[i] + rest) - along[i];
            top[i] = f[i] + rest;
            ghost[i] = 2 * top[i] - first[i] + q[i];
        }
    }
}
