namespace BcNotebooks;

/// <summary>The order of the values in a raw file, or in a single column of text.</summary>
public enum RawOrder
{
    /// <summary>Column by column: depth runs fastest.</summary>
    Columns,

    /// <summary>Row by row: the lateral position runs fastest.</summary>
    Rows,
}
