using System.Buffers.Binary;
using System.Text;

namespace BcNotebooks;

/// <summary>
/// Writes a field as SEG-Y of revision 1: one inline, with a trace of IEEE floats for each column. Bytes are counted from 1.
/// </summary>
/// <remarks>
/// The format knows only times. As is the custom, a unit of depth is written as a millisecond. The text header gives the grid
/// exactly.
/// </remarks>
internal static class SegyWriter
{
    private const int FileHeader = 3600, TraceHeader = 240, Lines = 40, LineLength = 80;

    public static Action<Stream> For(Field field)
    {
        Check.That(field.X2.Count <= short.MaxValue,
            $"SEG-Y holds at most {short.MaxValue} samples in a trace, but the grid has {field.X2.Count} rows. Use fewer.");
        return stream =>
        {
            stream.Write(HeaderOf(field));
            for (int column = 0; column < field.X1.Count; column++) stream.Write(TraceOf(field, column));
        };
    }

    private static byte[] HeaderOf(Field field)
    {
        string[] said =
        [
            $"{SafeFile.Excerpt(field.Name)} on a regular grid, written by BcNotebooks",
            Invariant($"{field.X1.Count} traces from x = {field.X1.Start:G12} in steps of {field.X1.Step:G12}"),
            Invariant($"{field.X2.Count} samples from the depth {0 - field.X2.Start:G12} in steps of {-field.X2.Step:G12}"),
            "x: bytes 181 and 71. Inline: byte 189. Crossline: byte 193",
        ];
        string[] lines = [.. said, .. Enumerable.Repeat("", Lines - said.Length - 2), "SEG Y REV1", "END TEXTUAL HEADER"];
        var numbered = lines.Select((line, at) => Invariant($"C{at + 1,2} {line}"));
        string text = string.Concat(numbered.Select(line => line.PadRight(LineLength)[..LineLength]));
        var header = new byte[FileHeader];
        CodePagesEncodingProvider.Instance.GetEncoding("IBM037")!.GetBytes(text, header);

        const int IeeeFloat = 5, Stacked = 4, Revision1 = 0x100;
        (int At, int Value)[] fields =
        [
            (3213, 1), (3217, IntervalOf(field)), (3221, field.X2.Count), (3225, IeeeFloat), (3227, 1), (3229, Stacked),
            (3501, Revision1), (3503, 1),
        ];
        foreach (var (at, value) in fields) BinaryPrimitives.WriteInt16BigEndian(header.AsSpan(at - 1), (short)value);
        return header;
    }

    private static byte[] TraceOf(Field field, int column)
    {
        var trace = new byte[TraceHeader + sizeof(float) * field.X2.Count];
        int divisor = DivisorOf(field.X1), x = (int)Math.Round(divisor * field.X1[column]), number = column + 1;
        int firstDepth = Math.Abs(field.X2.Start) <= short.MaxValue ? (int)Math.Round(-field.X2.Start) : 0;
        (int At, int Value)[] longs =
            [(1, number), (5, number), (21, number), (73, x), (81, x), (181, x), (189, 1), (193, number)];
        int scalar = divisor == 1 ? 1 : -divisor;
        (int At, int Value)[] shorts =
            [(29, 1), (71, scalar), (89, 1), (109, firstDepth), (115, field.X2.Count), (117, IntervalOf(field))];
        foreach (var (at, value) in longs) BinaryPrimitives.WriteInt32BigEndian(trace.AsSpan(at - 1), value);
        foreach (var (at, value) in shorts) BinaryPrimitives.WriteInt16BigEndian(trace.AsSpan(at - 1), (short)value);
        foreach (var (row, value) in field.Values.Column(column).Index())
            BinaryPrimitives.WriteSingleBigEndian(trace.AsSpan(TraceHeader + sizeof(float) * row), (float)value);
        return trace;
    }

    /// <summary>In thousandths of the unit, or in whole units if that does not fit 16 bits.</summary>
    private static int IntervalOf(Field field)
    {
        double step = Math.Abs(field.X2.Step);
        return (int)Math.Clamp(Math.Round(1000 * step <= short.MaxValue ? 1000 * step : step), 1, short.MaxValue);
    }

    /// <summary>The least power of ten that makes all positions whole, or else the greatest with which they fit.</summary>
    private static int DivisorOf(Axis positions)
    {
        double furthest = Math.Max(Math.Abs(positions.Start), Math.Abs(positions.End));
        double greatest = Math.Min(10_000, int.MaxValue / furthest);
        int divisor = 1;
        while (!(IsWhole(positions.Start) && IsWhole(positions.Step)) && 10 * divisor <= greatest) divisor *= 10;
        return divisor;

        bool IsWhole(double length) => Math.Abs(divisor * length - Math.Round(divisor * length)) < 1e-9;
    }
}
