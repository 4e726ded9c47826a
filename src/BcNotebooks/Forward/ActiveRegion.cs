using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The nodes worth updating. A node matters from when the wave can have reached it, until nothing from it can reach the
/// receivers before the record ends. Nodes are grouped into square tiles.
/// </summary>
/// <param name="columns">The number of tiles in a row.</param>
/// <param name="opens">For each tile, row by row, the first step at which it matters.</param>
/// <param name="closes">For each tile, the last step at which it matters.</param>
internal sealed class ActiveRegion(int columns, float[] opens, float[] closes)
{
    /// <summary>The number of nodes along the side of a tile.</summary>
    public const int Tile = 8;

    /// <summary>The columns to update in a row of tiles at some step of a range, in whole cache lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int First, int End) Columns(int tileRow, int fromStep, int toStep)
    {
        int start = tileRow * columns, first = 0, last = columns - 1;
        while (first <= last && !(opens[start + first] <= toStep && closes[start + first] >= fromStep)) first++;
        while (first <= last && !(opens[start + last] <= toStep && closes[start + last] >= fromStep)) last--;
        if (first > last) return (0, 0);

        // The mask rounds down to a multiple of the line, which is a power of two.
        const int Mask = -Stencil.Line;
        return (first * Tile & Mask, ((last + 1) * Tile + Stencil.Line - 1) & Mask);
    }
}
