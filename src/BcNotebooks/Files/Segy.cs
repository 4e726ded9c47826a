using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Reads SEG-Y with traces of one length, and Seismic Unix: the same traces, of IEEE floats, with no file header.
/// Bytes are counted from 1, as in the standard.
/// </summary>
internal sealed class Segy
{
    private const int TextHeader = 3200, FileHeader = 3600, TraceHeader = 240, IbmFloat = 1, IeeeFloat = 5;

    // Where the 16-bit fields lie: five in the file, and four in a trace's header.
    private const int IntervalAt = 3217, SamplesAt = 3221, FormatAt = 3225, RevisionAt = 3501, ExtraHeadersAt = 3505;
    private const int DelayAt = 109, TraceSamplesAt = 115, TraceIntervalAt = 117, TimeScalarAt = 215;

    private readonly Stream _stream;
    private readonly byte[] _header = new byte[TraceHeader];
    private readonly NumberType _type;
    private readonly long _start;
    private readonly int _format = IeeeFloat;
    private readonly bool _bigEndian, _scalesTimes;

    public Segy(Stream stream, bool seismicUnix = false)
    {
        _stream = stream;
        Check.That(stream.Length > (seismicUnix ? 0 : FileHeader) + TraceHeader,
            $"The file is too short for {(seismicUnix ? "Seismic Unix" : "SEG-Y")}: it is cut off, or of another kind.");
        // Every format code is below 256, so its bytes show their own order.
        _bigEndian = seismicUnix ? Oddness(bigEndian: true) < Oddness(bigEndian: false) : Word(FormatAt, bigEndian: true) < 256;
        int interval = 0;
        if (!seismicUnix)
        {
            (_format, Samples, interval) = (Word(FormatAt), Word(SamplesAt), Word(IntervalAt));
            _scalesTimes = Word(RevisionAt) != 0;
            // Old files hold anything in the count of extra headers.
            _start = FileHeader + (long)TextHeader * Word(ExtraHeadersAt);
            if (_start + TraceHeader > stream.Length) _start = FileHeader;
        }
        var (kind, size) = _format switch
        {
            IbmFloat or 10 => ('u', 4),
            2 => ('i', 4),
            3 => ('i', 2),
            IeeeFloat => ('f', 4),
            6 => ('f', 8),
            8 => ('i', 1),
            9 => ('i', 8),
            11 => ('u', 2),
            12 => ('u', 8),
            16 => ('u', 1),
            _ => throw new InputException(Invariant(
                $"The SEG-Y sample format {_format} is not known. Save the file with IBM or IEEE floats (format 1 or 5).")),
        };
        _type = new(kind, size, _bigEndian);
        if (Samples == 0) Samples = Word(_start + TraceSamplesAt);
        Interval = (interval > 0 ? interval : Word(_start + TraceIntervalAt)) / 1e6;
        (Traces, long rest) = Math.DivRem(stream.Length - _start, TraceLength);
        Check.That(rest == 0 && (!seismicUnix || Word(stream.Length - TraceLength + TraceSamplesAt) == Samples),
            $"The header claims traces of {Samples} samples, but the file ends inside trace {Traces + Math.Sign(rest)}. " +
            $"It is cut off, or its traces differ in length. Save it again.");
    }

    public long Traces { get; }

    /// <summary>The number of samples in each trace.</summary>
    public int Samples { get; }

    /// <summary>The time between samples in seconds; 0 if the file does not state it.</summary>
    public double Interval { get; }

    /// <summary>The time of the current trace's first sample, in seconds.</summary>
    public double Delay => Scaled(Short(DelayAt), _scalesTimes ? Short(TimeScalarAt) : 0) / 1e3;

    private int TraceLength => TraceHeader + Samples * _type.Size;

    /// <summary>The reader for a file whose name, or whose first line "C 1" in ASCII or EBCDIC, says that it is one.</summary>
    public static Func<Segy>? ReaderFor(Stream stream, string extension)
    {
        bool marked = ArrayFile.Start(stream)
            is [0x43, 0x20 or 0x30, 0x31, 0x20, ..] or [0xC3, 0x40 or 0xF0, 0xF1, 0x40, ..];
        return marked || extension is ".sgy" or ".segy" ? () => new(stream) : extension == ".su" ? () => new(stream, true) : null;
    }

    /// <summary>A positive scalar multiplies, a negative one divides, and 0 stands for 1.</summary>
    public static double Scaled(double value, int scalar) => scalar < 0 ? value / -scalar : value * Math.Max(scalar, 1);

    /// <summary>Each trace is a column of the model.</summary>
    public ModelArray ReadModel()
    {
        var (rows, columns) = ModelArray.SizeOf(Samples, Traces);
        var values = new double[rows * columns];
        for (int trace = 0; trace < columns; trace++) ReadSamples(trace, values.AsSpan(trace * rows, rows));
        return new(Matrix<double>.Build.Dense(rows, columns, values));
    }

    /// <summary>Makes a trace the current one, whose fields <see cref="Short"/> and <see cref="Integer"/> give.</summary>
    public void ReadHeader(long trace)
    {
        _stream.Position = _start + trace * TraceLength;
        _stream.ReadExactly(_header);
    }

    public int Short(int at) => Field(at, 2, _bigEndian);

    public int Integer(int at) => Field(at, 4, _bigEndian);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadSamples(long trace, Span<double> values)
    {
        _stream.Position = _start + trace * TraceLength + TraceHeader;
        _type.Read(_stream, values);
        if (_format == IbmFloat)
            foreach (ref double value in values) value = FromIbm((uint)(long)value);
    }

    /// <summary>A sign, a power of 16 in excess of 64, and a fraction of 24 bits. The power is set as a double's bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FromIbm(uint bits) => (int)(bits & 0xFFFFFF) *
        BitConverter.Int64BitsToDouble((long)(bits >> 31) << 63 | (long)(4 * ((int)(bits >> 24 & 0x7F) - 64) - 24 + 1023) << 52);

    /// <summary>
    /// Seismic Unix does not state its byte order. In the wrong one the traces do not fill the file, or else the header's
    /// counters, scalar and positions come out large.
    /// </summary>
    private double Oddness(bool bigEndian)
    {
        ReadHeader(0);
        (int At, int Size)[] fields = [(1, 4), (9, 4), (13, 4), (29, 2), (71, 2), (73, 4), (81, 4), (TraceIntervalAt, 2)];
        int samples = Word(TraceSamplesAt, bigEndian), length = TraceHeader + samples * sizeof(float);
        bool fills = _stream.Length % length == 0 && Word(_stream.Length - length + TraceSamplesAt, bigEndian) == samples;
        return (fills ? 0 : 1000) + fields.Sum(field => Math.Log(1 + Math.Abs((double)Field(field.At, field.Size, bigEndian))));
    }

    private int Field(int at, int size, bool bigEndian)
    {
        int value = 0;
        for (int i = 0; i < size; i++) value = value << 8 | _header[at - 1 + (bigEndian ? i : size - 1 - i)];
        return size == 2 ? (short)value : value;
    }

    private int Word(long at, bool? bigEndian = null)
    {
        _stream.Position = at - 1;
        return (int)new NumberType('u', 2, bigEndian ?? _bigEndian).ReadOne(_stream);
    }
}
