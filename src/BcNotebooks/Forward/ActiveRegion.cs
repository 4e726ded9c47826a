using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The nodes worth updating: a node matters from when the wave can have reached it until it can no longer be heard at the
/// receivers before the record ends. Times are counted in steps, on tiles of <see cref="Tile"/> cells.
/// </summary>
internal sealed class ActiveRegion(int columns, float[] opens, float[] closes)
{
    public const int Tile = 8;

    /// <summary>The columns to update in a row of tiles at some step of a range, in whole cache lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int First, int End) Columns(int tileRow, int fromStep, int toStep)
    {
        int start = tileRow * columns, first = 0, last = columns - 1;
        while (first <= last && !(opens[start + first] <= toStep && closes[start + first] >= fromStep)) first++;
        while (first <= last && !(opens[start + last] <= toStep && closes[start + last] >= fromStep)) last--;
        return first > last ? (0, 0) : (first * Tile & -Stencil.Line, (last * Tile + Tile + Stencil.Line - 1) & -Stencil.Line);
    }
}
