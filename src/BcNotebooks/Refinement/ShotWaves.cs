namespace BcNotebooks;

/// <summary>The waves of shot records in one stage: one for each mixture, with a signal for each of its receivers.</summary>
/// <remarks>
/// The signals are echoes: what our solver gives in the model, less what it gives in the uniform medium. So the direct
/// wave and the near field of a point, in which solvers differ most, cancel here as they did in the records.
/// </remarks>
internal sealed class ShotWaves : IWaveSet
{
    public const int HeldOutEvery = 7;

    private readonly Top _top;
    private readonly GridPoint[][] _sources, _receivers;
    private readonly double[][][] _wavelets, _directWaves;
    private readonly int[] _firstSignals;

    public ShotWaves(EchoTraces echoes, Mixture[] mixtures, Box box, Sponge? sponge, Band band, CancellationToken cancellation)
    {
        var records = echoes.Records;
        (_top, Count, Sponge, Band, NoiseDensity) = (echoes.Top, mixtures.Length, sponge, band, echoes.NoiseDensity);
        _sources = PointsOf(mixture => mixture.Sources.Select(source => source.Position), records.SourceDepth);
        _receivers = PointsOf(mixture => mixture.Receivers, records.ReceiverDepth);
        Listeners = GridPoint.BlockAround([.. _receivers.SelectMany(points => points)]);
        _firstSignals = new int[Count + 1];
        for (int wave = 0; wave < Count; wave++) _firstSignals[wave + 1] = _firstSignals[wave] + _receivers[wave].Length;

        double[] wavelet = band.Apply([.. records.Wavelet!])[0];
        _wavelets = Array.ConvertAll(mixtures,
            mixture => Array.ConvertAll(mixture.Sources, source => Simd.Scaled(source.Weight, wavelet)));
        Measured = [.. Work.Map(Count, wave => band.Apply(mixtures[wave].Traces), cancellation).SelectMany(traces => traces)];

        var uniform = box.With(Array.ConvertAll(box.Speeds, _ => echoes.LineSpeed));
        _directWaves = Work.Map(Count, wave => WholeTraces(wave, uniform, cancellation), cancellation);

        GridPoint[][] PointsOf(Func<Mixture, IEnumerable<double>> positions, double depth)
        {
            var points = mixtures.SelectMany(positions).Distinct()
                .ToDictionary(position => position, position => new GridPoint(box, _top, records.PointAt(position, depth)));
            return Array.ConvertAll(mixtures, mixture => positions(mixture).Select(position => points[position]).ToArray());
        }
    }

    public int Count { get; }

    public Band Band { get; }

    public Sponge? Sponge { get; }

    public double[][] Measured { get; }

    public double NoiseDensity { get; }

    public int Repeats => 1;

    public double[][] Nuisances => [];

    /// <summary>A node on a rigid top has half a cell. On any other, the wave is zero.</summary>
    public (float Own, float Below) SharesOnTop => (0.5f, 0);

    public NodeBlock Listeners { get; }

    public Range SignalsOf(int wave) => _firstSignals[wave].._firstSignals[wave + 1];

    public bool IsHeldOut(int signal) => signal % HeldOutEvery == HeldOutEvery / 2;

    public (ISources Sources, IReceivers Receivers, Func<double[][]> Signals) Send(int wave, Leapfrog scheme)
    {
        var (sources, receivers) = SourcesAndReceivers(wave, scheme);
        return (sources, receivers, () => LessDirectWave(wave, receivers.Traces));
    }

    /// <summary>The signals of one wave in any medium on the same grid.</summary>
    public double[][] Echoes(int wave, Box medium, CancellationToken cancellation) =>
        LessDirectWave(wave, WholeTraces(wave, medium, cancellation));

    /// <summary>The scheme multiplies a source by 12, which the transpose of a receiver does not.</summary>
    public ISources SendBack(int wave, Leapfrog scheme, double[][] signals) =>
        new PointSources(scheme, _top, _receivers[wave], signals, gain: 1.0 / 12);

    private (PointSources, PointReceivers) SourcesAndReceivers(int wave, Leapfrog scheme)
    {
        var sources = new PointSources(scheme, _top, _sources[wave], _wavelets[wave]);
        return (sources, new(_receivers[wave], Band.Times.Count, stepsPerSample: 1, sources.Scale));
    }

    private double[][] LessDirectWave(int wave, double[][] traces)
    {
        foreach (var (trace, direct) in traces.Zip(_directWaves[wave])) Simd.AddScaled(trace, -1, direct);
        return traces;
    }

    private double[][] WholeTraces(int wave, Box medium, CancellationToken cancellation)
    {
        var scheme = new Leapfrog(medium, Band.Times.Step, Sponge);
        var (sources, receivers) = SourcesAndReceivers(wave, scheme);
        new Propagator(scheme).Run(sources, receivers, Band.Times.Count - 1, cancellation);
        return receivers.Traces;
    }
}
