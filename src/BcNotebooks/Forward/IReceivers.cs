namespace BcNotebooks;

/// <summary>What listens to a wave in the box.</summary>
internal interface IReceivers
{
    /// <summary>Reads a range of rows that have just come to a step, after the sources have acted on them.</summary>
    void Record(PaddedGrid wave, int step, int fromRow, int toRow);
}
