namespace BcNotebooks;

/// <summary>What the reader of a model file finds.</summary>
/// <param name="Values">Indexed [depth, lateral].</param>
/// <param name="Notes">What the reader had to assume.</param>
internal sealed record ModelArray(Matrix<double> Values, params IReadOnlyList<string> Notes)
{
    /// <summary>The cell size, if the file states it.</summary>
    public (double Dx, double Dz)? Cell { get; init; }

    /// <summary>What the values stand for, if the file states it.</summary>
    public ModelQuantity? Quantity { get; init; }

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

    /// <summary>The array that is wanted, or else the only one with two axes.</summary>
    public static ModelArray From(ArrayFile file, string? wanted)
    {
        string held = file.Listing;
        var candidates = file.Arrays.Where(array => wanted is null ? IsGrid(array.Shape) : array.Name == wanted);
        string[] fitting = [.. candidates.Select(array => array.Name)];
        Check.That(wanted is null || fitting.Length > 0,
            $"There is no array of real numbers named '{wanted}' (--variable). The file holds {held}.");
        Check.That(fitting.Length > 0,
            $"No array has two axes, as a model must. The file holds {held}. Save the model as a plain matrix.");
        Check.That(fitting.Length == 1, $"The file holds several arrays: {held}. Choose one with --variable.");
        return From(file.Open(fitting[0]));
    }

    private static bool IsGrid(IReadOnlyList<long> shape) =>
        shape.All(length => length > 0) && shape.Count(length => length > 1) == 2;
}
