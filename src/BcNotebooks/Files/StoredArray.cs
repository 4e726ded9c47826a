namespace BcNotebooks;

/// <summary>Receives consecutive values of an array, and the index of the first of them in the file's order.</summary>
internal delegate void PieceHandler(long first, ReadOnlySpan<double> values);

/// <summary>An array of real numbers in a file, of which only the header has been read.</summary>
/// <param name="Name">What messages call it, such as a key in quotes.</param>
/// <param name="Shape">The lengths of its axes.</param>
/// <param name="FortranOrder">Whether the first axis runs fastest in the file.</param>
/// <param name="Read">Hands out every value once, in small pieces that may come in any order.</param>
internal sealed record StoredArray(string Name, long[] Shape, bool FortranOrder, Action<PieceHandler> Read)
{
    /// <summary>The number of values. It is a double, since a damaged header may claim any number.</summary>
    public double Count => CountOf(Shape);

    /// <summary>The shape in words, such as "3 × 5".</summary>
    public string Size => Text(Shape);

    public static double CountOf(long[] shape) => shape.Aggregate(1.0, (product, length) => product * length);

    /// <summary>The number of axes that are longer than one.</summary>
    public static int RankOf(long[] shape) => shape.Count(length => length > 1);

    public static string Text(long[] shape) =>
        shape.Length == 0 ? "a single number" : string.Join(" × ", shape.Select(length => Invariant($"{length}")));

    /// <summary>Refuses a job that passes the memory limit, or needs an array longer than .NET allows.</summary>
    public static void RequireRoom(FormattableString job, string cure, double bytes, double arrayLength)
    {
        Limits.Require(job, cure, bytes);
        Check.That(arrayLength <= Array.MaxLength, $"{Invariant(job)} needs more than an array can hold. {cure}.");
    }

    /// <summary>The axis on which some values lie.</summary>
    public static Axis EvenlySpaced(double[] values, string name)
    {
        const double Tolerance = 0.02; // In steps: a generous allowance for values that were rounded when saved.
        Check.That(values.Length >= 3 && values[0] != values[^1], $"{name} must hold three or more different values.");
        var axis = Axis.Between(values[0], values[^1], values.Length);
        int worst = Enumerable.Range(0, values.Length).MaxBy(i => Math.Abs(values[i] - axis[i]));
        Check.That(Math.Abs(values[worst] - axis[worst]) <= Tolerance * Math.Abs(axis.Step),
            $"{name} must be evenly spaced, but value {worst} is {values[worst]:G7} " +
            $"where {axis[worst]:G7} is expected. Resample the data.");
        return axis;
    }

    /// <summary>Refuses an array whose values would not fit in memory, at this size each.</summary>
    public void RequireRoom(int bytesPerValue) =>
        RequireRoom($"Unpacking {Count:N0} values", "Save a smaller array", Count * bytesPerValue, Count);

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

    private double[] ReadValues()
    {
        RequireRoom(sizeof(double));
        var values = new double[(int)Count];
        Read((first, piece) => piece.CopyTo(values.AsSpan((int)first)));
        return values;
    }
}
