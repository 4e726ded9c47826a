using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Reads shot records from named arrays. The samples come last, so that a refusal is quick.</summary>
internal sealed class ShotArrays(ShotKeys keys, ReadingProgress progress, List<string> notes)
{
    /// <summary>The records. If a depth is given, the depths in the file are not looked at.</summary>
    public ShotRecords Read(double? depth)
    {
        const int Known = ShotFile.FormatVersion;
        double? version = keys.FormatVersion;
        Check.That(version is null or Known,
            $"'format_version' is {version}, but this release reads version {Known}. Update BcNotebooks.");
        StoredArray shots = keys["shots"], sources = keys["sources"], receivers = keys["receivers"];
        var times = keys["t"].ReadAxis();
        Check.FromZero(times);
        TraceGeometry.RequireRoom(shots.Count / times.Count, times.Count);

        // A file that this library wrote states its version, and has no unused traces.
        var positions = new ShotPositions(sources, receivers, FitsShots, mayHaveUnused: version is null, notes);
        var (sourceCount, receiverCount) = positions.Counts;
        var cube = new Cube(shots, [sourceCount, receiverCount, times.Count], ["sources", "receivers", "times"], notes);
        var depths = positions.Ring is null ? Depths(positions, depth) : new(0, 0);
        double[]? wavelet =
            keys.IfUsable("wavelet", notes, array => WaveletFile.Sampled(array.ReadVector(), own: null, times, notes));

        float[][] traces = ReadTraces(cube, sourceCount, receiverCount, times.Count);
        Gather[] gathers = Array.ConvertAll(positions.Shots, shot => UnusedTraces.GatherOf(
            positions.PositionOf(shot.Source),
            Array.ConvertAll(shot.Receivers, positions.PositionOf),
            Array.ConvertAll(shot.Receivers, receiver => traces[shot.Source.Index * receiverCount + receiver.Index]),
            notes));
        return new(gathers, times, wavelet, depths.Source, depths.Receiver)
        {
            Ring = positions.Ring,
            FindingList = Finding.Cautions(notes),
        };

        bool FitsShots(int sources, int receivers) => Cube.Fits(shots.Shape, sources, receivers, times.Count);
    }

    private DepthReading Depths(ShotPositions positions, double? given)
    {
        if (given is { } depth) return new(depth, depth);
        double? ofSources = Stated("depth");
        return positions.Depths(ofSources, ofReceivers: Stated("receiver_depth") ?? ofSources);

        // The depth may be repeated for each source or receiver.
        double? Stated(string key) => keys.IfUsable<double?>(key, notes,
            array => TraceGeometry.Level(array.ReadVector(), positions.Spacing, array.Name, notes));
    }

    /// <summary>The traces of all shots, one shot after another.</summary>
    private float[][] ReadTraces(Cube cube, int sources, int receivers, int samples)
    {
        const double AllocationShare = 0.1; // The part of the progress bar that is given to allocating.
        var traces = new float[sources * receivers][];
        for (int i = 0; i < traces.Length; i++)
        {
            progress.Reach(AllocationShare * i / traces.Length);
            traces[i] = new float[samples];
        }

        // How many traces further a step along each axis leads.
        int[] strides = [receivers, 1, 0];
        double done = 0, total = (double)traces.Length * samples;
        cube.Read((at, axis, values) =>
        {
            progress.Reach(AllocationShare + (1 - AllocationShare) * done / total);
            Scatter(values, traces.AsSpan(at[0] * receivers + at[1]), strides[axis], sample: at[2]);
            done += values.Length;
        });
        return traces;
    }

    /// <summary>
    /// With a stride of 0, puts values into the first trace from a sample on. With another stride, it puts them into
    /// that sample of many traces.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<double> values, Span<float[]> traces, int stride, int sample)
    {
        float[] first = traces[0];
        if (stride == 0) for (int k = 0; k < values.Length; k++) first[sample + k] = (float)values[k];
        else for (int k = 0; k < values.Length; k++) traces[k * stride][sample] = (float)values[k];
    }
}
