namespace BcNotebooks;

/// <summary>
/// SEG-Y states the time between samples in the file's header and in each trace's. A wrong one scales every speed.
/// </summary>
internal static class SampleInterval
{
    /// <summary>From here on, 16 bits are a negative number to revisions 0 and 1, and a large one to revision 2.</summary>
    private const double Doubtful = 1 << 15;

    /// <summary>The interval in seconds; 0 if no header states one.</summary>
    /// <param name="file">The file.</param>
    /// <param name="ofTraces">What the traces state, in microseconds.</param>
    /// <param name="notes">Receives what had to be assumed.</param>
    public static double Of(Segy file, IEnumerable<double> ofTraces, List<string> notes)
    {
        double ofFile = file.FileInterval;
        double[] stated = [.. ofTraces.Where(interval => interval > 0).Distinct()];
        // A field of 16 bits holds whole microseconds, and so may be the rounded value of a longer one.
        double[] others = Array.FindAll(stated, interval => Math.Abs(interval - (ofFile > 0 ? ofFile : stated[0])) >= 1);
        if (others.Length == 0) return Agreed(ofFile, stated, notes) / 1e6;

        Check.That(ofFile > 0,
            $"The traces state different sample intervals (byte 117): {stated[0]:G7} µs and {others[0]:G7} µs. " +
            $"Resample them to one interval, or correct the headers.");
        string conflict = Invariant($"The file's header gives a sample interval of {ofFile:G7} µs, ")
            + Invariant($"but a trace's header (byte 117) gives {others[0]:G7} µs.");
        bool trustsFile = file.HasFixedTraces || file.HasLongInterval || others.All(interval => interval >= Doubtful);
        bool trustsTraces = !file.HasLongInterval && ofFile >= Doubtful && stated is [< Doubtful];
        Check.That(trustsFile || trustsTraces,
            $"{conflict} Every speed depends on which is right. Correct the other, or set it to 0. The file's is at byte 3217.");
        double chosen = trustsTraces ? stated[0] : ofFile;
        notes.Add(Invariant($"{conflict} {chosen:G7} µs is used. If that is wrong, so is every speed."));
        return chosen / 1e6;
    }

    private static double Agreed(double ofFile, double[] ofTraces, List<string> notes)
    {
        double[] all = [.. ofTraces.Prepend(ofFile).Where(interval => interval > 0)];
        if (all is [>= Doubtful and < 2 * Doubtful and var only] && ofFile == only)
            notes.Add(Invariant($"The sample interval (byte 3217) was read as {only:G7} µs, ")
                + Invariant($"and not as {only - 2 * Doubtful:G7}."));
        return all.OrderBy(double.IsInteger).FirstOrDefault();
    }
}
