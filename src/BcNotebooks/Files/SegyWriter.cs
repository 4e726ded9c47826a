using System.Buffers.Binary;

namespace BcNotebooks;

/// <summary>Writes a field as SEG-Y of revision 1: one inline, with a trace of IEEE floats for each column.</summary>
/// <remarks>
/// The format knows only times. As is the custom, a unit of depth is written as a millisecond. The text header gives
/// the grid exactly.
/// </remarks>
internal static class SegyWriter
{
    // The standard's codes for the fields that are set below.
    private const int Stacked = 4, Revision1 = 0x100, SeismicData = 1, UnitsOfLength = 1;

    /// <summary>The action that writes a field. One that the format cannot hold is refused at once.</summary>
    public static Action<Stream> For(Field field)
    {
        Check.That(field.X2.Count <= short.MaxValue,
            $"SEG-Y holds at most {short.MaxValue} samples in a trace, but the grid has {field.X2.Count} rows. " +
            $"Use fewer.");
        return stream =>
        {
            stream.Write(FileHeaderOf(field));
            for (int column = 0; column < field.X1.Count; column++) stream.Write(TraceOf(field, column));
        };
    }

    private static byte[] FileHeaderOf(Field field)
    {
        var header = new byte[FileField.HeaderLength];
        SegyFileHeader.Ebcdic.GetBytes(TextHeaderOf(field), header);
        SetShorts(header,
            (FileField.TracesPerEnsemble, 1), (FileField.Fold, 1), (FileField.Sorting, Stacked),
            (FileField.Interval, IntervalOf(field)), (FileField.Samples, field.X2.Count),
            (FileField.Format, Segy.IeeeFloat), (FileField.Revision, Revision1), (FileField.FixedTraces, 1));
        return header;
    }

    private static string TextHeaderOf(Field field)
    {
        const int LineLength = 80, Lines = FileField.TextLength / LineLength;
        var (x1, x2) = (field.X1, field.X2);
        string[] first =
        [
            $"{SafeFile.Excerpt(field.Name)} on a regular grid, written by BcNotebooks",
            Invariant($"{x1.Count} traces from x = {x1.Start:G12} in steps of {x1.Step:G12}"),
            Invariant($"{x2.Count} samples from the depth {0 - x2.Start:G12} in steps of {-x2.Step:G12}"),
            "x: bytes 181 and 71. Inline: byte 189. Crossline: byte 193",
        ];
        string[] last = ["SEG Y REV1", "END TEXTUAL HEADER"];
        string[] lines = [.. first, .. Enumerable.Repeat("", Lines - first.Length - last.Length), .. last];
        return string.Concat(lines.Select((line, at) => $"C{at + 1,2} {line}".PadRight(LineLength)[..LineLength]));
    }

    private static byte[] TraceOf(Field field, int column)
    {
        var trace = new byte[TraceField.HeaderLength + sizeof(float) * field.X2.Count];
        int divisor = DivisorOf(field.X1), x = (int)Math.Round(divisor * field.X1[column]), number = column + 1;
        int firstDepth = Math.Abs(field.X2.Start) <= short.MaxValue ? (int)Math.Round(-field.X2.Start) : 0;
        SetIntegers(trace,
            (TraceField.NumberInLine, number), (TraceField.NumberInFile, number), (TraceField.Ensemble, number),
            (TraceField.SourceX, x), (TraceField.ReceiverX, x), (TraceField.EnsembleX, x),
            (TraceField.Inline, 1), (TraceField.Crossline, number));
        SetShorts(trace,
            (TraceField.Kind, SeismicData), (TraceField.Units, UnitsOfLength),
            (TraceField.MapScalar, divisor == 1 ? 1 : -divisor), (TraceField.Delay, firstDepth),
            (TraceField.Samples, field.X2.Count), (TraceField.Interval, IntervalOf(field)));

        var samples = trace.AsSpan(TraceField.HeaderLength);
        foreach (var (row, value) in field.Values.Column(column).Index())
            BinaryPrimitives.WriteSingleBigEndian(samples[(sizeof(float) * row)..], (float)value);
        return trace;
    }

    private static void SetShorts(byte[] header, params (int At, int Value)[] fields)
    {
        foreach (var (at, value) in fields) BinaryPrimitives.WriteInt16BigEndian(header.AsSpan(at - 1), (short)value);
    }

    private static void SetIntegers(byte[] header, params (int At, int Value)[] fields)
    {
        foreach (var (at, value) in fields) BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(at - 1), value);
    }

    /// <summary>The cell's height in thousandths of the unit, or in whole units if that does not fit 16 bits.</summary>
    private static int IntervalOf(Field field)
    {
        double step = Math.Abs(field.X2.Step), thousandths = TimeSpan.MicrosecondsPerMillisecond * step;
        return (int)Math.Clamp(Math.Round(thousandths <= short.MaxValue ? thousandths : step), 1, short.MaxValue);
    }

    /// <summary>
    /// Positions are stored as integers over a power of ten. This is the least that makes them all whole, or else the
    /// greatest with which they fit.
    /// </summary>
    private static int DivisorOf(Axis positions)
    {
        const double LargestInStandard = 10_000, Rounding = 1e-9;
        double furthest = Math.Max(Math.Abs(positions.Start), Math.Abs(positions.End));
        double greatest = Math.Min(LargestInStandard, int.MaxValue / furthest);
        int divisor = 1;
        while (!(IsWhole(positions.Start) && IsWhole(positions.Step)) && 10 * divisor <= greatest) divisor *= 10;
        return divisor;

        bool IsWhole(double length) => Math.Abs(divisor * length - Math.Round(divisor * length)) < Rounding;
    }
}
