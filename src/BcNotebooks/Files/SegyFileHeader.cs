using System.Text;

namespace BcNotebooks;

/// <summary>What the header of a SEG-Y file states. A field that is not set gives 0.</summary>
internal sealed class SegyFileHeader(SegyHeader header)
{
    /// <summary>The code page of the text in most SEG-Y files.</summary>
    public static Encoding Ebcdic => CodePagesEncodingProvider.Instance.GetEncoding("IBM037")!;

    /// <summary>Whether the file has revision 1 or a later one.</summary>
    public bool IsRevised => header.Unsigned(FileField.Revision) != 0;

    /// <summary>Whether the header vouches for the interval and the length of all traces.</summary>
    public bool HasFixedTraces => IsRevised && header.Unsigned(FileField.FixedTraces) == 1;

    /// <summary>Whether the interval comes from the double of revision 2, which overrides the older field.</summary>
    public bool HasLongInterval => IsRevision2 && SampleInterval.IsPlausible(header.Real(FileField.LongInterval));

    /// <summary>The time between samples, in microseconds.</summary>
    public double Interval =>
        HasLongInterval ? header.Real(FileField.LongInterval) : header.Unsigned(FileField.Interval);

    /// <summary>The number of samples in each trace.</summary>
    public int Samples
    {
        get
        {
            const int MostSamples = 1 << 24; // A generous bound. A larger number is something else in that place.
            long longCount = IsRevision2 ? header.Unsigned(FileField.LongSamples, sizeof(uint)) : 0;
            return (int)(longCount is > 0 and < MostSamples ? longCount : header.Unsigned(FileField.Samples));
        }
    }

    /// <summary>The revision is two bytes, major and minor. Some programs swap them like one number.</summary>
    private bool IsRevision2 =>
        header.Bytes.AsSpan(FileField.Revision - 1, 2) is [2, 0 or 1] || header.Unsigned(FileField.Revision) == 0x200;

    /// <summary>
    /// The ways in which the traces may lie in the file. Old files hold anything in the fields of later revisions, so
    /// each revision's reading is offered, from the latest to the oldest.
    /// </summary>
    public IEnumerable<TraceLayout> Layouts(Stream file, int sampleSize)
    {
        long start = FileField.HeaderLength + FileField.TextLength * ExtraTextBlocks(file);
        if (IsRevision2) yield return LayoutOfRevision2(start, file.Length, sampleSize);
        yield return new(start, file.Length);
        yield return new(FileField.HeaderLength, file.Length);
    }

    private TraceLayout LayoutOfRevision2(long start, long fileLength, int sampleSize)
    {
        // Revision 2.1 gives two of the four bytes of this count to another field.
        long extensions = header.Unsigned(FileField.ExtraTraceHeaders, sizeof(uint));
        if (extensions > ushort.MaxValue) extensions = header.Unsigned(FileField.ExtraTraceHeaders);
        long headersLength = TraceField.HeaderLength * (1 + extensions);

        long statedStart = header.Unsigned(FileField.FirstTrace, sizeof(ulong));
        if (statedStart >= FileField.HeaderLength && statedStart < fileLength) start = statedStart;

        // Where the number of blocks of text after the traces is unknown, the number of traces gives the end.
        long trailers = header.Unsigned(FileField.TrailingTextBlocks, sizeof(uint));
        double traces = header.Unsigned(FileField.Traces, sizeof(ulong));
        double statedEnd = start + traces * (headersLength + Samples * sampleSize);
        bool usesCount = trailers == uint.MaxValue && statedEnd <= fileLength;
        return new(start, usesCount ? (long)statedEnd : fileLength - FileField.TextLength * trailers, headersLength);
    }

    /// <summary>A count of −1 says that the blocks go on up to one that holds the word EndText.</summary>
    private long ExtraTextBlocks(Stream file)
    {
        const int MostBlocks = 1000; // A generous bound on the search.
        long stated = header.Unsigned(FileField.ExtraTextBlocks);
        return stated == ushort.MaxValue ? Enumerable.Range(1, MostBlocks).FirstOrDefault(IsLast) : stated;

        bool IsLast(int block)
        {
            var bytes = new byte[FileField.TextLength];
            file.Position = FileField.HeaderLength + (block - 1) * bytes.Length;
            if (file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length) return false;
            string inBothCodes = Encoding.Latin1.GetString(bytes) + Ebcdic.GetString(bytes);
            return inBothCodes.Contains("EndText", StringComparison.OrdinalIgnoreCase);
        }
    }
}

/// <summary>Where the traces start and end in a file, and how many bytes of headers each of them has.</summary>
internal sealed record TraceLayout(long Start, long End, long HeadersLength = TraceField.HeaderLength);
