namespace BcNotebooks;

/// <summary>Sources that send a wave into the box. They also impose the boundary condition at its top.</summary>
internal interface ISources
{
    /// <summary>The nodes on which they act.</summary>
    NodeBlock Nodes { get; }

    /// <summary>Their amplitude. The wave is divided by it, so that single precision suits any unit.</summary>
    double Scale { get; }

    /// <summary>
    /// The first row on which the wave equation holds. The rows above it are set by <see cref="Drive"/>.
    /// </summary>
    int FirstRow { get; }

    /// <summary>
    /// Acts on a range of rows that have just reached a step. The ranges of a step run from the top down.
    /// </summary>
    void Drive(PaddedGrid wave, int step, int fromRow, int toRow);
}
