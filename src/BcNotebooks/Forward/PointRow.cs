namespace BcNotebooks;

/// <summary>
/// Points that lie side by side at one depth. They share their weights down the rows, so that part of the work is done
/// once for them all.
/// </summary>
/// <param name="Points">The points, each with its index among all points.</param>
internal sealed record PointRow((int Index, GridPoint Point)[] Points)
{
    /// <summary>The columns that a point is spread over, with two spare ones to fill a vector.</summary>
    public const int ColumnsOfPoint = 8;

    /// <summary>Any of the points, for its shares of the rows.</summary>
    public GridPoint First { get; } = Points[0].Point;

    public int FirstColumn { get; } = Points.Min(one => one.Point.FirstColumn);

    /// <summary>The number of columns that they cover, in whole vectors.</summary>
    public int Width { get; } = WidthOf(Points.Select(one => one.Point.FirstColumn));

    /// <summary>Groups points. Each joins the one before it if they share their depth and some columns.</summary>
    public static PointRow[] Of(GridPoint[] points)
    {
        List<PointRow> rows = [];
        for (int first = 0, end = 1; first < points.Length; end++)
        {
            if (end < points.Length && AreSideBySide(points[end - 1], points[end])) continue;
            rows.Add(new([.. Enumerable.Range(first, end - first).Select(index => (index, points[index]))]));
            first = end;
        }
        return [.. rows];

        static bool AreSideBySide(GridPoint a, GridPoint b) =>
            a.Depth == b.Depth && Math.Abs(a.FirstColumn - b.FirstColumn) < ColumnsOfPoint;
    }

    private static int WidthOf(IEnumerable<int> firstColumns)
    {
        int covered = firstColumns.Max() - firstColumns.Min() + ColumnsOfPoint;
        return (covered + ColumnsOfPoint - 1) / ColumnsOfPoint * ColumnsOfPoint;
    }
}
