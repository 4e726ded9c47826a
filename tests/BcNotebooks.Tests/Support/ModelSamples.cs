using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

/// <summary>One small model, written byte by byte in each format.</summary>
internal static class ModelSamples
{
    public const int Rows = 4, Columns = 5;

    /// <summary>The same model as v, and a writer of MATLAB 7.3.</summary>
    public const string InPython = """
        import scipy.io, h5py
        v = 1500.5 + 100 * np.arange(4)[:, None] + np.arange(5)
        def save73(name, arrays):
            with h5py.File(name, 'w', userblock_size=512) as f:
                for key, a in arrays.items():
                    dataset = f.create_dataset(key, data=np.atleast_2d(a).T, compression='gzip')
                    dataset.attrs['MATLAB_class'] = np.bytes_('double')
            with open(name, 'r+b') as f: f.write(b'MATLAB 7.3 MAT-file'.ljust(124) + b'\0\2IM')

        """;

    public static Matrix<double> Values => Matrix<double>.Build.Dense(Rows, Columns, (j, i) => 1500.5 + 100 * j + i);

    public static byte[] Bytes(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }

    public static byte[] NumPy(Matrix<double> values) =>
        Bytes(stream => Npy.Write(stream, values.ToRowMajorArray(), values.RowCount, values.ColumnCount));

    public static byte[] Archive(byte[] array, CompressionLevel level) => Bytes(stream =>
    {
        using var zip = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        var entry = zip.CreateEntry("vp.npy", level);
        entry.LastWriteTime = new(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using var content = entry.Open();
        content.Write(array);
    });

    public static byte[] Floats(IEnumerable<double> values, bool bigEndian) =>
        [.. values.SelectMany(value => Word(BitConverter.SingleToInt32Bits((float)value), bigEndian))];

    public static byte[] Matlab(Matrix<double> values, bool compressed, bool bigEndian = false, int? claimedRows = null)
    {
        byte[] Words(params int[] words) => [.. words.SelectMany(word => Word(word, bigEndian))];
        byte[] data = Floats(values.ToColumnMajorArray(), bigEndian);
        byte[] content = [.. Words(6, 8, 7, 0, 5, 8, claimedRows ?? values.RowCount, values.ColumnCount, 2 << 16 | 1),
            .. "vp\0\0"u8,
            .. Words(7, data.Length), .. data];
        byte[] element = [.. Words(14, content.Length), .. content];
        byte[] packed = Bytes(stream =>
        {
            using var packer = new ZLibStream(stream, CompressionLevel.Optimal, leaveOpen: true);
            packer.Write(element);
        });
        return [.. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)),
            .. Words(bigEndian ? 0x01004D49 : 0x4D490100),
            .. compressed ? [.. Words(15, packed.Length), .. packed] : element];
    }

    public static byte[] SegY(bool bigEndian) =>
        [.. Header(3600, bigEndian, (3221, 2, Rows), (3225, 2, 5)), .. Traces(Values, bigEndian)];

    public static Matrix<double> Layered(int rows, int columns) =>
        Matrix<double>.Build.Dense(rows, columns, (j, i) => 1500 + 3000 * j / rows + i);

    /// <summary>A header of SEG-Y, with fields at the standard's byte numbers.</summary>
    public static byte[] Header(int length, bool bigEndian, params (int At, int Size, long Value)[] fields)
    {
        var header = new byte[length];
        foreach (var (at, size, value) in fields) Word(value, size, bigEndian).CopyTo(header, at - 1);
        return header;
    }

    public static byte[] Traces(Matrix<double> values, bool bigEndian, Func<int, (int, int, long)[]>? fields = null,
        int header = 240, bool ibm = false) => [.. values.EnumerateColumns().SelectMany((trace, k) =>
        Header(header, bigEndian, [(115, 2, trace.Count), .. fields?.Invoke(k) ?? []])
            .Concat(ibm ? trace.SelectMany(value => Word(Ibm(value), 4, bigEndian)) : Floats(trace, bigEndian)))];

    /// <summary>Floats of a size, with markers of a size around each record; 0 for none.</summary>
    public static byte[] Raw(
        double[][] records, int size, bool bigEndian, int marker) => [.. records.SelectMany(record =>
    {
        byte[] length = Word(record.Length * size, marker, bigEndian);
        return length.Concat(size == 4 ? Floats(record, bigEndian)
            : record.SelectMany(value => Word(BitConverter.DoubleToInt64Bits(value), 8, bigEndian))).Concat(length);
    })];

    /// <summary>The model in a struct, after variables of other types.</summary>
    public static string Octave => string.Concat("# Created by Octave\n",
        Variable("dx", "global scalar", "10"), Variable("t", "double_range", "# base, limit, increment\n0 0.3 0.1"),
        Variable("counts", "int32 matrix", "# ndims: 2\n 2 2\n 1\n 2\n 3\n 4"),
        Variable("model", "scalar struct", "# ndims: 2\n 1 1\n# length: 4"),
        Variable("notes", "cell", "# rows: 1\n# columns: 2"),
        Variable("<cell-element>", "sq_string", "# elements: 1\n# length: 5\n1 2 3"),
        Variable("<cell-element>", "bool", "1"),
        Variable("inside", "bool matrix", "# ndims: 2\n 2 2\n 1\n 1\n 1\n 1"),
        Variable("rho", "matrix", "# rows: 2\n# columns: 2\n 1 2\n NA 4"),
        Variable("vp", "float matrix", $"# rows: {Rows}\n# columns: {Columns}\n{Grid.Replace(',', ' ')}"));

    /// <summary>Rows that end with \n, of numbers with a decimal point and commas between.</summary>
    public static string Grid => string.Concat(Values.EnumerateRows().Select(row => Line([.. row])));

    /// <summary>The same for x, z and speed, with cells of 10 by 5.</summary>
    public static string Points =>
        string.Concat(Values.EnumerateIndexed().Select(at => Line(10 * at.Item2, 5 * at.Item1, at.Item3)));

    private static string Line(params double[] values) =>
        string.Join(',', values.Select(value => FormattableString.Invariant($"{value}"))) + "\n";

    private static string Variable(string name, string type, string body) =>
        $"# name: {name}\n# type: {type}\n{body}\n\n\n";

    private static long Ibm(double value)
    {
        long power = Math.ILogB(value) / 4 + 1;
        return (power + 64) << 24 | (long)Math.ScaleB(value, 24 - 4 * (int)power);
    }

    private static byte[] Word(int value, bool bigEndian) => Word(value, 4, bigEndian);

    private static byte[] Word(long value, int size, bool bigEndian) => bigEndian
        ? BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value))[^size..]
        : BitConverter.GetBytes(value)[..size];
}
