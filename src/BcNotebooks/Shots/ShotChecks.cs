namespace BcNotebooks;

/// <summary>What shot records must satisfy to be fitted or converted, as far as that is known before any work.</summary>
internal static class ShotChecks
{
    public const string Tops =
        "free (u = 0 on the top, with the line a little below: marine seismics), " +
        "rigid (no flux through the top: the Neumann-to-Dirichlet map of most papers) or " +
        "open (waves leave upwards: the sponge or PML that most solvers have by default)";

    private const string Reference =
        "To make one, run the same solver or instrument once more in a uniform medium of the speed at the line, " +
        "with the same wavelet, grid, time step and top, and best with the same sources and receivers.";

    /// <summary>The number of shots with three or more live traces.</summary>
    private static int LiveSources(ShotRecords records) =>
        records.Gathers.Count(gather => RecordedTrace.Of(gather).Where(trace => !trace.IsSilent).Skip(2).Any());

    public static void HasLiveTraces(ShotRecords records) => Check.That(LiveSources(records) >= 2,
        $"The records need two or more shots with three or more live traces. Record more shots along the line.");

    /// <summary>A conversion needs more sources than a fit does.</summary>
    public static bool AllowDirectResult(ShotRecords records) => LiveSources(records) >= ConversionPlan.LeastSources;

    public static void HasEnoughSources(ShotRecords records)
    {
        int sources = LiveSources(records);
        Check.That(sources >= ConversionPlan.LeastSources,
            $"The records have {sources} sources{(sources < records.Gathers.Count ? " with three or more live traces" : "")}, " +
            $"but a direct result needs at least {ConversionPlan.LeastSources}, and 21 or more for a good picture. " +
            $"Record more shots along the line, or fit the traces alone with {Argument.Refine}.");
    }

    /// <summary>Only a ring does without a top.</summary>
    public static void NeedNoTop(ShotRecords records) => Check.That(records.Ring is not null,
        $"These are shot records, and no file says what lies above their line. Give {Argument.Top} {Tops}.");

    /// <summary>The records of a ring, for which only an open top makes sense.</summary>
    public static ShotRecords InOpenWater(ShotRecords records, Top top)
    {
        Check.That(top == Top.Open,
            $"These are records of a ring, which lies in open water and has no top. Leave out {Argument.Top}.");
        return records;
    }

    public static void Usable(ShotRecords records, Top top)
    {
        Check.That(Enum.IsDefined(top), $"There is no top {top}. Choose {Tops}.");
        HasLiveTraces(records);
        Check.That(records.Wavelet is not null,
            $"The records hold no wavelet. Give the frequency of a Ricker wavelet ({Argument.Ricker}), " +
            $"or a file ({Argument.Wavelet}).");
        Check.That(records.DepthReadings[0].IsPossibleUnder(top),
            $"The top cannot be free: the line lies on it, at the depth 0, where a free top has no wave. Records made there " +
            $"usually have {Argument.Top.With(Top.Rigid)}. If the line lay deeper than the file says, " +
            $"give its depth ({Argument.Depth}).");
        Check.That(top != Top.Open || records.Reference is not null,
            $"An open top needs a reference ({Argument.Reference}), since no sponge or PML lets all low " +
            $"frequencies out. {Reference}");
        if (records.Reference is not { } reference) return;
        Check.That(reference.Ring is null, $"The records were made on a line, but their reference on a ring. {Reference}");
        Check.That(records.DepthReadings[0].AgreesWith(reference.DepthReadings[0]),
            $"The reference has its sources and receivers at the depths {reference.SourceDepth:G4} and " +
            $"{reference.ReceiverDepth:G4}, but the records at {records.SourceDepth:G4} and {records.ReceiverDepth:G4}. " +
            $"{Reference}");
        Check.That(reference.Times.End > 0.98 * records.Times.End
            && reference.Traces.Where(trace => !trace.IsSilent).Skip(2).Any(),
            $"The reference must have live traces, and last as long as the records: it ends at t = {reference.Times.End:G4}, " +
            $"and they at {records.Times.End:G4}. {Reference}");
    }

    /// <summary>Says so if the records or their reference begin when the direct wave is under way already.</summary>
    public static string? LateStart(ShotRecords records)
    {
        const double Loud = 0.05;
        var (what, share) = ("recording", ShareAtStart(records));
        if (!(share > Loud) && records.Reference is { } reference) (what, share) = ("reference", ShareAtStart(reference));
        return !(share > Loud) ? null
            : Invariant($"The {what} starts too late: next to the sources, its first samples already hold {100 * share:F0} % ")
            + "of the direct wave's peak. What came before cannot be restored. Record from the time at which the source "
            + "starts, with no delay, and mute nothing.";
    }

    /// <summary>
    /// Under a free top, the echoes of low frequencies are ten thousand times weaker than the direct wave, so that must be
    /// known nearly exactly.
    /// </summary>
    public static void DirectWaveKnown(ShotRecords records, LineFit fit) => Check.That(
        records.Reference is not null || fit.Direct.Top != Top.Free || fit.Unevenness < LineFit.Tolerance,
        $"The first arrivals differ by {100 * fit.Unevenness:G2} % from those in a uniform medium. Under a free top that is " +
        $"too much to do without a reference ({Argument.Reference}). {Reference}");

    /// <summary>In the mean of the traces next to the sources. Zeros before it begins count as not recorded.</summary>
    private static double ShareAtStart(ShotRecords records)
    {
        var mean = new double[records.Times.Count];
        foreach (var gather in records.Gathers)
            if (RecordedTrace.Of(gather).Where(trace => !trace.IsSilent).MinBy(trace => trace.Distance) is { } nearest)
                Simd.AddScaled(mean, 1, nearest.Values());
        return mean.SkipWhile(value => value == 0).Take(2).Select(Math.Abs).DefaultIfEmpty().Max() / Simd.Peak(mean);
    }
}
