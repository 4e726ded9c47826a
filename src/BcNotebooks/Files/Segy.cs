using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Text;

namespace BcNotebooks;

/// <summary>
/// Reads SEG-Y of revisions 0 to 2 with traces of one length, and Seismic Unix: the same traces, of IEEE floats,
/// with no file header. Bytes are counted from 1, as in the standard.
/// </summary>
internal sealed class Segy
{
    private const int TextHeader = 3200, FileHeader = 3600, HeaderLength = 240, IbmFloat = 1, IeeeFloat = 5;

    // Where the 16-bit fields lie: six in the file, and four in a trace's header.
    private const int IntervalAt = 3217, SamplesAt = 3221, FormatAt = 3225, RevisionAt = 3501, FixedTracesAt = 3503;
    private const int ExtraHeadersAt = 3505;
    private const int DelayAt = 109, TraceSamplesAt = 115, TraceIntervalAt = 117, TimeScalarAt = 215;

    // The longer fields of revision 2.
    private const int LongSamplesAt = 3269, LongIntervalAt = 3273, ExtraTraceHeadersAt = 3507, TracesAt = 3513;
    private const int StartAt = 3521, TrailersAt = 3529;

    // In the first extension of a trace's header, which follows that header in revision 2.
    private const int ExtendedIntervalAt = 145, ExtensionNameAt = 233;

    private readonly Stream _stream;
    private readonly byte[] _header = new byte[HeaderLength], _extension = new byte[HeaderLength];
    private readonly NumberType _type;
    private readonly long _start, _headers = HeaderLength;
    private readonly bool _bigEndian, _scalesTimes;

