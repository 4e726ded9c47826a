namespace BcNotebooks;

/// <summary>Solves for the wave of a boundary control by one <see cref="Scheme"/>. Each thread has its own.</summary>
internal interface IBoundaryShot
{
    /// <summary>The number of steps that it must make beyond the end of a record.</summary>
    int ExtraSteps { get; }

    /// <summary>Sends a wave from rest, and fills a record with its outward flux on the boundary.</summary>
    /// <param name="values">The control f.</param>
    /// <param name="region">The nodes to update.</param>
    /// <param name="record">Receives all columns of the box at step 0, then all at step 1, and so on to 2T.</param>
    /// <param name="lateColumns">The only columns that are written after the time T.</param>
    /// <param name="cancellation">Stops the work.</param>
    void Record(BoundaryValues values, ActiveRegion region, float[] record, (int First, int End) lateColumns,
        CancellationToken cancellation);

    /// <summary>Sends a wave from rest, and yields it on the nodes of the box at each of these steps.</summary>
    IEnumerable<Field> Snapshots(
        BoundaryValues values, ActiveRegion region, IEnumerable<int> steps, CancellationToken cancellation);
}
