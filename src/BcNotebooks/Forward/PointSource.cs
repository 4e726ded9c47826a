using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The source w(t) δ(x − point) of a simulated shot.</summary>
/// <remarks>
/// <see cref="PointSources"/> does the same for the many sources of a fit, faster but with more rounding. This class
/// rounds each node's force only once. The conversion of records to a survey magnifies even their rounding, so the rows
/// of stored studies open to the same errors only with this arithmetic.
/// </remarks>
/// <param name="scheme">The grid and its speeds.</param>
/// <param name="top">What lies above.</param>
/// <param name="point">Where the source is.</param>
/// <param name="wavelet">w at every step.</param>
internal sealed unsafe class PointSource(Leapfrog scheme, Top top, GridPoint point, double[] wavelet) : ISources
{
    public double Scale { get; } = Simd.Peak(wavelet);

    public NodeBlock Nodes { get; } = GridPoint.BlockAround([point]);

    public int FirstRow => MirrorTop.FirstRow(top);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drive(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        if (step > 0 && GridPoint.Reaches(Nodes, fromRow, toRow))
        {
            // The wavelet jumps from zero to its first value, so it acts for half of the first step.
            double force = Stencil.Denominator * wavelet[step - 1] / Scale * (step == 1 ? 0.5 : 1);
            foreach (var (row, column, weight) in point.Nodes)
            {
                if (row < fromRow || row >= toRow) continue;
                wave[row][column] += (float)(force * weight * scheme.Weights[row][column] * MirrorTop.InverseMass(row));
            }
        }
        MirrorTop.Apply(top, wave, fromRow, toRow);
    }
}
