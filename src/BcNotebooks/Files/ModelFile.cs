namespace BcNotebooks;

/// <summary>Gridded models in files: NumPy, MATLAB, SEG-Y, raw float32 and text.</summary>
public static class ModelFile
{
    extension(GriddedModel)
    {
        /// <summary>Reads a model. Look at it, and at its warnings, before you use it.</summary>
        /// <param name="path">A .npy, .npz, .mat, .sgy, raw or text file.</param>
        /// <param name="dx">The lateral cell size. A text file of x, z and speed states its own.</param>
        /// <param name="dz">The cell size in depth. If only one of the two is given, cells are square.</param>
        /// <param name="variable">The array or column to read, if the file holds several.</param>
        /// <param name="nx">The number of lateral nodes in a raw file.</param>
        /// <param name="nz">The number of nodes in depth in a raw file.</param>
        /// <param name="quantity">What the values stand for: speed, unless a column's header says otherwise.</param>
        /// <param name="transpose">Exchanges the file's axes. The cell sizes that you give are those of the result.</param>
        public static GriddedModel Load(string path, double? dx = null, double? dz = null, string? variable = null,
            int? nx = null, int? nz = null, ModelQuantity? quantity = null,
            bool transpose = false) => SafeFile.Read(path, stream =>
        {
            var read = Read(stream, Path.GetExtension(path).ToLowerInvariant(), variable, nx, nz);
            var (rows, columns) = (read.Values.RowCount, read.Values.ColumnCount);
            Check.That((nz ?? rows, nx ?? columns) == (rows, columns),
                $"The file states its own size, {rows} × {columns} (depth × lateral). " +
                $"Leave out --nx and --nz, which are for raw files.");
            var stated = transpose && read.Cell is var (across, down) ? (down, across) : read.Cell;
            var (cell, overruled) = CellOf(stated, dx, dz);
            return GriddedModel.From(transpose ? read.Values.Transpose() : read.Values, cell,
                quantity ?? read.Quantity ?? ModelQuantity.Speed, Path.GetFileName(path), [.. read.Notes, .. overruled]);
        });
    }

    /// <summary>Writes the speed as a NumPy array of float64, indexed [depth, lateral].</summary>
    public static void Save(this GriddedModel model, string path) => SafeFile.Write(path, stream => Write(stream, model));

    internal static void Write(Stream stream, GriddedModel model) =>
        Npy.Write(stream, model.Speed.Values.ToRowMajorArray(), model.Speed.X2.Count, model.Speed.X1.Count);

    /// <summary>The cell size that is given overrules the one that the file states, with a note if they differ.</summary>
    private static ((double, double)? Cell, string[] Notes) CellOf((double, double)? stated, double? dx, double? dz)
    {
        if (stated is not var (statedX, statedZ)) return ((dx ?? dz) is { } size ? (size, dz ?? size) : null, []);
        double x = dx ?? statedX, z = dz ?? statedZ;
        bool differs = Math.Abs(x / statedX - 1) + Math.Abs(z / statedZ - 1) > 1e-3;
        string note = Invariant($"The file's coordinates give cells of {statedX:G6} by {statedZ:G6}; ")
            + Invariant($"{x:G6} by {z:G6} are used, as given.");
        return ((x, z), differs ? [note] : []);
    }

    /// <summary>A file's first bytes say what it is; for the formats that have no such mark, its name does.</summary>
    internal static ModelArray Read(Stream stream, string extension, string? variable = null, int? nx = null, int? nz = null)
    {
        if (Npy.IsIn(stream)) return ModelArray.From(Npy.Open(stream, stream.Length, "The array"));
        using var file = ArrayFile.ReaderFor(stream, extension)?.Invoke();
        if (file is not null) return ModelArray.From(file, variable);
        Check.That(extension != ".npy", $"This is no NumPy array, although its name says so. Write it with numpy.save.");
        if (extension is ".sgy" or ".segy") return new Segy(stream).ReadModel();
        bool sized = (nx ?? nz) is not null, text = extension is ".csv" or ".tsv" or ".txt";
        bool raw = extension is ".bin" or ".raw" or ".f32" || (sized && !text);
        return raw ? RawFloats.Read(stream, nx, nz) : TextModel.Read(stream, variable);
    }
}
