using System.Runtime.Intrinsics;

namespace BcNotebooks;

/// <summary>A point between the nodes of a box, shared among the nodes around it by Lagrange's weights.</summary>
/// <remarks>Row 0 of the box is a mirror. Under an open top it is a free one, too far up to be heard.</remarks>
internal sealed class GridPoint
{
    /// <summary>The number of nodes on each side that take a share.</summary>
    private const int Reach = 3;

    public GridPoint(Box box, Top top, PlaneVector point)
    {
        var (down, across) = (Shares(box.X2.IndexOf(point.X2)), Shares(box.X1.IndexOf(point.X1)));

        // A node above the top stands for its mirror image, which has the opposite sign unless the top is rigid.
        var mirrored = down.GroupBy(
            share => Math.Abs(share.Node), share => share.Weight * (top == Top.Rigid ? 1 : Math.Sign(share.Node)));
        Rows = [.. mirrored.OrderBy(row => row.Key).Select(row => (row.Key, (float)row.Sum()))];

        var lanes = new float[Vector256<float>.Count];
        for (int i = 0; i < across.Length; i++) lanes[i] = (float)across[i].Weight;
        (FirstColumn, ColumnWeights) = (across[0].Node, Vector256.Create(lanes));
    }

    /// <summary>The rows that take a share, from the top down.</summary>
    public (int Row, float Weight)[] Rows { get; }

    public int FirstColumn { get; }

    /// <summary>The shares of the columns from the first one on, as one vector. Its last lanes are zero.</summary>
    public Vector256<float> ColumnWeights { get; }

    /// <summary>The smallest block that holds the nodes of all these points.</summary>
    public static NodeBlock BlockAround(IReadOnlyList<GridPoint> points) => new(
        points.Min(point => point.FirstColumn), points.Max(point => point.FirstColumn) + 2 * Reach,
        points.Min(point => point.Rows[0].Row), points.Max(point => point.Rows[^1].Row) + 1);

    private static (int Node, double Weight)[] Shares(double index) =>
        Lagrange.Weights(first: (int)index - Reach + 1, count: 2 * Reach, index);
}
