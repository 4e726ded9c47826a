using System.Collections.Concurrent;

namespace BcNotebooks;

/// <summary>
/// The waves of a survey in one stage. Each probe sends one, and every probe records it: the signal K_pq has the number
/// p · count + q.
/// </summary>
/// <remarks>The factors 1/12 here are those of the fourth-order flux formula, which gives the flux times 12h.</remarks>
internal sealed class ProbeWaves : IWaveSet
{
    /// <summary>The probes on the whole width of the grid, and cut to the columns in which any is not zero.</summary>
    private readonly double[][] _shapes, _cutShapes;

    private readonly (int First, int End) _columns;
    private readonly double[] _pulse;

    /// <summary>Buffers for the flux at every step, which wave after wave uses again.</summary>
    private readonly ConcurrentBag<double[][]> _spareFluxes = [];

    public ProbeWaves(Probes probes, double[] pulse, Box box, ResamplingFilter filter)
    {
        Filter = filter;
        Measured = filter.Apply(probes.Signals);
        NoiseDensity = probes.NoiseDensity / Repeats;
        _pulse = filter.Apply(pulse)[0];
        _shapes = probes.On(box.X1);
        var ranges = Array.ConvertAll(_shapes, shape => new BoundaryValues([(shape, _pulse)]).Columns);
        _columns = (ranges.Min(range => range.First), ranges.Max(range => range.End));
        _cutShapes = Array.ConvertAll(_shapes, shape => shape[_columns.First.._columns.End]);
    }

    public int Count => _shapes.Length;

    public ResamplingFilter Filter { get; }

    public double[][] Measured { get; }

    public double NoiseDensity { get; }

    public int Repeats => 2;

    /// <summary>Every solver errs in a shape's near field, which follows the pulse and its even derivatives.</summary>
    public double[][] Nuisances => [_pulse, SecondDifference(_pulse), SecondDifference(SecondDifference(_pulse))];

    /// <summary>
    /// The density on the boundary acts only through the term q of <see cref="BoundarySource"/>, which enters the
    /// flux and row 1.
    /// </summary>
    public (float Own, float Below) TopRowWeights => (2f / 12, 1f / 12);

    public NodeBlock ReceiverNodes => NodeBlock.OnBoundary(_columns);

    public Range SignalsOf(int wave) => (wave * Count)..((wave + 1) * Count);

    /// <summary>Pairs are held out at all offsets, and always together with their reciprocals.</summary>
    public bool IsHeldOut(int signal)
    {
        var (p, q) = Math.DivRem(signal, Count);
        return p != q && (p + q) % IWaveSet.HeldOutEvery == Math.Min(IWaveSet.HeldOutEvery / 2, Count - 1);
    }

    public (ISources, IReceivers, Func<double[][]> Signals) Forward(int wave, Leapfrog scheme)
    {
        var (first, end) = _columns;
        if (!_spareFluxes.TryTake(out var fluxes)) fluxes = Array.ConvertAll(_pulse, _ => new double[end - first]);
        var source = new BoundarySource(scheme, new([(_shapes[wave], _pulse)]));
        var receivers = new FluxReceivers(source, (step, flux) => Simd.Widen(flux[first..end], fluxes[step]));
        return (source, receivers, Signals);

        // The receivers give the flux times 12h, and the integral along the boundary takes the factor h.
        double[][] Signals()
        {
            double[][] signals = Array.ConvertAll(_cutShapes, _ => new double[fluxes.Length]);
            MatrixProduct.Add(signals, 0, source.Scale / 12, _cutShapes, fluxes, 0, end - first);
            _spareFluxes.Add(fluxes);
            return signals;
        }
    }

    /// <summary>The transposed flux formula takes −2 times the signals, and they have a factor 1/12.</summary>
    public ISources AdjointSources(int wave, Leapfrog scheme, double[][] signals)
    {
        var terms = _shapes.Zip(signals, (shape, signal) => (shape, Simd.Scaled(-2.0 / 12, signal)));
        return new BoundarySource(scheme, new(terms)) { IsAdjoint = true };
    }

    private static double[] SecondDifference(double[] series) => [.. series.Select((value, n) =>
        n == 0 || n == series.Length - 1 ? 0 : series[n - 1] - 2 * value + series[n + 1])];
}
