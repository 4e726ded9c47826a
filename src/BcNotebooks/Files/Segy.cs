using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Reads the traces of SEG-Y, revisions 0 to 2, which must all have one length. It also reads Seismic Unix: the same
/// traces, of IEEE floats, with no file header.
/// </summary>
internal sealed class Segy
{
    /// <summary>Codes of the samples' format.</summary>
    public const int IbmFloat = 1, Integer = 2, IeeeFloat = 5;

    private readonly Stream _stream;
    private readonly bool _seismicUnix;
    private readonly NumberType _type;
    private readonly TraceLayout _layout;

    public Segy(Stream stream, bool seismicUnix, int? format)
    {
        (_stream, _seismicUnix) = (stream, seismicUnix);
        Check.That(stream.Length > (seismicUnix ? 0 : FileField.HeaderLength) + TraceField.HeaderLength,
            $"The file is too short for {(seismicUnix ? "Seismic Unix" : "SEG-Y")}: " +
            $"it is cut off, or of another kind.");
        var header = seismicUnix ? BlankFileHeader() : ReadFileHeader();
        FileHeader = new(header);
        Header = header with { Bytes = new byte[TraceField.HeaderLength] };
        Extension = header with { Bytes = new byte[TraceField.HeaderLength] };
        Format = format ?? (seismicUnix ? IeeeFloat : (int)header.Unsigned(FileField.Format));
        _type = TypeOf(Format, header.BigEndian);

        var layouts = seismicUnix ? [new(0, stream.Length)] : FileHeader.Layouts(stream, _type.Size);
        _layout = layouts.Where(layout => layout.Start + TraceField.HeaderLength <= layout.End).MinBy(Implausibility)!;
        Samples = SamplesIn(_layout);
        (Traces, long bytesOver) = Math.DivRem(_layout.End - _layout.Start, TraceLength);
        bool isWhole = bytesOver == 0 && (!seismicUnix || StatedSamples(_layout.End - TraceLength) == Samples);
        Check.That(isWhole,
            $"The header claims traces of {Samples} samples, but the file ends inside trace " +
            $"{Traces + Math.Sign(bytesOver)}. It is cut off, or its traces differ in length. Save it again." +
            $"{(_type.Size == sizeof(float) ? "" : $" If the format code is wrong, give {FloatFormats}.")}");
    }

    public SegyFileHeader FileHeader { get; }

    /// <summary>The header that <see cref="ReadHeader"/> read last.</summary>
    public SegyHeader Header { get; }

    /// <summary>The standard extension of that header in revision 2. It is all zeros if there is none.</summary>
    public SegyHeader Extension { get; }

    public long Traces { get; }

    /// <summary>The code of the samples' format.</summary>
    public int Format { get; }

    /// <summary>The number of samples in each trace.</summary>
    public int Samples { get; }

    private static string FloatFormats =>
        $"{Argument.SampleFormat.With(IbmFloat)} for IBM floats, or {IeeeFloat} for IEEE floats";

    private long TraceLength => _layout.HeadersLength + Samples * _type.Size;

    /// <summary>
    /// The reader for a file whose name or first line says that it holds traces; null for another file. The reader
    /// takes a format code to use in place of the file's.
    /// </summary>
    public static Func<int?, Segy>? ReaderFor(Stream stream, string extension)
    {
        // The text header starts with "C 1 " or "C01 ", in ASCII or in EBCDIC.
        bool hasTextHeader = FileFormat.FirstBytes(stream, length: 4)
            is [0x43, 0x20 or 0x30, 0x31, 0x20] or [0xC3, 0x40 or 0xF0, 0xF1, 0x40];
        if (!hasTextHeader && extension is not (".sgy" or ".segy" or ".su")) return null;
        return format => new(stream, seismicUnix: !hasTextHeader && extension == ".su", format);
    }

