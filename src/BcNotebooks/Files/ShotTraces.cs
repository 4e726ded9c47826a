using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Reads shot records from SEG-Y or Seismic Unix. All headers come first, so that a refusal is quick.
/// </summary>
internal sealed class ShotTraces(Segy file, ReadingProgress progress, List<string> notes)
{
    /// <summary>The part of the progress bar that is given to the headers.</summary>
    private const double HeadersShare = 0.1;

    private const double Millisecond = 1e-3;

    /// <summary>The records. If a depth is given, the heights in the headers are not looked at.</summary>
    public ShotRecords Read(double? depth)
    {
        TraceGeometry.RequireRoom(file.Traces, file.Samples);
        var headers = ReadHeaders();
        double interval = SampleInterval.Of(file, headers, notes);
        Check.That(interval > 0,
            $"The headers give no sample interval. Write it in microseconds to byte 117 of each trace's header.");
        var points = headers.SelectMany(trace => new[] { trace.Source, trace.Receiver });
        var isStray = UnusedTraces.StrayAmong(points, notes);
        headers.RemoveAll(trace => isStray(trace.Source) || isStray(trace.Receiver));

        // A single source may really lie at the origin, but then its receivers do not repeat.
        var shots = headers.GroupBy(trace => trace.Source).ToArray();
        bool hasReceivers = headers.Any(trace => trace.Receiver != default);
        bool hasSources = shots is not [{ Key: (0, 0) }]
            || headers.DistinctBy(trace => trace.Receiver).Count() == headers.Count;
        Check.That(hasReceivers && hasSources,
            $"The trace headers hold no geometry: the positions are zero. Write the source's x to byte 73 (sx) and " +
            $"the receiver's to byte 81 (gx), or save the records as .npz.");

        var spreads = shots.Select(shot => shot.Select(trace => trace.Receiver));
        bool yMayBeVertical = !Elevations.AreSet(headers);
        var along = TraceGeometry.Along(spreads, shots.Select(shot => shot.Key), yMayBeVertical, notes);
        double spacing = TraceGeometry.Spacing(spreads.Select(receivers => receivers.Select(along)));
        var readings = depth is { } given ? [new(given, given)] : Elevations.Readings(headers, spacing, notes);

        var samples = ReadSamples(headers, interval);
        Gather[] gathers = Array.ConvertAll(shots, shot => UnusedTraces.GatherOf(
            along(shot.Key),
            [.. shot.Select(trace => along(trace.Receiver))],
            [.. shot.Select(trace => samples[trace.Index])],
            notes));
        var times = new Axis(0, interval, gathers[0].Samples[0].Length);
        return new ShotRecords(gathers, times) { FindingList = Finding.Cautions(notes) }.WithDepths(readings);
    }

