using System.Runtime.InteropServices;

namespace BcNotebooks;

/// <summary>
/// Fields, speed maps and matrices in files that other programs read. The end of a file's name sets its format.
/// </summary>
public static class GridFile
{
    private const int FormatVersion = 1;

    private enum Format { Npy, Npz, Raw, Segy }

    /// <summary>Writes a field. An earlier file is replaced only by a whole new one.</summary>
    /// <param name="field">The field. Where it is not known, NaN is written.</param>
    /// <param name="path">
    /// An .npy file of float64; an .npz file, which holds the axes <c>x1</c> and <c>x2</c> too; a .bin, .raw or .f32
    /// file of little-endian float32; or an .sgy file with a trace for each column.
    /// </param>
    /// <param name="axes">
    /// The order of the axes. Unless it is given, NumPy files are [depth, lateral], and the others [lateral, depth].
    /// </param>
    /// <param name="factor">Multiplies the values, as 0.001 does to turn m/s into km/s.</param>
    public static void Save(this Field field, string path, AxisOrder? axes = null, double factor = 1) =>
        SafeFile.Write(path, Writer(path, axes, Times(factor, field)));

    /// <summary>
    /// Writes the speed as a field is written, and into an .npz file its error estimate too. The speed is NaN beyond
    /// the tube, unless the map comes from <see cref="Continuing.OnGrid"/>.
    /// </summary>
    public static void Save(this SpeedMap map, string path, AxisOrder? axes = null, double factor = 1) =>
        SafeFile.Write(path, Writer(map, path, axes, factor));

    /// <summary>Writes a matrix, such as G, as an .npy file of float64.</summary>
    public static void Save(this Matrix<double> matrix, string path)
    {
        Check.That(FileFormat.ExtensionOf(path) == ".npy",
            $"Cannot write '{path}': a matrix is saved for NumPy. End the name with .npy.");
        int[] shape = [matrix.RowCount, matrix.ColumnCount];
        SafeFile.Write(path, stream => Npy.Write(stream, matrix.ToRowMajorArray(), shape));
    }

    /// <summary>The action that writes a speed map. Bad arguments are refused at once.</summary>
    internal static Action<Stream> Writer(SpeedMap map, string path, AxisOrder? axes, double factor) =>
        Writer(path, axes, Times(factor, map.Speed), FormatOf(path) == Format.Npz ? map.ErrorEstimate : null);

    /// <summary>The action that writes a field. Only an .npz file has room for an error estimate beside it.</summary>
    internal static Action<Stream> Writer(string path, AxisOrder? axes, Field field, Field? estimate = null)
    {
        bool isByRows = OrderIn(path, axes) == AxisOrder.Zx;
        int[] shape = isByRows ? [field.X2.Count, field.X1.Count] : [field.X1.Count, field.X2.Count];
        return FormatOf(path) switch
        {
            Format.Segy => SegyWriter.For(field),
            Format.Raw => stream => stream.Write(MemoryMarshal.AsBytes<float>(Simd.Narrowed(Flat(field)))),
            Format.Npy => stream => Npy.Write(stream, Flat(field), shape),
            _ => WriteNpz,
        };

        void WriteNpz(Stream stream)
        {
            using var file = new NpzWriter(stream, FormatVersion);
            file.AddVector("x1", field.X1.ToArray());
            file.AddVector("x2", field.X2.ToArray());
            file.Add(KeyOf(field), Flat(field), shape);
            if (estimate is not null) file.Add("error_estimate", Flat(estimate), shape);
        }

        double[] Flat(Field some) => isByRows ? some.Values.ToRowMajorArray() : some.Values.ToColumnMajorArray();
    }

    /// <summary>The order in which a file of this name is written. A name of no known format is refused.</summary>
    internal static AxisOrder OrderIn(string path, AxisOrder? axes)
    {
        var format = FormatOf(path);
        Check.That(axes is null || Enum.IsDefined(axes.Value), $"There is no order of axes {axes}. Choose Zx or Xz.");
        Check.That(axes != AxisOrder.Zx || format != Format.Segy,
            $"SEG-Y holds a trace for each lateral position, so depth always runs fastest. Leave out {Argument.Axes}.");
        return axes ?? (format is Format.Npy or Format.Npz ? AxisOrder.Zx : AxisOrder.Xz);
    }

    private static Format FormatOf(string path) => FileFormat.ExtensionOf(path) switch
    {
        ".npy" => Format.Npy,
        ".npz" => Format.Npz,
        ".bin" or ".raw" or ".f32" => Format.Raw,
        ".sgy" or ".segy" => Format.Segy,
        _ => throw new InputException(
            $"Cannot write '{path}': its name does not tell the format. End it with .npy or .npz for NumPy, " +
            "with .bin for raw float32, or with .sgy for SEG-Y."),
    };

    private static Field Times(double factor, Field field)
    {
        Check.That(double.IsNormal(factor),
            $"{Argument.Factor} must be a finite number other than 0, but is {factor}.");
        return field.Map(field.Name, value => factor * value);
    }

    /// <summary>The first words of a field's name, such as relative_error for "relative error, %".</summary>
    private static string KeyOf(Field field)
    {
        var letters = field.Name.TakeWhile(letter => char.IsAsciiLetter(letter) || letter is ' ' or '_');
        string words = string.Concat(letters).Trim();
        return words.Length > 1 ? words.Replace(' ', '_') : "values";
    }
}
