using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The traces of a ring as a table, by the element that sent and the one that heard.</summary>
internal sealed class RingTraces(Ring ring)
{
    private readonly float[]?[] _traces = new float[ring.Elements * ring.Elements][];

    public Ring Ring => ring;

    /// <summary>A trace; null if it is missing. The numbers of the elements wrap round the ring.</summary>
    public float[]? this[int source, int receiver]
    {
        get => _traces[ring.Wrapped(source) * ring.Elements + ring.Wrapped(receiver)];
        private set => _traces[ring.Wrapped(source) * ring.Elements + ring.Wrapped(receiver)] = value;
    }

    /// <summary>The traces of records, numbered as on a ring that has its elements in the same places.</summary>
    public static RingTraces Of(ShotRecords records, Ring ring)
    {
        var table = new RingTraces(ring);
        var own = records.Ring!;
        int turn = RingLayout.NearestElement(ring, own.PointAt(0));
        foreach (var trace in records.Traces)
            table[own.IndexOf(trace.Source) + turn, own.IndexOf(trace.Receiver) + turn] = trace.Samples;
        return table;
    }

    /// <summary>A table whose traces are worked out and then resampled, shot by shot on all cores.</summary>
    public static RingTraces From(Ring ring, Func<int, int, double[]?> trace, Func<double[][], double[][]> resample,
        CancellationToken cancellation)
    {
        var table = new RingTraces(ring);
        Work.For(ring.Elements, source =>
        {
            double[]?[] shot = [.. Enumerable.Range(0, ring.Elements).Select(receiver => trace(source, receiver))];
            int[] heard = [.. Enumerable.Range(0, ring.Elements).Where(receiver => shot[receiver] is not null)];
            if (heard.Length == 0) return;
            foreach (var (receiver, resampled) in heard.Zip(resample([.. shot.OfType<double[]>()])))
                table[source, receiver] = Simd.Narrowed(resampled);
        }, cancellation);
        return table;
    }

    /// <summary>A copy of a trace in double precision; null if it is missing.</summary>
    public double[]? Values(int source, int receiver) =>
        this[source, receiver] is { } trace ? Simd.Widened(trace) : null;

    /// <summary>The straight distance between two elements whose numbers differ by so much.</summary>
    public double Distance(int separation) => ring.Chord(ring.Positions[separation]);

    /// <summary>The live traces whose receiver lies so many elements from their source, either way round.</summary>
    public float[][] Apart(int separation) => [.. Enumerable.Range(0, ring.Elements)
        .SelectMany(source => new[] { this[source, source + separation], this[source, source - separation] })
        .OfType<float[]>().Where(trace => trace.AsSpan().ContainsAnyExcept(0))];

    /// <summary>The median of the traces at a separation, sample by sample. A few faults do not change it.</summary>
    public double[] Typical(int separation)
    {
        const int EnoughTraces = 128;
        float[][] all = Apart(separation);
        Check.That(all.Length > 0,
            $"A scan of the ring holds only zeros between elements that are {separation} apart.");

        // The traces are thinned out in pairs, so that both ways round remain.
        int stride = 1 + (all.Length - 1) / EnoughTraces;
        float[][] some = [.. all.Where((_, at) => at / 2 % stride == 0)];
        double MedianAt(int n) => ArrayStatistics.MedianInplace(Array.ConvertAll(some, trace => trace[n]));
        return [.. Enumerable.Range(0, all[0].Length).Select(MedianAt)];
    }

    /// <summary>The traces that are there, as gathers.</summary>
    public IEnumerable<Gather> Gathers() =>
        from source in Enumerable.Range(0, ring.Elements)
        let heard = Enumerable.Range(0, ring.Elements).Where(receiver => this[source, receiver] is not null).ToArray()
        where heard.Length > 0
        select new Gather(ring.Positions[source], heard.Select(receiver => ring.Positions[receiver]),
            Array.ConvertAll(heard, receiver => this[source, receiver]!));

    /// <summary>A trace, or an estimate of it with so many samples if it is missing.</summary>
    /// <remarks>
    /// By reciprocity, it equals the trace that ran the other way. If that is missing too, it is interpolated from the
    /// pairs of elements that are as far apart, and turned a little to each side.
    /// </remarks>
    public double[] FilledIn(int source, int receiver, int samples)
    {
        const int Neighbours = 6;
        if (EitherWay(turn: 0) is { } recorded) return recorded;
        int[] turns = [.. Enumerable.Range(1, ring.Elements / 2).SelectMany(turn => new[] { turn, -turn })
            .Where(turn => EitherWay(turn) is not null).Take(Neighbours)];

        // Some scanners never listen with the element that sends. The pair on its two sides has the same midpoint.
        if (turns is [] && Values(source - 1, receiver + 1) is { } across) return across;
        double[] weights = Lagrange.Weights(Array.ConvertAll(turns, turn => (double)turn), 0);
        var estimate = new double[samples];
        foreach (var (turn, weight) in turns.Zip(weights)) Simd.AddScaled(estimate, weight, EitherWay(turn));
        return estimate;

        double[]? EitherWay(int turn) =>
            Values(source + turn, receiver + turn) ?? Values(receiver + turn, source + turn);
    }
}
