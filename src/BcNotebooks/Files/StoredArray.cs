namespace BcNotebooks;

/// <summary>Takes consecutive values of an array. The first has the index <paramref name="at"/> in the file's order.</summary>
internal delegate void Piece(long at, ReadOnlySpan<double> values);

/// <summary>An array of real numbers in a file, of which only the header has been read.</summary>
/// <param name="Name">What messages call it, such as a key in quotes.</param>
/// <param name="Shape">The lengths of its axes.</param>
/// <param name="FortranOrder">Whether the first axis runs fastest in the file.</param>
/// <param name="Read">Hands out every value once, in small pieces that may come in any order.</param>
internal sealed record StoredArray(string Name, long[] Shape, bool FortranOrder, Action<Piece> Read)
{
    public double Count => CountOf(Shape);

    public string Size => Text(Shape);

    public static double CountOf(IEnumerable<long> shape) => shape.Aggregate(1.0, (product, length) => product * length);

    public static string Text(IReadOnlyList<long> shape) =>
        shape.Count == 0 ? "a single number" : string.Join(" × ", shape.Select(length => Invariant($"{length}")));

    /// <summary>Room for all values, unless they are too many.</summary>
    public double[] Allocate()
    {
        Limits.Require($"Unpacking {Count:N0} values", "Save a smaller array", Count * sizeof(double));
        Check.That(Count <= Array.MaxLength, $"{Name} has {Count:N0} values, more than an array can hold.");
        return new double[(int)Count];
    }

    /// <summary>The values of an array that has two axes of these lengths and no others longer than one.</summary>
    public Matrix<double> ReadMatrix(int rows, int columns) => FortranOrder
        ? Matrix<double>.Build.Dense(rows, columns, ReadValues())
        : Matrix<double>.Build.Dense(columns, rows, ReadValues()).Transpose();

    /// <summary>The finite values of an array that has at most one axis longer than one.</summary>
    public double[] ReadVector(int? count = null)
    {
        Check.That(Shape.Count(length => length != 1) <= 1, $"{Name} is {Size}, but must have one axis.");
        Check.That(Count == (count ?? Count), $"{Name} has {Count} values, but must have {count}.");
        double[] values = ReadValues();
        int bad = Array.FindIndex(values, value => !double.IsFinite(value));
        Check.That(bad < 0, $"{Name} holds a NaN or an infinite value, first at index {bad}.");
        return values;
    }

    public Axis ReadAxis() => EvenlySpaced(ReadVector(), Name);

    public static Axis EvenlySpaced(double[] values, string name)
    {
        Check.That(values.Length >= 3 && values[0] != values[^1], $"{name} must hold three or more different values.");
        var axis = Axis.Between(values[0], values[^1], values.Length);
        int worst = Enumerable.Range(0, values.Length).MaxBy(i => Math.Abs(values[i] - axis[i]));
        Check.That(Math.Abs(values[worst] - axis[worst]) <= 0.02 * Math.Abs(axis.Step),
            $"{name} must be evenly spaced, but value {worst} is {values[worst]:G7} where {axis[worst]:G7} is expected. " +
            $"Resample the data.");
        return axis;
    }

    private double[] ReadValues()
    {
        double[] values = Allocate();
        Read((at, piece) => piece.CopyTo(values.AsSpan((int)at)));
        return values;
    }
}
