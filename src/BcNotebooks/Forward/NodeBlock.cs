namespace BcNotebooks;

/// <summary>A rectangle of the nodes of a box. The ends are not part of it.</summary>
internal readonly record struct NodeBlock(int FirstColumn, int EndColumn, int FirstRow, int EndRow)
{
    /// <summary>A range of columns on the boundary.</summary>
    public static NodeBlock OnBoundary((int First, int End) columns) => new(columns.First, columns.End, 0, 1);
}
