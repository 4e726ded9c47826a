using System.Runtime.CompilerServices;
using Lanes = System.Numerics.Vector<float>;

namespace BcNotebooks;

/// <summary>The top of a box with point sources. A rigid one mirrors the wave evenly, and the others oddly.</summary>
internal static class MirrorTop
{
    private const int GhostRows = Stencil.Reach;

    /// <summary>The first row on which the wave equation holds.</summary>
    public static int FirstRow(Top top) => top == Top.Rigid ? 0 : 1;

    /// <summary>The factor on a force in a row. A node on a rigid top has half a cell, and so half the mass.</summary>
    public static int InverseMass(int row) => row == 0 ? 2 : 1;

    /// <summary>Sets the rows above the top, as soon as those that they mirror have reached a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Top top, PaddedGrid wave, int fromRow, int toRow)
    {
        if (fromRow > GhostRows || toRow <= GhostRows) return;
        if (top == Top.Rigid)
        {
            for (int row = 1; row <= GhostRows; row++) wave.Row(row).CopyTo(wave.Row(-row));
            return;
        }

        // Row 0 stays at rest, so row 1 is the first to be updated, and needs one ghost row.
        Span<Lanes> ghost = wave.Lanes(-1), first = wave.Lanes(1);
        for (int i = 0; i < ghost.Length; i++) ghost[i] = new Lanes(2 * Propagator.Rest) - first[i];
    }
}
