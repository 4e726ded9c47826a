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
        /// <param name="transpose">Exchanges the file's axes. The cell sizes that you give are those of the result.</param>
        public static GriddedModel Load(string path, double? dx = null, double? dz = null, string? variable = null,
            int? nx = null, int? nz = null, ModelQuantity? quantity = null, bool transpose = false) => GriddedModel.LoadWith(path,
            new() { Dx = dx, Dz = dz, Variable = variable, Nx = nx, Nz = nz, Quantity = quantity, Transpose = transpose });

        /// <summary>Reads a model, with all the choices that a file may need.</summary>
        public static GriddedModel LoadWith(string path, ModelOptions options)
        {
            if (options.Variable is null && ResultFile.IsAt(path)) return OfResult(path, options);
            return SafeFile.Read(path, stream =>
            {
                var read = Read(stream, Path.GetExtension(path).ToLowerInvariant(), options);
                return Guesses.ShownOnRefusal(read.Notes, () => Built(read, Path.GetFileName(path), options));
            });
        }
    }

    /// <summary>Writes the speed as a NumPy array of float64, indexed [depth, lateral].</summary>
    public static void Save(this GriddedModel model, string path) => SafeFile.Write(path, stream => Write(stream, model));

    internal static void Write(Stream stream, GriddedModel model) =>
        Npy.Write(stream, model.Speed.Values.ToRowMajorArray(), model.Speed.X2.Count, model.Speed.X1.Count);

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
        return Built(read, $"recovered-{new DirectoryInfo(ResultFile.FolderOf(path)).Name}", options);
    }

    private static GriddedModel Built(ModelArray read, string name, ModelOptions options)
    {
        var (rows, columns) = (read.Values.RowCount, read.Values.ColumnCount);
        Check.That((options.Nz ?? rows, options.Nx ?? columns) == (rows, columns),
            $"The file states its own size, {rows} × {columns} (depth × lateral). " +
            $"Leave out {Argument.Nx} and {Argument.Nz}, which are for raw files.");
        var stated = options.Transpose && read.Cell is var (across, down) ? (down, across) : read.Cell;
        var (cell, overruled) = CellOf(stated, options.Dx, options.Dz);
        var values = options.Transpose ? read.Values.Transpose() : read.Values;
        if (options.Factor is { } factor) values *= Check.Positive(factor, $"{Argument.ModelFactor}");
        var corner = new PlaneVector(options.X0 ?? read.Corner.X1, 0 - options.Z0 ?? read.Corner.X2);
        return GriddedModel.From(values, cell, options.Quantity ?? read.Quantity ?? ModelQuantity.Speed, name,
            [.. read.Notes, .. overruled], options.Transpose ? ModelAxes.MayBeSwapped : read.Axes, corner);
    }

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
    private static ModelArray Read(Stream stream, string extension, ModelOptions options)
    {
        bool text = extension is ".csv" or ".tsv" or ".txt" or ".mat";
        var traces = text ? null : Segy.ReaderFor(stream, extension);
        Check.That(traces is not null || (options.Inline ?? options.Crossline ?? options.SampleFormat) is null,
            $"{Argument.Inline}, {Argument.Crossline} and {Argument.SampleFormat} are for SEG-Y. Leave them out, " +
            $"or end the file's name with .sgy.");
        Check.That(options.RawOrder is null || options.IsSized,
            $"{Argument.RawOrder} is for raw files, with {Argument.Nx} and {Argument.Nz}. " +
            $"To exchange the axes of another file, use {Argument.Transpose}.");
        if (Npy.IsIn(stream)) return ModelArray.From(Npy.Open(stream, stream.Length, "The array"));
        using var file = ArrayFile.ReaderFor(stream, extension)?.Invoke();
        // Octave saves a table of x, z and speed as a matrix of three columns.
        if (file is OctaveText && file.Arrays.Where(array => array.Shape.Length > 0).ToArray() is [(_, [> 3, 3])])
            return TextModel.Read(stream, options);
        if (file is not null) return ModelArray.From(file, options);
        Check.That(extension != ".npy", $"This is no NumPy array, although its name says so. Write it with numpy.save.");
        if (traces is not null) return SegyModel.Read(traces(options.SampleFormat), options);
        text |= ArrayFile.Start(stream, 1024) is var start && start.Contains((byte)'\n')
            && start.All(letter => letter is (>= 9 and <= 13) or (>= 32 and < 127));
        bool raw = !text && (options.IsSized || extension is ".bin" or ".raw" or ".f32" or ".f64");
        return raw ? RawFloats.Read(stream, options) : TextModel.Read(stream, options);
    }
}
