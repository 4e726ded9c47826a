namespace BcNotebooks;

/// <summary>
/// Settles the time between samples. SEG-Y states it in the file's header and in each trace's, and a wrong one scales
/// every speed.
/// </summary>
internal static class SampleInterval
{
    /// <summary>
    /// From here on, 16 bits are a negative number to revisions 0 and 1, and a large one to revision 2.
    /// </summary>
    private const double SignBit = 1 << 15;

    /// <summary>
    /// Whether a double lies between a picosecond and about a quarter of an hour. Bytes that were not meant as an
    /// interval give one far outside that.
    /// </summary>
    public static bool IsPlausible(double microseconds) => microseconds is >= 1e-6 and <= 1e9;

    /// <summary>The interval in seconds; 0 if no header states one.</summary>
    public static double Of(Segy file, IEnumerable<TraceHeader> traces, List<string> notes)
    {
        double ofFile = file.FileHeader.Interval;
        double[] ofTraces = [.. traces.Select(trace => trace.Interval).Where(interval => interval > 0).Distinct()];
        double first = ofFile > 0 ? ofFile : ofTraces.FirstOrDefault();

        // A field of 16 bits holds whole microseconds, and so may be the rounded value of a longer field.
        double[] differing = Array.FindAll(ofTraces, interval => Math.Abs(interval - first) >= 1);
        double microseconds = differing.Length == 0
            ? Agreed(ofFile, ofTraces, notes)
            : Disputed(file.FileHeader, ofTraces, differing, notes);
        return microseconds / TimeSpan.MicrosecondsPerSecond;
    }

    /// <summary>Of values that agree, one with a fraction is the most exact.</summary>
    private static double Agreed(double ofFile, double[] ofTraces, List<string> notes)
    {
        if (ofTraces.Length == 0 && ofFile is >= SignBit and < 2 * SignBit)
            notes.Add(Invariant($"The sample interval (byte 3217) was read as {ofFile:G7} µs, ")
                + Invariant($"and not as {ofFile - 2 * SignBit:G7}."));
        return ofTraces.Prepend(ofFile).Where(interval => interval > 0).OrderBy(double.IsInteger).FirstOrDefault();
    }

    /// <summary>Where the headers differ, one must clearly be right. Otherwise the file is refused.</summary>
    private static double Disputed(SegyFileHeader file, double[] ofTraces, double[] differing, List<string> notes)
    {
        Check.That(file.Interval > 0,
            $"The traces state different sample intervals (byte 117): {ofTraces[0]:G7} µs and {differing[0]:G7} µs. " +
            $"Resample them to one interval, or correct the headers.");
        string conflict = Invariant($"The file's header gives a sample interval of {file.Interval:G7} µs, ")
            + Invariant($"but a trace's header (byte 117) gives {differing[0]:G7} µs.");
        bool trustsFile = file.HasFixedTraces || file.HasLongInterval || differing.Min() >= SignBit;
        bool trustsTraces = !file.HasLongInterval && file.Interval >= SignBit && ofTraces is [< SignBit];
        Check.That(trustsFile || trustsTraces,
            $"{conflict} Every speed depends on which is right. Correct the other, or set it to 0. " +
            $"The file's is at byte 3217.");
        double chosen = trustsTraces ? ofTraces[0] : file.Interval;
        notes.Add(Invariant($"{conflict} {chosen:G7} µs is used. If that is wrong, so is every speed."));
        return chosen;
    }
}
