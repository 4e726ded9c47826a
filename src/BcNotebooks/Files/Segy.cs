namespace BcNotebooks;

/// <summary>Reads SEG-Y with traces of one length. Each trace is a column of the model.</summary>
internal static class Segy
{
    private const int TextHeader = 3200, FileHeader = 3600, TraceHeader = 240, IbmFloat = 1;

    // Where the 16-bit fields lie: three in the file, and one in a trace's header.
    private const int SamplesAt = 3220, FormatAt = 3224, ExtraHeadersAt = 3504, TraceSamplesAt = 114;

    public static ModelArray Read(Stream stream)
    {
        Check.That(stream.Length > FileHeader + TraceHeader,
            $"The file is too short for SEG-Y: it is cut off, or of another kind.");
        // Every format code is below 256, so its bytes show their own order.
        bool bigEndian = Word(stream, FormatAt, bigEndian: true) < 256;
        int format = Word(stream, FormatAt, bigEndian);
        var (kind, size) = format switch
        {
            IbmFloat or 10 => ('u', 4),
            2 => ('i', 4),
            3 => ('i', 2),
            5 => ('f', 4),
            6 => ('f', 8),
            8 => ('i', 1),
            9 => ('i', 8),
            11 => ('u', 2),
            12 => ('u', 8),
            16 => ('u', 1),
            _ => throw new InputException(Invariant(
                $"The SEG-Y sample format {format} is not known. Save the file with IBM or IEEE floats (format 1 or 5).")),
        };
        // Old files hold anything in the count of extra headers.
        long start = FileHeader + (long)TextHeader * Word(stream, ExtraHeadersAt, bigEndian);
        if (start + TraceHeader > stream.Length) start = FileHeader;
        int samples = Word(stream, SamplesAt, bigEndian);
        if (samples <= 0) samples = Word(stream, start + TraceSamplesAt, bigEndian);
        var (traces, rest) = Math.DivRem(stream.Length - start, TraceHeader + samples * size);
        Check.That(rest == 0,
            $"The header claims traces of {samples} samples, but the file ends inside trace {traces + 1}. " +
            $"It is cut off, or its traces differ in length. Save it again.");
        var (rows, columns) = ModelArray.SizeOf(samples, traces);
        var values = new double[rows * columns];
        stream.Position = start;
        for (int trace = 0; trace < columns; trace++)
        {
            stream.Position += TraceHeader;
            new NumberType(kind, size, bigEndian).Read(stream, values.AsSpan(trace * rows, rows));
        }
        if (format == IbmFloat)
            foreach (ref double value in values.AsSpan()) value = FromIbm((uint)value);
        return new(Matrix<double>.Build.Dense(rows, columns, values));
    }

    /// <summary>A sign, a power of 16 in excess of 64, and a fraction of 24 bits.</summary>
    private static double FromIbm(uint bits) =>
        (bits >> 31 == 0 ? 1 : -1) * Math.ScaleB(bits & 0xFFFFFF, 4 * ((int)(bits >> 24 & 0x7F) - 64) - 24);

    private static int Word(Stream stream, long position, bool bigEndian)
    {
        stream.Position = position;
        return (int)new NumberType('u', 2, bigEndian).ReadOne(stream);
    }
}
