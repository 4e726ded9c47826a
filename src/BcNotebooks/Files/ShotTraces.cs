using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Reads shot records from SEG-Y or Seismic Unix. All headers come first, so that a refusal is quick.</summary>
internal sealed class ShotTraces(Segy file, ReadingProgress progress, List<string> notes)
{
    private const int KindAt = 29, UnitsAt = 89;
    private const double HeadersShare = 0.1;

    /// <summary>A larger exponent of a weight is no weight, but something else that a program keeps in that place.</summary>
    private const int LargestExponent = 64;

    /// <summary>The part of the loudest sample below which cutting the start of a trace does no harm.</summary>
    private const double Quiet = 1e-4;

    /// <summary>The records. If a depth is given, the heights in the headers are not looked at.</summary>
    public ShotRecords Read(double? depth)
    {
        TraceGeometry.RequireRoom(file.Traces, file.Samples);
        var headers = Headers();
        double interval = SampleInterval.Of(file, headers.Select(trace => trace.Interval), notes);
        Check.That(interval > 0,
            $"The headers give no sample interval. Write it in microseconds to byte 117 of each trace's header.");
        var isWild = UnusedTraces.WildAmong(headers.SelectMany(trace => new[] { trace.Source, trace.Receiver }), notes);
        headers.RemoveAll(trace => isWild(trace.Source) || isWild(trace.Receiver));

        var shots = headers.GroupBy(trace => trace.Source).ToArray();
        Check.That(headers.Any(trace => trace.Receiver != default) && (shots is not [{ Key: (0, 0) }]
            || headers.DistinctBy(trace => trace.Receiver).Count() == headers.Count),
            $"The trace headers hold no geometry: the positions are zero. Write the source's x to byte 73 (sx) and the " +
            $"receiver's to byte 81 (gx), or save the records as .npz.");
        var spread = shots.Select(shot => shot.Select(trace => trace.Receiver));
        bool yMayBeVertical = !Elevations.AreSet(headers);
        var along = TraceGeometry.Along(spread, shots.Select(shot => shot.Key), yMayBeVertical, notes);
        double spacing = TraceGeometry.Spacing(spread.Select(receivers => receivers.Select(along)));
        var readings = depth is { } given ? [new(given, given)] : Elevations.Readings(headers, spacing, notes);

        var samples = Samples(headers, interval);
        Gather[] gathers = [.. shots.Select(shot => UnusedTraces.GatherOf(along(shot.Key),
            [.. shot.Select(trace => along(trace.Receiver))], [.. shot.Select(trace => samples[trace.Index])], notes))];
        var times = new Axis(0, interval, gathers[0].Samples[0].Length);
        return new ShotRecords(gathers, times) { FindingList = Finding.Cautions(notes) }.WithDepths(readings);
    }

    private List<TraceHeader> Headers()
    {
        List<TraceHeader> traces = [];
        SortedSet<int> skipped = [];
        for (int index = 0; index < file.Traces; index++)
        {
            progress.Reach(HeadersShare * index / file.Traces);
            file.ReadHeader(index);
            // Unknown, seismic data, and a pressure sensor.
            if (file.Short(KindAt) is not (0 or 1 or 11))
            {
                skipped.Add(file.Short(KindAt));
                continue;
            }
            Check.That(file.Short(UnitsAt) is not (2 or 3 or 4),
                $"The positions of trace {index + 1} are angles: its coordinate units (byte 89) are {file.Short(UnitsAt)}. " +
                $"Project them to a map, such as UTM, and set the units to 1.");
            traces.Add(new(file, index));
        }
        string codes = "identification code (byte 29) of " +
            string.Join(" or ", skipped.Take(5).Select(code => Invariant($"{code}")));
        Check.That(traces.Count > 0, $"Every trace has an {codes}. Set it to 1 for the traces that record the pressure.");
        if (skipped.Count > 0)
            notes.Add(Invariant($"{file.Traces - traces.Count} dead or auxiliary traces, with an {codes}, were left out."));
        return traces;
    }

    /// <summary>The traces on one clock, by their number in the file. They end with the one that ends first.</summary>
    private float[][] Samples(List<TraceHeader> headers, double interval)
    {
        int[] delays = [.. headers.Select(trace => DelayInSamples(trace, interval))];
        int lead = Math.Max(0, -delays.Min());
        double count = (double)delays.Min() + file.Samples + lead;
        Check.That(count - lead >= 3,
            $"The traces hold fewer than three samples after the time 0. Check the recording delay (byte 109).");
        TraceGeometry.RequireRoom(headers.Count, count);
        if (delays.Max() > 0)
            notes.Add(Invariant($"The recording starts up to {1e3 * interval * delays.Max():G6} ms after the time 0 (byte 109). ")
                + "The traces were filled with zeros until then.");
        bool isWeighted = headers.All(trace => Math.Abs(trace.WeightExponent) <= LargestExponent);
        if (!isWeighted) notes.Add("Byte 169 holds no weighting factor that could be meant, so none was applied.");

        // In the order of the file, which is the quickest for a disk.
        var (samples, values) = (new float[file.Traces][], new double[file.Samples]);
        foreach (var (trace, delay) in headers.Zip(delays))
        {
            progress.Reach(HeadersShare + (1 - HeadersShare) * trace.Index / file.Traces);
            file.ReadSamples(trace.Index, values);
            double weight = isWeighted ? Math.ScaleB(1, -trace.WeightExponent) : 1;
            samples[trace.Index] = Shifted(values, weight, delay + lead, (int)count);
        }
        if (lead > 0) CutIfQuiet(samples, headers, lead, interval);
        return samples;
    }

    /// <summary>
    /// A wavelet whose peak lies at the time 0 has half of itself before it. Then the clock is set back instead.
    /// </summary>
    private void CutIfQuiet(float[][] samples, List<TraceHeader> headers, int lead, double interval)
    {
        double Loudest(Range part) => headers.Max(trace => samples[trace.Index][part].Max(Math.Abs));
        string early = Invariant($"The recording starts {1e3 * interval * lead:G6} ms before the time 0 (byte 109)");
        if (Loudest(..lead) > Quiet * Loudest(..))
        {
            notes.Add($"{early}, and holds waves by then. All samples were kept, and the first of them is now at the time 0.");
            return;
        }
        notes.Add($"{early}. The quiet samples until then were left out.");
        foreach (var trace in headers) samples[trace.Index] = samples[trace.Index][lead..];
    }

    private static int DelayInSamples(TraceHeader trace, double interval)
    {
        double delay = trace.Delay / interval;
        Check.That(Math.Abs(delay - Math.Round(delay)) < 1e-3,
            $"The recording delay of trace {trace.Index + 1} (byte 109), {trace.Delay * 1e3:G6} ms, is no whole number of " +
            $"samples of {interval * 1e3:G6} ms. Resample the traces so that one sample falls on the time 0.");
        return (int)Math.Clamp(Math.Round(delay), -1e9, 1e9);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Shifted(double[] values, double weight, int shift, int count)
    {
        var samples = new float[count];
        for (int n = shift; n < count; n++) samples[n] = (float)(weight * values[n - shift]);
        return samples;
    }
}
