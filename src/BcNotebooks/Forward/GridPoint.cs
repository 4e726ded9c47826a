namespace BcNotebooks;

/// <summary>A point between the nodes of a box, shared among the nodes around it by Lagrange's weights.</summary>
/// <remarks>Row 0 of the box is a mirror. Under an open top it is a free one, too far up to be heard.</remarks>
internal sealed class GridPoint
{
    /// <summary>The number of nodes on each side that take a share.</summary>
    private const int Reach = 3;

    public GridPoint(Box box, Top top, PlaneVector point)
    {
        double row = box.X2.IndexOf(point.X2), column = box.X1.IndexOf(point.X1);
        Row = (int)row;
        Columns = ((int)column - Reach, (int)column + Reach + 1);

        // A node above the top stands for its mirror image, which has the opposite sign unless the top is rigid.
        Nodes = [.. from down in Shares(row)
                    from across in Shares(column)
                    let sign = top == Top.Rigid ? 1 : Math.Sign(down.Node)
                    let weight = sign * down.Weight * across.Weight
                    where weight != 0
                    select (Math.Abs(down.Node), across.Node, weight)];
    }

    public int Row { get; }

    /// <summary>A range that holds the columns of its nodes.</summary>
    public (int First, int End) Columns { get; }

    public (int Row, int Column, double Weight)[] Nodes { get; }

    /// <summary>False if it certainly has no node in this range of rows.</summary>
    public bool IsNear(int fromRow, int toRow) => fromRow <= Row + Reach && toRow > Row - Reach;

    private static (int Node, double Weight)[] Shares(double index) =>
        Lagrange.Weights(first: (int)index - Reach + 1, count: 2 * Reach, index);
}
