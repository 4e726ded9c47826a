namespace BcNotebooks;

/// <summary>What the reader of a model file finds.</summary>
/// <param name="Values">The values, indexed [depth, lateral].</param>
/// <param name="Notes">What the reader had to assume.</param>
internal sealed record ModelArray(Matrix<double> Values, params IReadOnlyList<string> Notes)
{
    /// <summary>The cure for a model that is too large.</summary>
    public const string SaveLess = "Save a coarser model or a part of it";

    /// <summary>The cell size, if the file states it.</summary>
    public (double Dx, double Dz)? Cell { get; init; }

    /// <summary>Where the first node lies. Only a result states that.</summary>
    public PlaneVector Corner { get; init; }

    /// <summary>What the values stand for, if the file states it.</summary>
    public ModelQuantity? Quantity { get; init; }

    /// <summary>How sure the reader is of the axes.</summary>
    public ModelAxes Axes { get; init; }

    /// <summary>
    /// The size of a model that is stored with these axes. Every reader asks this before it allocates the values, since
    /// it refuses a model that is too large.
    /// </summary>
    public static (int Rows, int Columns) SizeOf(params long[] shape)
    {
        const int BytesPerNode = 4 * sizeof(double); // As read, transposed, as speed, and the model's own copy.
        Check.That(IsGrid(shape),
            $"The array is {StoredArray.Text(shape)}, but a model has exactly two axes longer than one. " +
            $"Save a 2-D slice.");
        long[] axes = Array.FindAll(shape, length => length != 1);
        double nodes = StoredArray.CountOf(axes);
        StoredArray.RequireRoom($"A model of {StoredArray.Text(axes)} nodes", SaveLess, nodes * BytesPerNode, nodes);
        return ((int)axes[0], (int)axes[1]);
    }

    public static ModelArray From(StoredArray array)
    {
        var (rows, columns) = SizeOf(array.Shape);
        return new(array.ReadMatrix(rows, columns));
    }

    /// <summary>Reads the array that the user names, or else the one that <see cref="SpeedChoice"/> picks.</summary>
    public static ModelArray From(ArrayFile file, ModelOptions options)
    {
        if (options.Variable is { } wanted) return From(Named(file, wanted));
        string[] grids = [.. file.Arrays.Where(array => IsGrid(array.Shape)).Select(array => array.Name)];
        Check.That(grids.Length > 0,
            $"No array has two axes, as a model must. The file holds {file.Listing}. " +
            $"Save the model as a plain matrix.");
        string name = SpeedChoice.Among(grids, options.Quantity) ?? throw new InputException(
            $"The names do not tell which array is the speed. The file holds {file.Listing}. " +
            $"Choose one with {Argument.Variable}.");
        var read = From(file.Open(name));
        return grids.Length == 1 ? read : read.WithNote(
            $"'{ArrayFile.Shown(name)}' was read, of {file.Listing}. Choose another with {Argument.Variable}.");
    }

    public ModelArray WithNote(string note) => this with { Notes = [.. Notes, note] };

    /// <summary>The same with its axes exchanged, which the user may have asked for by mistake.</summary>
    public ModelArray Transposed() => this with
    {
        Values = Values.Transpose(),
        Cell = Cell is var (dx, dz) ? (dz, dx) : null,
        Axes = ModelAxes.MayBeSwapped,
    };

    private static StoredArray Named(ArrayFile file, string name)
    {
        bool holdsNoNumbers = file.Keys.Contains(name) && file.Arrays.All(array => array.Name != name);
        return (holdsNoNumbers ? null : file.Find(name)) ?? throw new InputException(
            $"There is no single array of real numbers named '{name}' ({Argument.Variable}). " +
            $"The file holds {file.Listing}.");
    }

    private static bool IsGrid(long[] shape) => shape.All(length => length > 0) && StoredArray.RankOf(shape) == 2;
}
