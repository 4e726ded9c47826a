using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Reads shot records from SEG-Y or Seismic Unix. All headers come first, so that a refusal is quick.</summary>
internal static class ShotTraces
{
    private const int KindAt = 29, ReceiverElevationAt = 41, SourceElevationAt = 45, SourceDepthAt = 49, DepthScalarAt = 69;
    private const int ScalarAt = 71, SourceAt = 73, ReceiverAt = 81, UnitsAt = 89;
    private const double HeadersShare = 0.1;

    public static ShotRecords Read(Segy file, ReadingProgress progress)
    {
        TraceGeometry.RequireRoom(file.Traces, file.Samples);
        Check.That(file.Interval > 0,
            $"The headers give no sample interval. Write it in microseconds to byte 117 of each trace's header.");
        List<string> notes = [];
        var traces = Headers(file, progress, notes);
        var shots = traces.GroupBy(trace => trace.Source).ToArray();
        Check.That(traces.Any(trace => trace.Receiver != (0, 0)) && (shots is not [{ Key: (0, 0) }]
            || traces.DistinctBy(trace => trace.Receiver).Count() == traces.Count),
            $"The trace headers hold no geometry: the positions are zero. Write the source's x to byte 73 (sx) and the " +
            $"receiver's to byte 81 (gx), or save the records as .npz.");
        var spread = shots.Select(shot => shot.Select(trace => trace.Receiver));
        var along = TraceGeometry.Along(spread, shots.Select(shot => shot.Key), notes);
        double spacing = TraceGeometry.Spacing(spread.Select(receivers => receivers.Select(along)));
        double depth = TraceGeometry.Level(traces.Select(trace => trace.SourceDepth), spacing, "the sources (byte 49)", notes);
        double receiverDepth =
            TraceGeometry.Level(traces.Select(trace => trace.ReceiverDepth), spacing, "the receivers (byte 41)", notes);
        if (traces.Average(trace => trace.ReceiverDepth) < 0)
            notes.Add(Invariant($"The receivers' elevation (byte 41), +{receiverDepth:G6}, was taken as their depth."));
        int count = Count(file, traces, notes);

        // In the order of the file, which is the quickest for a disk.
        var values = new double[file.Samples];
        foreach (var trace in traces)
        {
            progress.Reach(HeadersShare + (1 - HeadersShare) * trace.Index / file.Traces);
            file.ReadSamples(trace.Index, values);
            trace.Samples = Shifted(values, trace.Shift, count);
        }
        var gathers = shots.Select(shot =>
            new Gather(along(shot.Key), shot.Select(trace => along(trace.Receiver)), [.. shot.Select(trace => trace.Samples)]));
        return new(gathers, new(0, file.Interval, count), null, depth, receiverDepth)
        {
            FindingList = Finding.Cautions(notes),
        };
    }

    private static List<Trace> Headers(Segy file, ReadingProgress progress, List<string> notes)
    {
        List<Trace> traces = [];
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
            double shift = file.Delay / file.Interval;
            Check.That(Math.Abs(shift - Math.Round(shift)) < 1e-3,
                $"The recording delay of trace {index + 1} (byte 109), {file.Delay * 1e3:G6} ms, is no whole number of samples " +
                $"of {file.Interval * 1e3:G6} ms. Resample the traces so that one sample falls on the time 0.");
            // Some solvers give the source an elevation, like a receiver, and no depth.
            double depth = file.Integer(SourceDepthAt) != 0 ? Depth(SourceDepthAt) : -Depth(SourceElevationAt);
            traces.Add(new(index, Point(SourceAt), Point(ReceiverAt), depth, -Depth(ReceiverElevationAt),
                (int)Math.Round(shift)));
        }
        string codes = "identification code (byte 29) of " +
            string.Join(" or ", skipped.Take(5).Select(code => Invariant($"{code}")));
        Check.That(traces.Count > 0, $"Every trace has an {codes}. Set it to 1 for the traces that record the pressure.");
        if (skipped.Count > 0)
            notes.Add(Invariant($"{file.Traces - traces.Count} dead or auxiliary traces, with an {codes}, were left out."));
        return traces;

        double Depth(int at) => Segy.Scaled(file.Integer(at), file.Short(DepthScalarAt));

        (double, double) Point(int at) =>
            (Segy.Scaled(file.Integer(at), file.Short(ScalarAt)), Segy.Scaled(file.Integer(at + 4), file.Short(ScalarAt)));
    }

    /// <summary>The number of samples from the time 0 to the end of the trace that ends first.</summary>
    private static int Count(Segy file, List<Trace> traces, List<string> notes)
    {
        double earliest = traces.Min(trace => trace.Shift), count = earliest + file.Samples;
        Check.That(count >= 3,
            $"The traces hold fewer than three samples after the time 0. Check the recording delay (byte 109).");
        TraceGeometry.RequireRoom(traces.Count, count);
        if (traces.Any(trace => trace.Shift > 0))
            notes.Add("The recording starts after the time 0 (byte 109). The traces were filled with zeros until then.");
        if (earliest < 0) notes.Add("The recording starts before the time 0 (byte 109). The samples until then were left out.");
        return (int)count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float[] Shifted(double[] values, int shift, int count)
    {
        var samples = new float[count];
        for (int n = Math.Max(0, shift); n < count; n++) samples[n] = (float)values[n - shift];
        return samples;
    }

    /// <summary>What a header says. The shift is the recording delay in samples.</summary>
    private sealed record Trace(int Index, (double X, double Y) Source, (double X, double Y) Receiver,
        double SourceDepth, double ReceiverDepth, int Shift)
    {
        public float[] Samples { get; set; } = [];
    }
}
