using System.Runtime.Intrinsics;

namespace BcNotebooks;

/// <summary>A point between the nodes of a box, shared among the nodes around it by Lagrange's weights.</summary>
/// <remarks>
/// A node's share is the product of its row's and its column's. Row 0 of the box is a mirror. Under an open top it is
/// a free one, too far up to be heard.
/// </remarks>
internal sealed class GridPoint
{
    /// <summary>The number of nodes on each side that take a share.</summary>
    private const int Reach = 3;

    private readonly int _row, _column;
    private readonly (int Node, double Weight)[] _down, _across;

    public GridPoint(Box box, Top top, PlaneVector point)
    {
        double column = box.X1.IndexOf(point.X1);
        Depth = box.X2.IndexOf(point.X2);
        _row = (int)Depth;
        _column = (int)column;
        _across = Shares(column);

        // A node above the top stands for its mirror image, which has the opposite sign unless the top is rigid.
        _down = Array.ConvertAll(Shares(Depth),
            share => (Math.Abs(share.Node), share.Weight * (top == Top.Rigid ? 1 : Math.Sign(share.Node))));
        Rows = [.. from share in _down
                   where share.Weight != 0
                   group share.Weight by share.Node into weights
                   select (weights.Key, weights.Sum())];

        double[] lanes = [.. _across.Select(share => share.Weight), 0, 0];
        FirstColumn = _across[0].Node;
        LeftShares = Vector256.Create(lanes);
        RightShares = Vector256.Create(lanes, index: Vector256<double>.Count);
    }

    /// <summary>The distance from row 0, in cells.</summary>
    public double Depth { get; }

    /// <summary>The share of each node.</summary>
    public (int Row, int Column, double Weight)[] Nodes => field ??=
        [.. from down in _down from across in _across select (down.Node, across.Node, down.Weight * across.Weight)];

    /// <summary>The shares of the rows. Each row stands once, with the share of its mirror image added.</summary>
    public (int Row, double Weight)[] Rows { get; }

    /// <summary>The first of the six columns that take a share.</summary>
    public int FirstColumn { get; }

    /// <summary>The shares of the first four columns.</summary>
    public Vector256<double> LeftShares { get; }

    /// <summary>The shares of the last two columns, and two zeros that fill the vector.</summary>
    public Vector256<double> RightShares { get; }

    /// <summary>The rows in which these points lie, and columns that hold all their nodes.</summary>
    public static NodeBlock BlockAround(IReadOnlyList<GridPoint> points) => new(
        points.Min(point => point._column) - Reach, points.Max(point => point._column) + Reach + 1,
        points.Min(point => point._row), points.Max(point => point._row) + 1);

    /// <summary>False if the points of such a block certainly have no node in a range of rows.</summary>
    public static bool Reaches(NodeBlock block, int fromRow, int toRow) =>
        fromRow < block.EndRow + Reach && toRow > block.FirstRow - Reach;

    /// <summary>False if this point certainly has no node in a range of rows.</summary>
    public bool Reaches(int fromRow, int toRow) => fromRow <= _row + Reach && toRow > _row - Reach;

    private static (int Node, double Weight)[] Shares(double index) =>
        Lagrange.Weights(first: (int)index - Reach + 1, count: 2 * Reach, index);
}
