namespace BcNotebooks;

/// <summary>Receivers, which record a wave while the <see cref="Propagator"/> advances it.</summary>
internal interface IReceivers
{
    /// <summary>Reads a range of rows that have just reached a step, after the sources have acted on them.</summary>
    void Record(PaddedGrid wave, int step, int fromRow, int toRow);
}
