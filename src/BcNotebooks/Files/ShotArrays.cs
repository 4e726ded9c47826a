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

        // Two numbers may be two sources, or one with its depth. The size of the shots tells.
        var (sourceSizes, receiverSizes) = Layouts(sources, 1)
            .SelectMany(source => Layouts(receivers, source[1]), (source, receiver) => (source, receiver))
            .OrderBy(sizes => !Cube.Fits(shots, sizes.source[1], sizes.receiver[1], times.Count)).FirstOrDefault();
        Check.That(sourceSizes is not null,
            $"{sources.Name} is {sources.Size} and {receivers.Name} is {receivers.Size}, but they must hold S and R lateral " +
            $"positions, or S × R for receivers that move. A last axis of two may hold x and the depth.");
        int[] sizes = [sourceSizes![1], receiverSizes[1], times.Count];
        var cube = new Cube(shots, sizes, ["sources", "receivers", "times"], notes);
        var from = Points(sources, sourceSizes, "sources")[0];
        var to = Points(receivers, receiverSizes, "receivers");

        // A file that this library wrote opens whole.
        var isWild = version is null ? UnusedTraces.WildAmong(from.Concat(to.SelectMany(row => row)).Select(OnAxis), notes) : null;
        int[] fired = [.. Enumerable.Range(0, from.Length).Where(shot => isWild?.Invoke(OnAxis(from[shot])) != true)];
        int[][] heard = [.. to.Select(row => Enumerable.Range(0, row.Length)
            .Where(i => !double.IsNaN(row[i].X1) && isWild?.Invoke(OnAxis(row[i])) != true).ToArray())];
        Check.That(fired.Length > 0 && fired.All(shot => heard[shot % to.Length].Length > 0),
            $"{receivers.Name} is NaN or unused throughout for a shot. Leave that shot out.");
        PlaneVector[] sent = Array.ConvertAll(fired, shot => from[shot]);
        PlaneVector[][] spread = [.. (to.Length == 1 ? [0] : fired).Select(row => Array.ConvertAll(heard[row], i => to[row][i]))];

        var ring = sourceSizes[2] == 2 && receiverSizes[2] == 2 ? TraceGeometry.RingOf(sent, spread) : null;
        var depths = ring is not null ? new(0, 0) : depth is { } given ? new(given, given) : Depths(
            sourceSizes[2] == 2 ? (sources.Name, sent) : null,
            receiverSizes[2] == 2 ? (receivers.Name, spread.SelectMany(row => row)) : null,
            TraceGeometry.Spacing(spread.Select(row => row.Select(point => point.X1))));
        double[]? wavelet = keys.IfUsable("wavelet", notes, array => WaveletFile.Sampled(array.ReadVector(), null, times, notes));

        float[][] traces = Traces(cube, sizes);
        Gather[] gathers = [.. fired.Select((shot, number) => UnusedTraces.GatherOf(Position(from[shot]),
            Array.ConvertAll(spread[number % spread.Length], Position),
            Array.ConvertAll(heard[shot % to.Length], i => traces[shot * sizes[1] + i]), notes))];
        return new(gathers, times, wavelet, depths.Source, depths.Receiver) { Ring = ring, FindingList = Finding.Cautions(notes) };

        double Position(PlaneVector point) => ring is null ? point.X1 : RingLayout.PositionOf(ring, point);

        // Only x tells an unused trace, since a line may lie at any depth.
        static PlaneVector OnAxis(PlaneVector point) => new(point.X1, 0);
    }

    /// <summary>The depths that the file states, or else those in the second columns of its positions.</summary>
    private DepthReading Depths(
        (string, IEnumerable<PlaneVector>)? sources, (string, IEnumerable<PlaneVector>)? receivers, double spacing)
    {
        double? stated = Stated("depth");
        double source = Depth(stated, sources) ?? 0;
        return new(source, Depth(Stated("receiver_depth") ?? stated, receivers) ?? source);

        // The depth may be repeated for each source or receiver.
        double? Stated(string key) => keys.IfUsable<double?>(key, notes,
            array => TraceGeometry.Level(array.ReadVector(), spacing, array.Name, notes));

        double? Depth(double? stated, (string Name, IEnumerable<PlaneVector> Points)? column)
        {
            if (column is not var (name, points)) return stated;
            double level = Math.Abs(
                TraceGeometry.Level(points.Select(point => -point.X2), spacing, $"{name}, its second column,", notes));
            if (Math.Abs(level - (stated ?? level)) > 1e-6 * level)
                notes.Add(Invariant($"{name} gives the depth {level:G6} in its second column, but {stated:G6} is used."));
            return stated ?? level;
        }
    }

    /// <summary>What an array of positions may be: one row or one for each shot × points × (x, or x and depth).</summary>
    public static IEnumerable<int[]> Layouts(StoredArray array, int shots) =>
        from columns in Enumerable.Range(1, 2)
        from rows in array.Shape.Length < 2 ? [1] : new[] { 1, shots }
        let sizes = new[] { rows, (int)(array.Count / rows / columns), columns }
        where Cube.Fits(array, sizes)
        select sizes;

    /// <summary>The file gives x, and perhaps the depth, which is −x².</summary>
    private PlaneVector[][] Points(StoredArray array, int[] sizes, string name)
    {
        Limits.Require($"Reading {array.Count:N0} positions", "Keep fewer shots or receivers", 3 * sizeof(double) * array.Count);
        PlaneVector[][] points = [.. Enumerable.Range(0, sizes[0]).Select(_ => new PlaneVector[sizes[1]])];
        new Cube(array, sizes, ["sources", name, "(x, depth)"], notes).Read((at, axis, values) =>
        {
            for (int k = 0; k < values.Length; k++, at[axis]++)
            {
                ref var point = ref points[at[0]][at[1]];
                point = at[2] == 0 ? point with { X1 = values[k] } : point with { X2 = -values[k] };
            }
        });
        return points;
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
