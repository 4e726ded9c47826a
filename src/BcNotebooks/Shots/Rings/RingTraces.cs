using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The traces of a ring as a table, by the element that sent and the one that heard. A missing one is null.</summary>
internal sealed class RingTraces(Ring ring)
{
    private readonly float[]?[] _traces = new float[ring.Elements * ring.Elements][];

    public Ring Ring => ring;

    /// <summary>The elements are counted round and round, so any whole number names one.</summary>
    public float[]? this[int source, int receiver]
    {
        get => _traces[ring.Wrapped(source) * ring.Elements + ring.Wrapped(receiver)];
        set => _traces[ring.Wrapped(source) * ring.Elements + ring.Wrapped(receiver)] = value;
    }

    /// <summary>The traces of records, numbered as on a ring that has its elements in the same places.</summary>
    public static RingTraces Of(ShotRecords records, Ring ring)
    {
        var (table, own) = (new RingTraces(ring), records.Ring!);
        int turn = RingLayout.NearestElement(ring, own.PointAt(0));
        foreach (var gather in records.Gathers)
            foreach (var (receiver, trace) in gather.Receivers.Zip(gather.Samples))
                table[own.IndexOf(gather.Source) + turn, own.IndexOf(receiver) + turn] = trace;
        return table;
    }

    /// <summary>A table whose traces are worked out and then changed, shot by shot on all cores.</summary>
    public static RingTraces From(
        Ring ring, Func<int, int, double[]?> trace, Func<double[][], double[][]> change, CancellationToken cancellation)
    {
        var table = new RingTraces(ring);
        Work.For(ring.Elements, source =>
        {
            double[]?[] shot = [.. Enumerable.Range(0, ring.Elements).Select(receiver => trace(source, receiver))];
            int[] heard = [.. Enumerable.Range(0, ring.Elements).Where(receiver => shot[receiver] is not null)];
            if (heard.Length == 0) return;
            foreach (var (receiver, changed) in heard.Zip(change([.. shot.OfType<double[]>()])))
                table[source, receiver] = Simd.Narrowed(changed);
        }, cancellation);
        return table;
    }

    public static double[] Widened(float[] trace)
    {
        var values = new double[trace.Length];
        Simd.Widen(trace, values);
        return values;
    }

    /// <summary>The traces whose receiver lies so many elements from their source, either way round.</summary>
    public float[][] Apart(int separation) => [.. Enumerable.Range(0, ring.Elements)
        .SelectMany(source => new[] { this[source, source + separation], this[source, source - separation] })
        .OfType<float[]>().Where(trace => trace.AsSpan().ContainsAnyExcept(0))];

    /// <summary>The median of those traces, sample by sample. A few faulty elements do not change it.</summary>
    public double[] Typical(int separation)
    {
        const int Enough = 128;
        float[][] all = Apart(separation);
        Check.That(all.Length > 0, $"A scan of the ring holds only zeros between elements that are {separation} apart.");
        float[][] some = [.. all.Where((_, at) => at / 2 % (1 + (all.Length - 1) / Enough) == 0)];
        return [.. all[0].Select((_, n) => (double)ArrayStatistics.MedianInplace(Array.ConvertAll(some, trace => trace[n])))];
    }

    /// <summary>The traces that are there, as gathers.</summary>
    public IEnumerable<Gather> Gathers() =>
        from source in Enumerable.Range(0, ring.Elements)
        let heard = Enumerable.Range(0, ring.Elements).Where(receiver => this[source, receiver] is not null).ToArray()
        where heard.Length > 0
        select new Gather(ring.Positions[source], heard.Select(receiver => ring.Positions[receiver]),
            Array.ConvertAll(heard, receiver => this[source, receiver]!));

    /// <summary>
    /// A trace, or a stand-in for a missing one. By reciprocity, that is the trace which ran the other way. If it is
    /// missing too, it is interpolated from the pairs of elements that are as far apart, and turned a little to each side.
    /// </summary>
    public double[] Mended(int source, int receiver, int samples)
    {
        const int Neighbours = 6;
        if (EitherWay(turn: 0) is { } recorded) return Widened(recorded);
        int[] turns = [.. Enumerable.Range(1, ring.Elements / 2).SelectMany(turn => new[] { turn, -turn })
            .Where(turn => EitherWay(turn) is not null).Take(Neighbours)];

        // Some scanners never listen with the element that sends. The pair on its two sides has the same midpoint.
        if (turns is [] && this[source - 1, receiver + 1] is { } across) return Widened(across);
        double[] weights = Lagrange.Weights(Array.ConvertAll(turns, turn => (double)turn), 0), mended = new double[samples];
        foreach (var (turn, weight) in turns.Zip(weights)) Simd.AddScaled(mended, weight, Widened(EitherWay(turn)!));
        return mended;

        float[]? EitherWay(int turn) => this[source + turn, receiver + turn] ?? this[receiver + turn, source + turn];
    }
}
