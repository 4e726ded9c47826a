using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Reads shot records from named arrays. The samples come last, so that a refusal is quick.</summary>
internal sealed class ShotArrays(ShotKeys keys, ReadingProgress progress, List<string> notes)
{
    /// <summary>The records. If a depth is given, the depths in the file are not looked at.</summary>
    public ShotRecords Read(double? depth)
    {
        double? version = keys.FormatVersion;
        Check.That(version is null or ShotFile.FormatVersion,
            $"'format_version' is {version}, but this release reads version {ShotFile.FormatVersion}. Update BcNotebooks.");
        var (shots, sources, receivers, times) = (keys["shots"], keys["sources"], keys["receivers"], keys["t"].ReadAxis());
        Check.FromZero(times);
        TraceGeometry.RequireRoom(shots.Count / times.Count, times.Count);

        // A file that this library wrote has no unused traces.
        var positions = new ShotPositions(sources, receivers, FitsTraces, hasUnused: version is null, notes);
        int[] sizes = [positions.Counts.Sources, positions.Counts.Receivers, times.Count];
        var cube = new Cube(shots, sizes, ["sources", "receivers", "times"], notes);
        var depths = positions.Ring is null ? Depths(positions, depth) : new(0, 0);
        double[]? wavelet =
            keys.IfUsable("wavelet", notes, array => WaveletFile.Sampled(array.ReadVector(), null, times, notes));

        float[][] traces = Traces(cube, sizes);
        Gather[] gathers = Array.ConvertAll(positions.Shots, shot => UnusedTraces.GatherOf(
            positions.PositionOf(shot.Source),
            Array.ConvertAll(shot.Receivers, positions.PositionOf),
            Array.ConvertAll(shot.Receivers, receiver => traces[shot.Source.Index * sizes[1] + receiver.Index]), notes));
        return new(gathers, times, wavelet, depths.Source, depths.Receiver)
        {
            Ring = positions.Ring,
            FindingList = Finding.Cautions(notes),
        };

        bool FitsTraces(int sourceCount, int receiverCount) => Cube.Fits(shots, sourceCount, receiverCount, times.Count);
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
    private float[][] Traces(Cube cube, int[] sizes)
    {
        const double AllocationShare = 0.1;
        var traces = new float[sizes[0] * sizes[1]][];
        for (int i = 0; i < traces.Length; i++)
        {
            progress.Reach(AllocationShare * i / traces.Length);
            traces[i] = new float[sizes[2]];
        }
        double done = 0, total = (double)traces.Length * sizes[2];
        cube.Read((at, axis, values) =>
        {
            progress.Reach(AllocationShare + (1 - AllocationShare) * done / total);
            Scatter(values, traces.AsSpan(at[0] * sizes[1] + at[1]), axis == 0 ? sizes[1] : axis == 1 ? 1 : 0, at[2]);
            done += values.Length;
        });
        return traces;
    }

    /// <summary>Puts values into the first trace from a sample on, or, with a stride, into that sample of many traces.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(ReadOnlySpan<double> values, Span<float[]> traces, int stride, int sample)
    {
        float[] first = traces[0];
        if (stride == 0) for (int k = 0; k < values.Length; k++) first[sample + k] = (float)values[k];
        else for (int k = 0; k < values.Length; k++) traces[k * stride][sample] = (float)values[k];
    }
}