    public Segy(Stream stream, bool seismicUnix = false, int? format = null)
    {
        _stream = stream;
        Check.That(stream.Length > (seismicUnix ? 0 : FileHeader) + HeaderLength,
            $"The file is too short for {(seismicUnix ? "Seismic Unix" : "SEG-Y")}: it is cut off, or of another kind.");
        // Every format code is below 256, so its bytes show their own order.
        _bigEndian = seismicUnix ? Oddness(bigEndian: true) < Oddness(bigEndian: false) : Word(FormatAt, bigEndian: true) < 256;
        bool second = !seismicUnix && (Word(RevisionAt, bigEndian: true) is 0x200 or 0x201 || Word(RevisionAt) == 0x200);
        Format = format ?? (seismicUnix ? IeeeFloat : Word(FormatAt));
        if (!seismicUnix) (Samples, FileInterval, _scalesTimes) = (Word(SamplesAt), Word(IntervalAt), Word(RevisionAt) != 0);
        HasFixedTraces = !seismicUnix && Word(RevisionAt) != 0 && Word(FixedTracesAt) == 1;
        if (second && LongInterval() is var interval && IsInterval(interval)) (FileInterval, HasLongInterval) = (interval, true);
        if (second && Number(LongSamplesAt, 4) is > 0 and < 1 << 24 and var samples) Samples = (int)samples;
        var (kind, size) = Format switch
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
            _ => throw new InputException(
                Invariant($"The SEG-Y format code {Format} is not known. Give {FloatFormats}.")),
        };
        _type = new(kind, size, _bigEndian);
        var layouts = (seismicUnix ? [(0, HeaderLength, stream.Length)] : Layouts(second))
            .Where(layout => layout.Start + HeaderLength <= layout.End).Select(layout =>
            {
                int own = Word(layout.Start + TraceSamplesAt), count = Samples > 0 ? Samples : own;
                var (traces, rest) = Math.DivRem(layout.End - layout.Start, layout.Headers + (long)count * size);
                return (layout.Start, layout.Headers, Count: count, Traces: traces, Over: rest, Agrees: own == count && own > 0);
            });
        // Old files hold anything in the fields of later revisions. So the traces must fill the file, and say where they start.
        (_start, _headers, Samples, Traces, long rest, _) =
            layouts.MinBy(layout => (layout.Over != 0, layout.Agrees ? layout.Start : long.MaxValue));
        Check.That(rest == 0 && (!seismicUnix || Word(stream.Length - TraceLength + TraceSamplesAt) == Samples),
            $"The header claims traces of {Samples} samples, but the file ends inside trace {Traces + Math.Sign(rest)}. " +
            $"It is cut off, or its traces differ in length. Save it again." +
            $"{(size == 4 ? "" : $" If the format code is wrong, give {FloatFormats}.")}");
    }

    private static string FloatFormats => $"{Argument.SampleFormat.With(1)} for IBM floats, or 5 for IEEE floats";

    public long Traces { get; }

    /// <summary>The code of the samples' format.</summary>
    public int Format { get; }

    /// <summary>The number of samples in each trace.</summary>
    public int Samples { get; }

    /// <summary>The time between samples in microseconds, as the file's header states it; 0 if it does not.</summary>
    public double FileInterval { get; }

    /// <summary>Whether that comes from the double of revision 2, which overrides the older field.</summary>
    public bool HasLongInterval { get; }

    /// <summary>Whether the file's header vouches for the interval and the length of all traces.</summary>
    public bool HasFixedTraces { get; }

    /// <summary>The time between samples in microseconds, as the current trace states it; 0 if it does not.</summary>
    public double TraceInterval =>
        Extended(ExtendedIntervalAt) is var interval && IsInterval(interval) ? interval : (ushort)Short(TraceIntervalAt);

    /// <summary>The time of the current trace's first sample, in seconds.</summary>
    public double Delay => Scaled(Short(DelayAt), _scalesTimes ? Short(TimeScalarAt) : 0) / 1e3;

    private long TraceLength => _headers + Samples * _type.Size;

    /// <summary>The reader for a file whose name, or whose first line "C 1" in ASCII or EBCDIC, says that it is one.</summary>
    public static Func<int?, Segy>? ReaderFor(Stream stream, string extension)
    {
        bool marked = ArrayFile.Start(stream)
            is [0x43, 0x20 or 0x30, 0x31, 0x20, ..] or [0xC3, 0x40 or 0xF0, 0xF1, 0x40, ..];
        return marked || extension is ".sgy" or ".segy" or ".su"
            ? code => new(stream, !marked && extension == ".su", code) : null;
    }

    /// <summary>A positive scalar multiplies, a negative one divides, and 0 stands for 1.</summary>
    public static double Scaled(double value, int scalar) => scalar < 0 ? value / -scalar : value * Math.Max(scalar, 1);

    /// <summary>The same file with another format code; null if its traces do not fit that.</summary>
    public Segy? As(int format)
    {
        try
        {
            return new(_stream, seismicUnix: _start == 0, format);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Makes a trace the current one, whose fields <see cref="Short"/> and <see cref="Integer"/> give.</summary>
    public void ReadHeader(long trace)
    {
        _stream.Position = _start + trace * TraceLength;
        _stream.ReadExactly(_header);
        if (_headers == HeaderLength) return;
        _stream.ReadExactly(_extension);
        // Its name is "SEG00001" in ASCII or EBCDIC, or is left out. An extension of another name is some maker's own.
        var name = _extension.AsSpan(ExtensionNameAt - 1);
        if (name is not ([0, ..] or [0x53, 0x45, 0x47, .., 0x31] or [0xE2, 0xC5, 0xC7, .., 0xF1])) Array.Clear(_extension);
    }

    public int Short(int at) => Field(at, 2, _bigEndian);

    public int Integer(int at) => Field(at, 4, _bigEndian);

    /// <summary>An integer of the current trace with its scalar, unless the extension holds a double in its place.</summary>
    public double Real(int at, int scalarAt, int extendedAt) =>
        Extended(extendedAt) is var value && double.IsNormal(value) ? value : Scaled(Integer(at), Short(scalarAt));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadSamples(long trace, Span<double> values)
    {
        _stream.Position = _start + trace * TraceLength + _headers;
        _type.Read(_stream, values);
        if (Format == IbmFloat)
            foreach (ref double value in values) value = FromIbm((uint)(long)value);
    }

    /// <summary>From a picosecond to a quarter of an hour. Bytes that are no interval give a double far outside that.</summary>
    private static bool IsInterval(double microseconds) => microseconds is >= 1e-6 and <= 1e9;

    private double LongInterval()
    {
        _stream.Position = LongIntervalAt - 1;
        return new NumberType('f', sizeof(double), _bigEndian).ReadOne(_stream);
    }

    private double Extended(int at) => _bigEndian
        ? BinaryPrimitives.ReadDoubleBigEndian(_extension.AsSpan(at - 1))
        : BinaryPrimitives.ReadDoubleLittleEndian(_extension.AsSpan(at - 1));

    /// <summary>A sign, a power of 16 in excess of 64, and a fraction of 24 bits. The power is set as a double's bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double FromIbm(uint bits) => (int)(bits & 0xFFFFFF) *
        BitConverter.Int64BitsToDouble((long)(bits >> 31) << 63 | (long)(4 * ((int)(bits >> 24 & 0x7F) - 64) - 24 + 1023) << 52);

    /// <summary>Where the traces may lie, and how long their headers are: first as stated, last as in revision 0.</summary>
    private IEnumerable<(long Start, long Headers, long End)> Layouts(bool second)
    {
        const int Variable = 0xFFFF, MostStanzas = 1000;
        long extra = Word(ExtraHeadersAt), end = _stream.Length;
        if (extra == Variable) extra = Enumerable.Range(1, MostStanzas).FirstOrDefault(EndsText);
        long start = FileHeader + TextHeader * extra;
        if (second)
        {
            // Revision 2.1 gives half of the four bytes of this count to another field.
            long more = Number(ExtraTraceHeadersAt, 4) is <= 0xFFFF and var count ? count : Word(ExtraTraceHeadersAt);
            long first = Number(StartAt, 8) is >= FileHeader and var at && at < end ? at : start;
            long headers = HeaderLength * (1 + more), trailers = Number(TrailersAt, 4);
            double last = first + (double)Number(TracesAt, 8) * (headers + Samples * _type.Size);
            yield return (first, headers, trailers == uint.MaxValue && last <= end ? (long)last : end - TextHeader * trailers);
        }
        yield return (start, HeaderLength, end);
        yield return (FileHeader, HeaderLength, end);

        bool EndsText(int stanza)
        {
            var text = new byte[TextHeader];
            _stream.Position = FileHeader + (stanza - 1L) * TextHeader;
            return _stream.ReadAtLeast(text, TextHeader, throwOnEndOfStream: false) == TextHeader
                && (Encoding.Latin1.GetString(text) + CodePagesEncodingProvider.Instance.GetEncoding("IBM037")!.GetString(text))
                    .Contains("EndText", StringComparison.OrdinalIgnoreCase);
        }
    }

    /// <summary>
    /// Seismic Unix does not state its byte order. In the wrong one the traces do not fill the file, or else the header's
    /// counters, scalar and positions come out large.
    /// </summary>
    private double Oddness(bool bigEndian)
    {
        ReadHeader(0);
        (int At, int Size)[] fields = [(1, 4), (9, 4), (13, 4), (29, 2), (71, 2), (73, 4), (81, 4), (TraceIntervalAt, 2)];
        int samples = Word(TraceSamplesAt, bigEndian), length = HeaderLength + samples * sizeof(float);
        bool fills = _stream.Length % length == 0 && Word(_stream.Length - length + TraceSamplesAt, bigEndian) == samples;
        return (fills ? 0 : 1000) + fields.Sum(field => Math.Log(1 + Math.Abs((double)Field(field.At, field.Size, bigEndian))));
    }

    private int Field(int at, int size, bool bigEndian)
    {
        int value = 0;
        for (int i = 0; i < size; i++) value = value << 8 | _header[at - 1 + (bigEndian ? i : size - 1 - i)];
        return size == 2 ? (short)value : value;
    }

    private int Word(long at, bool? bigEndian = null) => (int)Number(at, 2, bigEndian);

    private long Number(long at, int size, bool? bigEndian = null)
    {
        _stream.Position = at - 1;
        return (long)new NumberType('u', size, bigEndian ?? _bigEndian).ReadOne(_stream);
    }
}
