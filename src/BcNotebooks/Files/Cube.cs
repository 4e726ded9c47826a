namespace BcNotebooks;

/// <summary>
/// A stored array that should have three axes of known lengths, such as sources × receivers × times. The lengths tell
/// in what order the file has the axes. Axes of length one may be missing from the file, or added to it.
/// </summary>
internal sealed class Cube
{
    /// <summary>The orders of axes that are tried. Where lengths are equal, the earlier order wins.</summary>
    private static readonly int[][] Orders = [[0, 1, 2], [0, 2, 1], [2, 1, 0], [1, 0, 2], [1, 2, 0], [2, 0, 1]];

    private readonly StoredArray _array;
    private readonly int[] _sizes, _slowestFirst;

    public Cube(StoredArray array, int[] sizes, string[] names, List<string> notes)
    {
        int[] order = OrderOf(array.Shape, sizes) ?? throw new InputException(
            $"{array.Name} is {array.Size}, but must be {string.Join(" × ", names)}, {string.Join(" × ", sizes)}.");
        if (order != Orders[0])
            notes.Add($"The axes of {array.Name} are swapped: it is {Text(order)}, not {Text(Orders[0])}. " +
                "They were put in order.");
        (_array, _sizes) = (array, sizes);
        var inFile = array.FortranOrder ? Enumerable.Reverse(order) : order;
        // Axes of length one count as the slowest, since runs along them would be single values.
        _slowestFirst = [.. inFile.OrderBy(axis => sizes[axis] > 1)];

        string Text(int[] axes) => string.Join(" × ", axes.Where(axis => sizes[axis] > 1).Select(axis => names[axis]));
    }

    /// <summary>Receives values that run along an axis from the three indices given, which it may change.</summary>
    public delegate void RunHandler(int[] at, int axis, ReadOnlySpan<double> values);

    /// <summary>Whether an array of this shape has these sizes in some order.</summary>
    public static bool Fits(long[] shape, params int[] sizes) => OrderOf(shape, sizes) is not null;

    /// <summary>Hands out every value once, in runs along the axis that is fastest in the file.</summary>
    public void Read(RunHandler take)
    {
        var (slow, middle, fast) = (_slowestFirst[0], _slowestFirst[1], _slowestFirst[2]);
        var at = new int[3];
        _array.Read((first, values) =>
        {
            while (values.Length > 0)
            {
                var (line, along) = Math.DivRem(first, _sizes[fast]);
                at[slow] = (int)(line / _sizes[middle]);
                at[middle] = (int)(line % _sizes[middle]);
                at[fast] = (int)along;
                int count = Math.Min(values.Length, _sizes[fast] - at[fast]);
                take(at, fast, values[..count]);
                first += count;
                values = values[count..];
            }
        });
    }

    private static int[]? OrderOf(long[] shape, int[] sizes)
    {
        if (sizes.Contains(0)) return null;
        var stored = shape.Where(length => length != 1);
        return Array.Find(Orders, axes =>
            axes.Select(axis => (long)sizes[axis]).Where(length => length != 1).SequenceEqual(stored));
    }
}