    /// <summary>The same file under another format code; null if its traces do not fit that.</summary>
    public Segy? As(int format)
    {
        try
        {
            return new(_stream, _seismicUnix, format);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Fills <see cref="Header"/> and <see cref="Extension"/> from a trace.</summary>
    public void ReadHeader(long trace)
    {
        const int NameLength = 8;
        _stream.Position = _layout.Start + trace * TraceLength;
        _stream.ReadExactly(Header.Bytes);
        if (_layout.HeadersLength == TraceField.HeaderLength) return;
        _stream.ReadExactly(Extension.Bytes);

        // The standard extension ends with the name SEG00001, in ASCII or EBCDIC, or with none. Others are a maker's.
        var name = Extension.Bytes.AsSpan(^NameLength);
        bool isStandard = name is [0, ..] or [0x53, 0x45, 0x47, .., 0x31] or [0xE2, 0xC5, 0xC7, .., 0xF1];
        if (!isStandard) Array.Clear(Extension.Bytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadSamples(long trace, Span<double> values)
    {
        _stream.Position = _layout.Start + trace * TraceLength + _layout.HeadersLength;
        _type.Read(_stream, values);
        if (Format == IbmFloat)
            foreach (ref double value in values) value = FromIbm((uint)(long)value);
    }

    /// <summary>The standard's table of format codes. An IBM float is first read as its bits.</summary>
    private static NumberType TypeOf(int format, bool bigEndian) => format switch
    {
        IbmFloat or 10 => new('u', 4, bigEndian),
        Integer => new('i', 4, bigEndian),
        3 => new('i', 2, bigEndian),
        IeeeFloat => new('f', 4, bigEndian),
        6 => new('f', 8, bigEndian),
        8 => new('i', 1, bigEndian),
        9 => new('i', 8, bigEndian),
        11 => new('u', 2, bigEndian),
        12 => new('u', 8, bigEndian),
        16 => new('u', 1, bigEndian),
        _ => throw new InputException(Invariant($"The SEG-Y format code {format} is not known. Give {FloatFormats}.")),
    };

    /// <summary>An IBM float is ± f 2⁻²⁴ 16^(e − 64), with a sign bit, 7 bits of e and 24 bits of f.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FromIbm(uint bits)
    {
        int fraction = (int)(bits & 0xFFFFFF), powerOfTwo = 4 * ((int)(bits >> 24 & 0x7F) - 64) - 24;
        // The factor is put together as a double: a sign bit, then the power plus 1023, then 52 zeros.
        long factor = (long)(bits >> 31) << 63 | (long)(powerOfTwo + 1023) << 52;
        return fraction * BitConverter.Int64BitsToDouble(factor);
    }

    /// <summary>Every format code fits in one byte, so the file is big-endian if the code's first byte is 0.</summary>
    private SegyHeader ReadFileHeader()
    {
        byte[] bytes = FileFormat.FirstBytes(_stream, FileField.HeaderLength);
        return new(bytes, BigEndian: bytes[FileField.Format - 1] == 0);
    }

    /// <summary>
    /// Stands in for the header that Seismic Unix lacks, and has only a byte order. In the wrong one the traces do not
    /// fill the file, or else the first trace's counters, scalar and positions come out large.
    /// </summary>
    private SegyHeader BlankFileHeader()
    {
        int[] shorts = [TraceField.Kind, TraceField.MapScalar, TraceField.Interval];
        int[] integers =
        [
            TraceField.NumberInLine, TraceField.Record, TraceField.NumberInRecord,
            TraceField.SourceX, TraceField.ReceiverX,
        ];
        byte[] firstHeader = FileFormat.FirstBytes(_stream, TraceField.HeaderLength);
        bool[] orders = [false, true];
        return new(new byte[FileField.HeaderLength], BigEndian: orders.MinBy(Implausibility));

        (bool LeavesBytesOver, double Magnitude) Implausibility(bool bigEndian)
        {
            var header = new SegyHeader(firstHeader, bigEndian);
            long samples = header.Unsigned(TraceField.Samples), length = firstHeader.Length + samples * sizeof(float);
            bool fills = _stream.Length % length == 0 && StatedSamples(_stream.Length - length, bigEndian) == samples;
            var fields = shorts.Select(header.Short).Concat(integers.Select(header.Integer));
            return (!fills, fields.Sum(field => Math.Log(1 + Math.Abs((double)field))));
        }
    }

    /// <summary>
    /// Orders the layouts. The traces should fill the file. Then the earliest start wins at which a trace's header
    /// confirms the number of samples.
    /// </summary>
    private (bool LeavesBytesOver, long Start) Implausibility(TraceLayout layout)
    {
        int samples = SamplesIn(layout);
        long bytesOver = (layout.End - layout.Start) % (layout.HeadersLength + samples * _type.Size);
        bool isConfirmed = samples > 0 && StatedSamples(layout.Start) == samples;
        return (bytesOver != 0, isConfirmed ? layout.Start : long.MaxValue);
    }

    private int SamplesIn(TraceLayout layout) =>
        FileHeader.Samples > 0 ? FileHeader.Samples : StatedSamples(layout.Start);

    /// <summary>The number of samples in the header of a trace that starts at this place in the file.</summary>
    private int StatedSamples(long traceStart, bool? bigEndian = null)
    {
        _stream.Position = traceStart + TraceField.Samples - 1;
        return (int)new NumberType('u', sizeof(ushort), bigEndian ?? Header.BigEndian).ReadOne(_stream);
    }
}
