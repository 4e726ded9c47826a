namespace BcNotebooks;

/// <summary>What the reader of a model file finds.</summary>
/// <param name="Values">Indexed [depth, lateral].</param>
/// <param name="Notes">What the reader had to assume.</param>
internal sealed record ModelArray(Matrix<double> Values, params IReadOnlyList<string> Notes)
{
    /// <summary>The cell size, if the file states it.</summary>
    public (double Dx, double Dz)? Cell { get; init; }

    /// <summary>Where the first node lies. Only a result states that.</summary>
    public PlaneVector Corner { get; init; }

    /// <summary>What the values stand for, if the file states it.</summary>
    public ModelQuantity? Quantity { get; init; }

    public ModelAxes Axes { get; init; }

    /// <summary>The size of a model stored with these axes. Every reader asks this before it allocates the values.</summary>
    public static (int Rows, int Columns) SizeOf(params IReadOnlyList<long> shape)
    {
        const int BytesPerNode = 4 * sizeof(double); // As read, transposed, as speed, and the model's own copy.
        Check.That(IsGrid(shape),
            $"The array is {StoredArray.Text(shape)}, but a model has exactly two axes longer than one. Save a 2-D slice.");
        long[] axes = [.. shape.Where(length => length != 1)];
        double nodes = (double)axes[0] * axes[1];
        string size = StoredArray.Text(axes);
        Limits.Require($"A model of {size} nodes", "Save a coarser model or a part of it", nodes * BytesPerNode);
        Check.That(nodes <= Array.MaxLength, $"A model of {size} nodes is more than an array can hold. Save a part of it.");
        return ((int)axes[0], (int)axes[1]);
    }

    public static ModelArray From(StoredArray array)
    {
        var (rows, columns) = SizeOf(array.Shape);
        return new(array.ReadMatrix(rows, columns));
    }

    /// <summary>The array that is wanted, or else the one with two axes that <see cref="SpeedChoice"/> picks.</summary>
    public static ModelArray From(ArrayFile file, ModelOptions options)
    {
        if (options.Variable is { } wanted)
            return From((file.Keys.Contains(wanted) && file.Arrays.All(array => array.Name != wanted) ? null : file.Find(wanted))
                ?? throw new InputException(
                    $"There is no single array of real numbers named '{wanted}' ({Argument.Variable}). " +
                    $"The file holds {file.Listing}."));
        string[] grids = [.. file.Arrays.Where(array => IsGrid(array.Shape)).Select(array => array.Name)];
        Check.That(grids.Length > 0,
            $"No array has two axes, as a model must. The file holds {file.Listing}. Save the model as a plain matrix.");
        string? name = SpeedChoice.Among(grids, options.Quantity);
        Check.That(name is not null,
            $"The names do not tell which array is the speed. The file holds {file.Listing}. " +
            $"Choose one with {Argument.Variable}.");
        var read = From(file.Open(name!));
        return grids.Length == 1 ? read : read with
        {
            Notes = [$"'{SafeFile.Shortened(name!, 200)}' was read, of {file.Listing}. " +
                $"Choose another with {Argument.Variable}."],
        };
    }

    private static bool IsGrid(IReadOnlyList<long> shape) =>
        shape.All(length => length > 0) && shape.Count(length => length > 1) == 2;
}
