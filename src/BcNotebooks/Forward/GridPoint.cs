using System.Runtime.Intrinsics;

namespace BcNotebooks;

/// <summary>A point between the nodes of a box, shared among the nodes around it by Lagrange's weights.</summary>
/// <remarks>Row 0 of the box is a mirror. Under an open top it is a free one, too far up to be heard.</remarks>
internal sealed class GridPoint
{
    /// <summary>The number of nodes on each side that take a share.</summary>
    private const int Reach = 3;

    private readonly int _row, _column;
    private readonly (int Node, double Weight)[] _down, _across;

    public GridPoint(Box box, Top top, PlaneVector point)
    {
        double row = box.X2.IndexOf(point.X2), column = box.X1.IndexOf(point.X1);
        (Depth, _row, _column, _across) = (row, (int)row, (int)column, Shares(column));

        // A node above the top stands for its mirror image, which has the opposite sign unless the top is rigid.
        _down = Array.ConvertAll(Shares(row),
            share => (Math.Abs(share.Node), share.Weight * (top == Top.Rigid ? 1 : Math.Sign(share.Node))));
        Rows = [.. from share in _down
                   where share.Weight != 0
                   group share.Weight by share.Node into weights
                   select (weights.Key, weights.Sum())];

        double[] lanes = [.. _across.Select(share => share.Weight), 0, 0];
        (FirstColumn, Left, Right) = (_across[0].Node, Vector256.Create(lanes), Vector256.Create(lanes, index: 4));
    }

    /// <summary>The row, with its fraction.</summary>
    public double Depth { get; }

    /// <summary>The share of each node.</summary>
    public (int Row, int Column, double Weight)[] Nodes => field ??=
        [.. from down in _down from across in _across select (down.Node, across.Node, down.Weight * across.Weight)];

    /// <summary>The same as a product: the shares of the rows.</summary>
    public (int Row, double Weight)[] Rows { get; }

    public int FirstColumn { get; }

    /// <summary>The shares of four columns from the first one on, as a vector.</summary>
    public Vector256<double> Left { get; }

    /// <summary>Those of the next four. The last two are zero.</summary>
    public Vector256<double> Right { get; }

    /// <summary>The rows in which these points lie, and columns that hold all their nodes.</summary>
    public static NodeBlock BlockAround(IReadOnlyList<GridPoint> points) => new(
        points.Min(point => point._column) - Reach, points.Max(point => point._column) + Reach + 1,
        points.Min(point => point._row), points.Max(point => point._row) + 1);

    /// <summary>False if the points of such a block certainly have no node in a range of rows.</summary>
    public static bool Reaches(NodeBlock block, int fromRow, int toRow) =>
        fromRow < block.EndRow + Reach && toRow > block.FirstRow - Reach;

    /// <summary>The same for this point alone.</summary>
    public bool Reaches(int fromRow, int toRow) => fromRow <= _row + Reach && toRow > _row - Reach;

    private static (int Node, double Weight)[] Shares(double index) =>
        Lagrange.Weights(first: (int)index - Reach + 1, count: 2 * Reach, index);
}
