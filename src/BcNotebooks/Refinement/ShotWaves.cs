namespace BcNotebooks;

/// <summary>The waves of shot records in one stage: one for each supershot, with a signal for each receiver.</summary>
/// <remarks>
/// The signals are echoes: what our solver gives in the model, less what it gives in the uniform medium. So the direct
/// wave and the near field of a point, in which solvers differ most, cancel here as they did in the records.
/// </remarks>
internal sealed class ShotWaves : IWaveSet
{
    private readonly Top _top;
    private readonly GridPoint[][] _sources, _receivers;
    private readonly double[][][] _wavelets, _directWaves;
    private readonly int[] _firstSignals;

    public ShotWaves(EchoTraces echoes, Supershot[] shots, Box box, Sponge? sponge, ResamplingFilter filter,
        CancellationToken cancellation)
    {
        var records = echoes.Records;
        (_top, NoiseDensity, Sponge, Filter) = (echoes.Top, echoes.NoiseDensity, sponge, filter);
        _sources = PointsOf(shot => shot.Sources.Select(source => source.Position), records.SourceDepth);
        _receivers = PointsOf(shot => shot.Receivers, records.ReceiverDepth);
        ReceiverNodes = GridPoint.BlockAround([.. _receivers.SelectMany(points => points)]);
        _firstSignals = new int[Count + 1];
        for (int wave = 0; wave < Count; wave++)
            _firstSignals[wave + 1] = _firstSignals[wave] + _receivers[wave].Length;

        double[] wavelet = filter.Apply([.. records.Wavelet!])[0];
        _wavelets = Array.ConvertAll(shots,
            shot => Array.ConvertAll(shot.Sources, source => Simd.Scaled(source.Weight, wavelet)));
        var filtered = Work.Map(Count, wave => filter.Apply(shots[wave].Traces), cancellation);
        Measured = [.. filtered.SelectMany(traces => traces)];

        var uniform = box.With(Array.ConvertAll(box.Speeds, _ => echoes.LineSpeed));
        _directWaves = Work.Map(Count, wave => WholeTraces(wave, uniform, cancellation), cancellation);

        // Supershots share their positions, so each point is placed on the grid only once.
        GridPoint[][] PointsOf(Func<Supershot, IEnumerable<double>> positions, double depth)
        {
            var points = shots.SelectMany(positions).Distinct()
                .ToDictionary(x => x, x => new GridPoint(box, _top, records.PointAt(x, depth)));
            return Array.ConvertAll(shots, shot => positions(shot).Select(x => points[x]).ToArray());
        }
    }

    public int Count => _sources.Length;

    public ResamplingFilter Filter { get; }

    public Sponge? Sponge { get; }

    public double[][] Measured { get; }

    public double NoiseDensity { get; }

    /// <summary>A node on a rigid top has half a cell. On any other top, the wave in row 0 is zero.</summary>
    public (float Own, float Below) TopRowWeights => (0.5f, 0);

    public NodeBlock ReceiverNodes { get; }

    public Range SignalsOf(int wave) => _firstSignals[wave].._firstSignals[wave + 1];

    public bool IsHeldOut(int signal) => signal % IWaveSet.HeldOutEvery == IWaveSet.HeldOutEvery / 2;

    public (ISources, IReceivers, Func<double[][]> Signals) Forward(int wave, Leapfrog scheme)
    {
        var (sources, receivers) = SourcesAndReceivers(wave, scheme);
        return (sources, receivers, () => LessDirectWave(wave, receivers.Traces));
    }

    /// <summary>The scheme multiplies a source by 12. The transpose of a receiver has no such factor.</summary>
    public ISources AdjointSources(int wave, Leapfrog scheme, double[][] signals) =>
        new PointSources(scheme, _top, _receivers[wave], signals, gain: 1.0 / Stencil.Denominator);

    /// <summary>The signals of one wave in any medium on the same grid.</summary>
    public double[][] Echoes(int wave, Box medium, CancellationToken cancellation) =>
        LessDirectWave(wave, WholeTraces(wave, medium, cancellation));

    private (PointSources, PointReceivers) SourcesAndReceivers(int wave, Leapfrog scheme)
    {
        var sources = new PointSources(scheme, _top, _sources[wave], _wavelets[wave]);
        return (sources, new(_receivers[wave], Filter.Times.Count, stepsPerSample: 1, sources.Scale));
    }

    private double[][] LessDirectWave(int wave, double[][] traces)
    {
        foreach (var (trace, direct) in traces.Zip(_directWaves[wave])) Simd.AddScaled(trace, -1, direct);
        return traces;
    }

    private double[][] WholeTraces(int wave, Box medium, CancellationToken cancellation)
    {
        var scheme = new Leapfrog(medium, Filter.Times.Step, Sponge);
        var (sources, receivers) = SourcesAndReceivers(wave, scheme);
        new Propagator(scheme).Run(sources, receivers, Filter.Times.Count - 1, cancellation);
        return receivers.Traces;
    }
}
