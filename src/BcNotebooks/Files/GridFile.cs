using System.Runtime.InteropServices;

namespace BcNotebooks;

/// <summary>
/// Fields, speed maps and matrices in files that other programs read. The end of a file's name sets its format.
/// </summary>
public static class GridFile
{
    private const int FormatVersion = 1;

    private static readonly string[] Raw = [".bin", ".raw", ".f32"], Traces = [".sgy", ".segy"];

    /// <summary>Writes a field. An earlier file is replaced only by a whole new one.</summary>
    /// <param name="field">The field. Where it is not known, NaN is written.</param>
    /// <param name="path">
    /// An .npy file of float64; an .npz file, which holds the axes <c>x1</c> and <c>x2</c> too; a .bin, .raw or .f32 file of
    /// little-endian float32; or an .sgy file with a trace for each column.
    /// </param>
    /// <param name="axes">Unless it is given, NumPy files are [depth, lateral], and in raw files depth runs fastest.</param>
    /// <param name="factor">Multiplies the values, as 0.001 does to turn m/s into km/s.</param>
    public static void Save(this Field field, string path, AxisOrder? axes = null, double factor = 1) =>
        SafeFile.Write(path, Writer(path, axes, Times(factor, field)));

    /// <summary>
    /// Writes the speed as a field is written, and into an .npz file its error estimate too. It is NaN beyond the tube, unless
    /// the map comes from <see cref="Continuing.OnGrid"/>.
    /// </summary>
    public static void Save(this SpeedMap map, string path, AxisOrder? axes = null, double factor = 1) =>
        SafeFile.Write(path, Writer(map, path, axes, factor));

    /// <summary>Writes a matrix, such as G, as an .npy file of float64.</summary>
    public static void Save(this Matrix<double> matrix, string path)
    {
        Check.That(Extension(path) == ".npy", $"Cannot write '{path}': a matrix is saved for NumPy. End the name with .npy.");
        SafeFile.Write(path, stream => Npy.Write(stream, matrix.ToRowMajorArray(), matrix.RowCount, matrix.ColumnCount));
    }

    internal static Action<Stream> Writer(SpeedMap map, string path, AxisOrder? axes, double factor) =>
        Writer(path, axes, Times(factor, map.Speed), Extension(path) == ".npz" ? map.ErrorEstimate : null);

    internal static Action<Stream> Writer(string path, AxisOrder? axes, Field field, Field? estimate = null)
    {
        var order = OrderIn(path, axes);
        int[] shape = order == AxisOrder.Zx ? [field.X2.Count, field.X1.Count] : [field.X1.Count, field.X2.Count];
        if (Traces.Contains(Extension(path))) return SegyWriter.For(field);
        if (Raw.Contains(Extension(path)))
            return stream => stream.Write(MemoryMarshal.AsBytes<float>(Simd.Narrowed(Flat(field))));
        if (Extension(path) == ".npy") return stream => Npy.Write(stream, Flat(field), shape);
        return stream =>
        {
            using var file = new NpzWriter(stream, FormatVersion);
            file.Add("x1", field.X1.ToArray(), field.X1.Count);
            file.Add("x2", field.X2.ToArray(), field.X2.Count);
            file.Add(KeyOf(field), Flat(field), shape);
            if (estimate is not null) file.Add("error_estimate", Flat(estimate), shape);
        };

        double[] Flat(Field some) => order == AxisOrder.Zx ? some.Values.ToRowMajorArray() : some.Values.ToColumnMajorArray();
    }

    /// <summary>The order in which a file of this name is written. A name of no known format is refused.</summary>
    internal static AxisOrder OrderIn(string path, AxisOrder? axes)
    {
        string extension = Extension(path);
        bool isNumPy = extension is ".npy" or ".npz";
        Check.That(isNumPy || Raw.Contains(extension) || Traces.Contains(extension),
            $"Cannot write '{path}': its name does not tell the format. End it with .npy or .npz for NumPy, " +
            $"with .bin for raw float32, or with .sgy for SEG-Y.");
        Check.That(axes is null || Enum.IsDefined(axes.Value), $"There is no order of axes {axes}. Choose Zx or Xz.");
        Check.That(axes != AxisOrder.Zx || !Traces.Contains(extension),
            $"SEG-Y holds a trace for each lateral position, so depth always runs fastest. Leave out {Argument.Axes}.");
        return axes ?? (isNumPy ? AxisOrder.Zx : AxisOrder.Xz);
    }

    private static Field Times(double factor, Field field)
    {
        Check.That(double.IsNormal(factor), $"{Argument.Factor} must be a finite number other than 0, but is {factor}.");
        return field.Map(field.Name, value => factor * value);
    }

    /// <summary>The first words of a field's name, such as relative_error for "relative error, %".</summary>
    private static string KeyOf(Field field)
    {
        string words = string.Concat(field.Name.TakeWhile(sign => char.IsAsciiLetter(sign) || sign is ' ' or '_')).Trim();
        return words.Length > 1 ? words.Replace(' ', '_') : "values";
    }

    private static string Extension(string path) => Path.GetExtension(path).ToLowerInvariant();
}
