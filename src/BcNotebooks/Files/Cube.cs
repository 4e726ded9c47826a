namespace BcNotebooks;

/// <summary>
/// A stored array seen with three axes of known lengths, which tell in what order the file has them. Axes of length one may be
/// missing from the file, or added to it.
/// </summary>
internal sealed class Cube
{
    /// <summary>Where lengths are equal, the earlier wins.</summary>
    private static readonly int[][] Orders = [[0, 1, 2], [0, 2, 1], [2, 1, 0], [1, 0, 2], [1, 2, 0], [2, 0, 1]];

    private readonly StoredArray _array;
    private readonly int[] _sizes, _slowestFirst;

    public Cube(StoredArray array, int[] sizes, string[] names, List<string> notes)
    {
        int[]? order = OrderOf(array, sizes);
        Check.That(order is not null,
            $"{array.Name} is {array.Size}, but must be {string.Join(" × ", names)}, {string.Join(" × ", sizes)}.");
        if (order != Orders[0])
            notes.Add($"The axes of {array.Name} are swapped: it is {Text(order!)}, not {Text(Orders[0])}. " +
                "They were put in order.");
        (_array, _sizes, _slowestFirst) = (array, sizes, array.FortranOrder ? [.. Enumerable.Reverse(order!)] : order!);
        // Runs along an axis of length one would be single values.
        _slowestFirst = [.. _slowestFirst.OrderBy(axis => sizes[axis] > 1)];

        string Text(int[] axes) => string.Join(" × ", axes.Where(axis => sizes[axis] > 1).Select(axis => names[axis]));
    }

    /// <summary>Takes values that run along an axis from the indices <paramref name="at"/>, which it may change.</summary>
    public delegate void Run(int[] at, int axis, ReadOnlySpan<double> values);

    public static bool Fits(StoredArray array, params int[] sizes) => OrderOf(array, sizes) is not null;

    public void Read(Run take)
    {
        var (slow, middle, fast, at) = (_slowestFirst[0], _slowestFirst[1], _slowestFirst[2], new int[3]);
        _array.Read((first, values) =>
        {
            for (int count; values.Length > 0; first += count, values = values[count..])
            {
                var (line, along) = Math.DivRem(first, _sizes[fast]);
                (at[slow], at[middle], at[fast]) = ((int)(line / _sizes[middle]), (int)(line % _sizes[middle]), (int)along);
                count = Math.Min(values.Length, _sizes[fast] - at[fast]);
                take(at, fast, values[..count]);
            }
        });
    }

    private static int[]? OrderOf(StoredArray array, int[] sizes) => sizes.Contains(0) ? null : Array.Find(Orders, axes =>
        axes.Select(axis => (long)sizes[axis]).Where(length => length != 1)
            .SequenceEqual(array.Shape.Where(length => length != 1)));
}
