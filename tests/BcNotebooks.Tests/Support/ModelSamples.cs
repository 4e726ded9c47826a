using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

/// <summary>One small model, written byte by byte in each format.</summary>
internal static class ModelSamples
{
    public const int Rows = 4, Columns = 5;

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
        return [.. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124)), .. Words(bigEndian ? 0x01004D49 : 0x4D490100),
            .. compressed ? [.. Words(15, packed.Length), .. packed] : element];
    }

    public static byte[] SegY(bool bigEndian)
    {
        var header = new byte[3600];
        (header[bigEndian ? 3221 : 3220], header[bigEndian ? 3225 : 3224]) = (Rows, 5);
        return [.. header, .. Values.EnumerateColumns().SelectMany(trace => new byte[240].Concat(Floats(trace, bigEndian)))];
    }

    /// <summary>Rows that end with \n, of numbers with a decimal point and commas between.</summary>
    public static string Grid => string.Concat(Values.EnumerateRows().Select(row => Line([.. row])));

    /// <summary>The same for x, z and speed, with cells of 10 by 5.</summary>
    public static string Points =>
        string.Concat(Values.EnumerateIndexed().Select(at => Line(10 * at.Item2, 5 * at.Item1, at.Item3)));

    private static string Line(params double[] values) =>
        string.Join(',', values.Select(value => FormattableString.Invariant($"{value}"))) + "\n";

    private static byte[] Word(int value, bool bigEndian) =>
        BitConverter.GetBytes(bigEndian ? BinaryPrimitives.ReverseEndianness(value) : value);
}
