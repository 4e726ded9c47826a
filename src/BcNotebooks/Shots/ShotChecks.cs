namespace BcNotebooks;

/// <summary>What the records of a line must satisfy, to be fitted and to be converted.</summary>
internal static class ShotChecks
{
    public const string Tops =
        "free (u = 0 on the top, with the line a little below: marine seismics), " +
        "rigid (no flux through the top: the Neumann-to-Dirichlet map of most papers) or " +
        "open (waves leave upwards: the sponge or PML that most solvers have by default)";

    private const string HowToMakeReference =
        "To make one, run the same solver or instrument once more in a uniform medium of the speed at the line, " +
        "with the same wavelet, grid, time step and top, and best with the same sources and receivers.";

    public static void RequireLiveShots(ShotRecords records) => Check.That(LiveShots(records) >= 2,
        $"The records need two or more shots with three or more live traces. Record more shots along the line.");

    /// <summary>Whether there are enough sources for a conversion, which needs more of them than a fit does.</summary>
    public static bool AllowsDirectResult(ShotRecords records) => LiveShots(records) >= ConversionPlan.LeastSources;

    public static void RequireEnoughSources(ShotRecords records)
    {
        int sources = LiveShots(records);
        string which = sources < records.Gathers.Count ? " with three or more live traces" : "";
        Check.That(sources >= ConversionPlan.LeastSources,
            $"The records have {sources} sources{which}, but a direct result needs at least " +
            $"{ConversionPlan.LeastSources}, and 21 or more for a good picture. " +
            $"Record more shots along the line, or fit the traces alone with {Argument.Refine}.");
    }

    /// <summary>Refuses the records of a line for which no top was given. Only a ring does without one.</summary>
    public static void RequireRing(ShotRecords records) => Check.That(records.Ring is not null,
        $"These are shot records, and no file says what lies above their line. Give {Argument.Top} {Tops}.");

    /// <summary>Returns the records of a ring, and refuses any top for them but an open one.</summary>
    public static ShotRecords InOpenWater(ShotRecords records, Top top)
    {
        Check.That(top == Top.Open,
            $"These are records of a ring, which lies in open water and has no top. Leave out {Argument.Top}.");
        return records;
    }

    /// <summary>Makes the checks that need no fit: of the top, the wavelet, the depths and the reference.</summary>
    public static void RequireUsable(ShotRecords records, Top top)
    {
        Check.That(Enum.IsDefined(top), $"There is no top {top}. Choose {Tops}.");
        RequireLiveShots(records);
        Check.That(records.Wavelet is not null,
            $"The records hold no wavelet. Give the frequency of a Ricker wavelet ({Argument.Ricker}), " +
            $"or a file ({Argument.Wavelet}).");
        Check.That(records.DepthReadings[0].IsPossibleUnder(top),
            $"The top cannot be free: the line lies on it, at the depth 0, where a free top has no wave. " +
            $"Records made there usually have {Argument.Top.With(Top.Rigid)}. " +
            $"If the line lay deeper than the file says, give its depth ({Argument.Depth}).");
        Check.That(top != Top.Open || records.Reference is not null,
            $"An open top needs a reference ({Argument.Reference}), since no sponge or PML lets all low " +
            $"frequencies out. {HowToMakeReference}");
        if (records.Reference is not { } reference) return;

        // A reference with another time step may end a few samples sooner.
        const double LeastDuration = 0.98;
        Check.That(reference.Ring is null,
            $"The records were made on a line, but their reference on a ring. {HowToMakeReference}");
        Check.That(records.DepthReadings[0].AgreesWith(reference.DepthReadings[0]),
            $"The reference has its sources and receivers at the depths {reference.SourceDepth:G4} and " +
            $"{reference.ReceiverDepth:G4}, but the records at {records.SourceDepth:G4} and " +
            $"{records.ReceiverDepth:G4}. {HowToMakeReference}");
        Check.That(reference.Times.End > LeastDuration * records.Times.End && HasThreeLive(reference.Traces),
            $"The reference must have live traces, and last as long as the records: it ends at " +
            $"t = {reference.Times.End:G4}, and they at {records.Times.End:G4}. {HowToMakeReference}");
    }

    /// <summary>
    /// Under a free top, the echoes of low frequencies are ten thousand times weaker than the direct wave. So that wave
    /// must be known nearly exactly: from a reference, or because the medium at the line is uniform.
    /// </summary>
    public static void RequireKnownDirectWave(ShotRecords records, LineFit fit) => Check.That(
        records.Reference is not null || fit.Direct.Top != Top.Free || fit.IsUniform,
        $"The first arrivals differ by {100 * fit.Unevenness:G2} % from those in a uniform medium. Under a free top " +
        $"that is too much to do without a reference ({Argument.Reference}). {HowToMakeReference}");

    /// <summary>A message if the records or their reference begin inside the direct wave; otherwise null.</summary>
    public static string? LateStart(ShotRecords records) =>
        LateStart(records, "recording") ?? (records.Reference is { } other ? LateStart(other, "reference") : null);

    private static string? LateStart(ShotRecords records, string name)
    {
        // Generous: the usual wavelets start with a thousandth of their peak.
        const double LoudStart = 0.05;
        var nextToSources = new double[records.Times.Count];
        foreach (var gather in records.Gathers)
            if (RecordedTrace.Of(gather).Where(trace => !trace.IsSilent).MinBy(trace => trace.Distance) is { } nearest)
                Simd.AddScaled(nextToSources, 1, nearest.Values());

        // Zeros at the start count as not recorded.
        var firstSamples = nextToSources.SkipWhile(value => value == 0).Take(2);
        double share = firstSamples.Select(Math.Abs).DefaultIfEmpty().Max() / Simd.Peak(nextToSources);
        if (!(share > LoudStart)) return null;
        return $"The {name} starts too late: next to the sources, its first samples already hold "
            + Invariant($"{100 * share:F0} % of the direct wave's peak. What came before cannot be restored. ")
            + "Record from the time at which the source starts, with no delay, and mute nothing.";
    }

    private static int LiveShots(ShotRecords records) =>
        records.Gathers.Count(gather => HasThreeLive(RecordedTrace.Of(gather)));

    private static bool HasThreeLive(IEnumerable<RecordedTrace> traces) =>
        traces.Where(trace => !trace.IsSilent).Skip(2).Any();
}