    private static int DelayInSamples(TraceHeader trace, double interval)
    {
        const double Rounding = 1e-3;
        const double Longest = 1e9; // Keeps sums of delays within an int. Far shorter ones are refused later.
        double delay = trace.Delay / interval;
        Check.That(Math.Abs(delay - Math.Round(delay)) < Rounding,
            $"The recording delay of trace {trace.Index + 1} (byte 109), {trace.Delay / Millisecond:G6} ms, " +
            $"is no whole number of samples of {interval / Millisecond:G6} ms. " +
            $"Resample the traces so that one sample falls on the time 0.");
        return (int)Math.Clamp(Math.Round(delay), -Longest, Longest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Shifted(double[] values, double weight, int shift, int count)
    {
        var samples = new float[count];
        for (int n = shift; n < count; n++) samples[n] = (float)(weight * values[n - shift]);
        return samples;
    }

    /// <summary>The headers of the traces that record the pressure.</summary>
    private List<TraceHeader> ReadHeaders()
    {
        // The standard's codes for the kind of a trace, and for the units of its position.
        const int Unknown = 0, SeismicData = 1, PressureSensor = 11;
        const int SecondsOfArc = 2, Degrees = 3, DegreesMinutesSeconds = 4;
        const int MostListed = 5;

        List<TraceHeader> traces = [];
        SortedSet<int> otherKinds = [];
        for (int index = 0; index < file.Traces; index++)
        {
            progress.Reach(HeadersShare * index / file.Traces);
            var trace = new TraceHeader(file, index);
            int kind = file.Header.Short(TraceField.Kind), units = file.Header.Short(TraceField.Units);
            if (kind is not (Unknown or SeismicData or PressureSensor))
            {
                otherKinds.Add(kind);
                continue;
            }
            Check.That(units is not (SecondsOfArc or Degrees or DegreesMinutesSeconds),
                $"The positions of trace {index + 1} are angles: its coordinate units (byte 89) are {units}. " +
                $"Project them to a map, such as UTM, and set the units to 1.");
            traces.Add(trace);
        }
        string codes = "identification code (byte 29) of " +
            string.Join(" or ", otherKinds.Take(MostListed).Select(kind => Invariant($"{kind}")));
        Check.That(traces.Count > 0,
            $"Every trace has an {codes}. Set it to 1 for the traces that record the pressure.");
        if (otherKinds.Count > 0)
            notes.Add($"{file.Traces - traces.Count} dead or auxiliary traces, with an {codes}, were left out.");
        return traces;
    }

    /// <summary>The traces on one clock, by their number in the file. They end with the one that ends first.</summary>
    private float[][] ReadSamples(List<TraceHeader> headers, double interval)
    {
        // A larger exponent is no weight, but something else that a program keeps in that place.
        const int LargestExponent = 64;

        int[] delays = [.. headers.Select(trace => DelayInSamples(trace, interval))];
        int beforeZero = Math.Max(0, -delays.Min()), fromZero = delays.Min() + file.Samples;
        Check.That(fromZero >= 3,
            $"The traces hold fewer than three samples after the time 0. Check the recording delay (byte 109).");
        TraceGeometry.RequireRoom(headers.Count, beforeZero + fromZero);
        double latest = delays.Max() * interval / Millisecond;
        if (latest > 0)
            notes.Add(Invariant($"The recording starts up to {latest:G6} ms after the time 0 (byte 109). ")
                + "The traces were filled with zeros until then.");
        bool isWeighted = headers.All(trace => Math.Abs(trace.WeightExponent) <= LargestExponent);
        if (!isWeighted) notes.Add("Byte 169 holds no weighting factor that could be meant, so none was applied.");

        // The traces are read in the order of the file, which is the quickest for a disk.
        var samples = new float[file.Traces][];
        var values = new double[file.Samples];
        foreach (var (trace, delay) in headers.Zip(delays))
        {
            progress.Reach(HeadersShare + (1 - HeadersShare) * trace.Index / file.Traces);
            file.ReadSamples(trace.Index, values);
            double weight = isWeighted ? Math.ScaleB(1, -trace.WeightExponent) : 1;
            samples[trace.Index] = Shifted(values, weight, beforeZero + delay, beforeZero + fromZero);
        }
        if (beforeZero > 0) CutIfQuiet(samples, headers, beforeZero, interval);
        return samples;
    }

    /// <summary>
    /// Cuts off the samples before the time 0, unless they hold waves, as they do if the wavelet peaks at that time.
    /// Then they stay, and the clock starts with them.
    /// </summary>
    private void CutIfQuiet(float[][] samples, List<TraceHeader> headers, int beforeZero, double interval)
    {
        const double Quiet = 1e-4; // The part of the loudest sample below which cutting does no harm.
        double milliseconds = beforeZero * interval / Millisecond;
        string early = Invariant($"The recording starts {milliseconds:G6} ms before the time 0 (byte 109)");
        if (Loudest(..beforeZero) > Quiet * Loudest(..))
        {
            notes.Add($"{early}, and holds waves by then. " +
                "All samples were kept, and the first of them is now at the time 0.");
            return;
        }
        notes.Add($"{early}. The quiet samples until then were left out.");
        foreach (var trace in headers) samples[trace.Index] = samples[trace.Index][beforeZero..];

        double Loudest(Range part) => headers.Max(trace => samples[trace.Index][part].Max(Math.Abs));
    }
}
