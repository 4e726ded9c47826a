namespace BcNotebooks;

/// <summary>
/// The bytes of a SEG-Y header, the file's or a trace's. They are counted from 1, as in the standard.
/// </summary>
internal readonly record struct SegyHeader(byte[] Bytes, bool BigEndian)
{
    public int Short(int at) => (int)Number('i', sizeof(short), at);

    public int Integer(int at) => (int)Number('i', sizeof(int), at);

    public long Unsigned(int at, int size = sizeof(ushort)) => (long)Number('u', size, at);

    public double Real(int at) => Number('f', sizeof(double), at);

    private double Number(char kind, int size, int at) =>
        new NumberType(kind, size, BigEndian).DecodeOne(Bytes.AsSpan(at - 1));
}

/// <summary>Where the fields of a SEG-Y file's header start.</summary>
internal static class FileField
{
    /// <summary>The header is a block of text and then binary fields. Further blocks of text may follow it.</summary>
    public const int TextLength = 3200, HeaderLength = 3600;

    // Fields of 16 bits.
    public const int TracesPerEnsemble = 3213, Interval = 3217, Samples = 3221, Format = 3225, Fold = 3227;
    public const int Sorting = 3229, Revision = 3501, FixedTraces = 3503, ExtraTextBlocks = 3505;

    // The longer fields of revision 2.
    public const int LongSamples = 3269, LongInterval = 3273, ExtraTraceHeaders = 3507, Traces = 3513;
    public const int FirstTrace = 3521, TrailingTextBlocks = 3529;
}

/// <summary>Where the fields of a trace's header start. <see cref="TraceHeader"/> has the heights.</summary>
internal static class TraceField
{
    public const int HeaderLength = 240;

    // Fields of 32 bits.
    public const int NumberInLine = 1, NumberInFile = 5, Record = 9, NumberInRecord = 13, Ensemble = 21;
    public const int SourceX = 73, SourceY = 77, ReceiverX = 81, ReceiverY = 85;
    public const int EnsembleX = 181, EnsembleY = 185, Inline = 189, Crossline = 193;

    // Fields of 16 bits.
    public const int Kind = 29, ElevationScalar = 69, MapScalar = 71, Units = 89, Delay = 109, Samples = 115;
    public const int Interval = 117, Weight = 169, TimeScalar = 215;
}
