using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>
/// Receivers of the outward flux u_ν = (14f − 16u₁ + 2u₂ + 4q) / 12h, at every column of the boundary.
/// </summary>
/// <remarks>
/// The formula follows from Taylor's for the rows 1 and 2: q = h² u_zz is known, and the third derivative cancels.
/// </remarks>
/// <param name="source">The control on that boundary, which knows q.</param>
/// <param name="recorder">Gets the flux at each step.</param>
internal sealed class FluxReceivers(BoundarySource source, FluxReceivers.Recorder recorder) : IReceivers
{
    /// <summary>The 12 of the formula. The recorder divides by it, and by h.</summary>
    public const int Denominator = 12;

    private readonly Lanes[] _flux = new Lanes[source.NormalCurvature.Length];

    /// <summary>Receives the flux times 12h, divided by the scale of the boundary values.</summary>
    public delegate void Recorder(int step, ReadOnlySpan<float> flux);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Record(PaddedGrid wave, int step, int fromRow, int toRow)
    {
        if (fromRow > BoundarySource.LastRowRead || toRow <= BoundarySource.LastRowRead) return;
        Span<Lanes> top = wave.Lanes(0), first = wave.Lanes(1), second = wave.Lanes(2), q = source.NormalCurvature;
        for (int i = 0; i < _flux.Length; i++) _flux[i] = 14 * top[i] - 16 * first[i] + 2 * second[i] + 4 * q[i];
        recorder(step, MemoryMarshal.Cast<Lanes, float>(_flux.AsSpan()));
    }
}
