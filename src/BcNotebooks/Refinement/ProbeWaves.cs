using System.Collections.Concurrent;

namespace BcNotebooks;

/// <summary>
/// The waves of a survey in one stage. Each probe sends one, and every probe hears it: the signal K_pq has the number
/// p · count + q.
/// </summary>
internal sealed class ProbeWaves : IWaveSet
{
    private readonly double[][] _shapes, _profiles;
    private readonly double[] _pulse;
    private readonly (int First, int End) _columns;

    /// <summary>Room for the flux at every step, which wave after wave uses again.</summary>
    private readonly ConcurrentBag<double[][]> _spareFluxes = [];

    public ProbeWaves(Probes probes, double[] pulse, Box box, Band band)
    {
        (Count, Band, NoiseDensity) = (probes.Count, band, probes.NoiseDensity / Repeats);
        (_shapes, _pulse, Measured) = (probes.On(box.X1), band.Apply(pulse)[0], band.Apply(probes.Signals));
        var ranges = Array.ConvertAll(_shapes, shape => new BoundaryValues([(shape, _pulse)]).Columns);
        _columns = (ranges.Min(range => range.First), ranges.Max(range => range.End));
        _profiles = Array.ConvertAll(_shapes, shape => shape[_columns.First.._columns.End]);
    }

    public int Count { get; }

    public Band Band { get; }

    public Sponge? Sponge => null;

    public double[][] Measured { get; }

    public double NoiseDensity { get; }

    public int Repeats => 2;

    /// <summary>Every solver errs in the near field of a shape, which follows the pulse and its even derivatives.</summary>
    public double[][] Nuisances => [_pulse, SecondDifference(_pulse), SecondDifference(SecondDifference(_pulse))];

    /// <summary>The density on the boundary acts through q alone, which feeds the flux and row 1.</summary>
    public (float Own, float Below) SharesOnTop => (2f / 12, 1f / 12);

    public NodeBlock Listeners => NodeBlock.OnBoundary(_columns);

    public Range SignalsOf(int wave) => (wave * Count)..((wave + 1) * Count);

    /// <summary>About one pair in seven, at all offsets, and always together with its reciprocal.</summary>
    public bool IsHeldOut(int signal)
    {
        var (p, q) = Math.DivRem(signal, Count);
        return p != q && (p + q) % 7 == Math.Min(3, Count - 1);
    }

    public (ISources Sources, IReceivers Receivers, Func<double[][]> Signals) Send(int wave, Leapfrog scheme)
    {
        var (first, end) = _columns;
        if (!_spareFluxes.TryTake(out var fluxes)) fluxes = Array.ConvertAll(_pulse, _ => new double[end - first]);
        var source = new BoundarySource(scheme, new([(_shapes[wave], _pulse)]));
        var receivers = new FluxReceivers(source, (step, flux) => Simd.Widen(flux[first..end], fluxes[step]));
        return (source, receivers, Signals);

        // The receivers give the flux times 12h, and the integral along the boundary takes the factor h.
        double[][] Signals()
        {
            double[][] signals = Array.ConvertAll(_profiles, _ => new double[fluxes.Length]);
            MatrixProduct.Add(signals, 0, source.Scale / 12, _profiles, fluxes, 0, end - first);
            _spareFluxes.Add(fluxes);
            return signals;
        }
    }

    /// <summary>The transposed flux formula takes −2 times the signals, and they have a factor 1/12.</summary>
    public ISources SendBack(int wave, Leapfrog scheme, double[][] signals)
    {
        var terms = _shapes.Zip(signals, (shape, signal) => (shape, Simd.Scaled(-2.0 / 12, signal)));
        return new BoundarySource(scheme, new(terms)) { IsAdjoint = true };
    }

    private static double[] SecondDifference(double[] series) => [.. series.Select((value, n) =>
        n == 0 || n == series.Length - 1 ? 0 : series[n - 1] - 2 * value + series[n + 1])];
}
