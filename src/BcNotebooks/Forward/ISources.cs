namespace BcNotebooks;

/// <summary>What sends a wave into the box, together with the condition that the wave meets at the top.</summary>
internal interface ISources
{
    /// <summary>The nodes on which they act.</summary>
    NodeBlock Nodes { get; }

    /// <summary>Their size. The wave in the box is divided by it, so that single precision suits any unit.</summary>
    double Scale { get; }

    /// <summary>
    /// The first row on which the wave equation holds. The rows above it are set by <see cref="Drive"/>.
    /// </summary>
    int FirstRow { get; }

    /// <summary>
    /// Acts on a range of rows that have just come to a step. The ranges of a step run from the top down.
    /// </summary>
    void Drive(PaddedGrid wave, int step, int fromRow, int toRow);
}
