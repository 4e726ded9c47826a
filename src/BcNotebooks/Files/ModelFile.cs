namespace BcNotebooks;

/// <summary>Gridded models in files: NumPy, MATLAB, Octave, HDF5, SEG-Y, Seismic Unix, raw floats and text.</summary>
public static class ModelFile
{
    extension(GriddedModel)
    {
        /// <summary>Reads a model. Look at it, and at its warnings, before you use it.</summary>
        /// <param name="path">A .npy, .npz, .mat, .h5, .sgy, .su, raw or text file, or a result folder.</param>
        /// <param name="dx">The lateral cell size. A text file of x, z and speed states its own.</param>
        /// <param name="dz">The cell size in depth. If only one of the two is given, cells are square.</param>
        /// <param name="variable">The array or column to read, if the file holds several.</param>
        /// <param name="nx">The number of lateral nodes in a raw file.</param>
        /// <param name="nz">The number of nodes in depth in a raw file.</param>
        /// <param name="quantity">What the values stand for: speed, unless a column's header says otherwise.</param>
        /// <param name="transpose">Exchanges the file's axes. The cell sizes describe the model after that.</param>
        public static GriddedModel Load(string path, double? dx = null, double? dz = null, string? variable = null,
            int? nx = null, int? nz = null, ModelQuantity? quantity = null, bool transpose = false) =>
            GriddedModel.LoadWith(path, new()
            {
                Dx = dx,
                Dz = dz,
                Variable = variable,
                Nx = nx,
                Nz = nz,
                Quantity = quantity,
                Transpose = transpose,
            });

        /// <summary>Reads a model, with all the choices that a file may need.</summary>
        public static GriddedModel LoadWith(string path, ModelOptions options)
        {
            if (options.Variable is null && ResultFile.IsAt(path)) return OfResult(path, options);
            return SafeFile.Read(path, stream =>
            {
                var read = Read(stream, FileFormat.ExtensionOf(path), options);
                return Guesses.ShownOnRefusal(read.Notes, () => Build(read, Path.GetFileName(path), options));
            });
        }
    }

    /// <summary>Writes the speed as a NumPy array of float64, indexed [depth, lateral].</summary>
    public static void Save(this GriddedModel model, string path) =>
        SafeFile.Write(path, stream => Write(stream, model));

    internal static void Write(Stream stream, GriddedModel model) =>
        Npy.Write(stream, model.Speed.Values.ToRowMajorArray(), model.Speed.X2.Count, model.Speed.X1.Count);

    /// <summary>A result as a medium, on its own grid and with its gaps filled.</summary>
    private static GriddedModel OfResult(string path, ModelOptions options)
    {
        var result = SpeedMap.Load(path);
        var speed = result.ToMedium().Speed;
        var warnings = result.Warnings.Select(warning => $"This is a result with a warning: {warning}");
        var read = new ModelArray(speed.Values, [.. warnings])
        {
            Cell = (speed.X1.Step, -speed.X2.Step),
            Axes = ModelAxes.Known,
            Corner = new(speed.X1.Start, speed.X2.Start),
        };

        // With just the name of its folder, a run in this medium would by default replace the result.
        return Build(read, $"recovered-{new DirectoryInfo(ResultFile.FolderOf(path)).Name}", options);
    }

    /// <summary>Applies the user's options to what was read.</summary>
    private static GriddedModel Build(ModelArray read, string name, ModelOptions options)
    {
        var (rows, columns) = (read.Values.RowCount, read.Values.ColumnCount);
        Check.That((options.Nz ?? rows, options.Nx ?? columns) == (rows, columns),
            $"The file states its own size, {rows} × {columns} (depth × lateral). " +
            $"Leave out {Argument.Nx} and {Argument.Nz}, which are for raw files.");
        if (options.Transpose) read = read.Transposed();
        read = WithGivenCell(read, options.Dx, options.Dz);
        var values = read.Values;
        if (options.Factor is { } factor) values *= Check.Positive(factor, $"{Argument.ModelFactor}");

        // Subtracting from 0 turns a depth of 0 into 0, where a minus sign would give −0.
        var corner = new PlaneVector(options.X0 ?? read.Corner.X1, (0 - options.Z0) ?? read.Corner.X2);
        var quantity = options.Quantity ?? read.Quantity ?? ModelQuantity.Speed;
        return GriddedModel.From(values, read.Cell, quantity, name, [.. read.Notes], read.Axes, corner);
    }

    /// <summary>A cell size that is given overrules the one that the file states, with a note if they differ.</summary>
    private static ModelArray WithGivenCell(ModelArray read, double? dx, double? dz)
    {
        const double Rounding = 1e-3;
        if (read.Cell is not var (statedX, statedZ))
            return (dx ?? dz) is { } size ? read with { Cell = (size, dz ?? size) } : read;
        double x = dx ?? statedX, z = dz ?? statedZ;
        if (Math.Abs(x / statedX - 1) + Math.Abs(z / statedZ - 1) > Rounding)
            read = read.WithNote(Invariant($"The file's coordinates give cells of {statedX:G6} by {statedZ:G6}; ")
                + Invariant($"{x:G6} by {z:G6} are used, as given."));
        return read with { Cell = (x, z) };
    }

    /// <summary>A file's first bytes say what it is; for the formats that have no such mark, its name does.</summary>
    private static ModelArray Read(Stream stream, string extension, ModelOptions options)
    {
        // A .mat file that is in none of MATLAB's binary formats is text.
        bool isNamedAsText = extension is ".csv" or ".tsv" or ".txt" or ".mat";
        var openTraces = isNamedAsText ? null : Segy.ReaderFor(stream, extension);
        Check.That(openTraces is not null || (options.Inline ?? options.Crossline ?? options.SampleFormat) is null,
            $"{Argument.Inline}, {Argument.Crossline} and {Argument.SampleFormat} are for SEG-Y. Leave them out, " +
            $"or end the file's name with .sgy.");
        Check.That(options.RawOrder is null || options.IsSized,
            $"{Argument.RawOrder} is for raw files, with {Argument.Nx} and {Argument.Nz}. " +
            $"To exchange the axes of another file, use {Argument.Transpose}.");

        if (Npy.IsIn(stream)) return ModelArray.From(Npy.Open(stream, stream.Length, "The array"));
        using var file = ArrayFile.ReaderFor(stream, extension)?.Invoke();
        if (file is not null)
            return IsOctaveTable(file) ? TextModel.Read(stream, options) : ModelArray.From(file, options);
        Check.That(extension != ".npy",
            $"This is no NumPy array, although its name says so. Write it with numpy.save.");
        if (openTraces is not null) return SegyModel.Read(openTraces(options.SampleFormat), options);

        bool isText = isNamedAsText || FileFormat.StartsWithText(stream);
        bool isRaw = !isText && (options.IsSized || extension is ".bin" or ".raw" or ".f32" or ".f64");
        return isRaw ? RawFloats.Read(stream, options) : TextModel.Read(stream, options);
    }

    /// <summary>Octave saves a table of x, z and speed as a single matrix of three columns.</summary>
    private static bool IsOctaveTable(ArrayFile file) =>
        file is OctaveText && file.Arrays.Where(array => array.Shape.Length > 0).ToArray() is [(_, [> 3, 3])];
}
