using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Reads shot records from named arrays. The samples come last, so that a refusal is quick.</summary>
internal static class ShotArrays
{
    public static ShotRecords Read(ShotKeys keys, ReadingProgress progress)
    {
        double version = Number("format_version") ?? 1;
        Check.That(version == ShotFile.FormatVersion,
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
        List<string> notes = [];
        int[] sizes = [sourceSizes![1], receiverSizes[1], times.Count];
        var cube = new Cube(shots, sizes, ["sources", "receivers", "times"], notes);
        var from = Points(sources, sourceSizes, "sources", notes)[0];
        var to = Points(receivers, receiverSizes, "receivers", notes);
        int[][] kept = [.. to.Select(row => Enumerable.Range(0, row.Length).Where(i => !double.IsNaN(row[i].X)).ToArray())];
        Check.That(kept.All(row => row.Length > 0), $"{receivers.Name} is NaN throughout for a shot. Leave that shot out.");
        var spread = to.Select((row, shot) => kept[shot].Select(i => row[i])).ToArray();

        var ring = sourceSizes[2] == 2 && receiverSizes[2] == 2 ? TraceGeometry.RingOf(from, spread) : null;
        double spacing = TraceGeometry.Spacing(spread.Select(row => row.Select(point => point.X)));
        double? depth = Depth(Number("depth"), sources, sourceSizes, from);
        double? receiverDepth =
            Depth(Number("receiver_depth") ?? Number("depth"), receivers, receiverSizes, spread.SelectMany(row => row));
        double[]? wavelet = keys.Optional("wavelet")?.ReadVector();
        if (wavelet is not null) wavelet = WaveletFile.Sampled(wavelet, null, times, notes);

        float[][] traces = Traces(cube, sizes, progress);
        double[][] positions = Array.ConvertAll(spread, row => row.Select(Position).ToArray());
        var gathers = from.Select((source, shot) => new Gather(Position(source), positions[shot % to.Length],
            [.. kept[shot % to.Length].Select(i => traces[shot * sizes[1] + i])]));
        return new(gathers, times, wavelet, depth ?? 0, receiverDepth) { Ring = ring, FindingList = Finding.Cautions(notes) };

        double Position((double X, double Depth) point) =>
            ring is null ? point.X : RingLayout.PositionOf(ring, new(point.X, -point.Depth));

        double? Number(string key) => keys.Optional(key)?.ReadVector(1)[0];

        double? Depth(double? stated, StoredArray array, int[] layout, IEnumerable<(double X, double Depth)> points)
        {
            if (ring is not null) return null;
            if (layout[2] == 1) return stated;
            double level =
                TraceGeometry.Level(points.Select(point => point.Depth), spacing, $"{array.Name}, its second column,", notes);
            if (Math.Abs(level - (stated ?? level)) > 1e-6 * level)
                notes.Add(Invariant($"{array.Name} gives the depth {level:G6} in its second column, but {stated:G6} is used."));
            return stated ?? level;
        }
    }

    /// <summary>What an array of positions may be: one row or one for each shot × points × (x, or x and depth).</summary>
    private static IEnumerable<int[]> Layouts(StoredArray array, int shots) =>
        from columns in Enumerable.Range(1, 2)
        from rows in array.Shape.Length < 2 ? [1] : new[] { 1, shots }
        let sizes = new[] { rows, (int)(array.Count / rows / columns), columns }
        where Cube.Fits(array, sizes)
        select sizes;

    private static (double X, double Depth)[][] Points(StoredArray array, int[] sizes, string name, List<string> notes)
    {
        Limits.Require($"Reading {array.Count:N0} positions", "Keep fewer shots or receivers", 3 * sizeof(double) * array.Count);
        (double X, double Depth)[][] points = [.. Enumerable.Range(0, sizes[0]).Select(_ => new (double, double)[sizes[1]])];
        new Cube(array, sizes, ["sources", name, "(x, depth)"], notes).Read((at, axis, values) =>
        {
            for (int k = 0; k < values.Length; k++, at[axis]++)
                (at[2] == 0 ? ref points[at[0]][at[1]].X : ref points[at[0]][at[1]].Depth) = values[k];
        });
        return points;
    }

    /// <summary>The traces of all shots, one shot after another.</summary>
    private static float[][] Traces(Cube cube, int[] sizes, ReadingProgress progress)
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
