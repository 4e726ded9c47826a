using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The residuals of simulated against measured signals, and their adjoint-state gradient.</summary>
internal sealed class WaveformMisfit : IDisposable
{
    /// <summary>The signals fade out over this many pulse widths, so that the adjoint wave starts smoothly.</summary>
    private const double TaperWidths = 4;

    /// <summary>A uniform medium returns no echo at all, and a misfit relative to that must be a number.</summary>
    private const double LeastEnergy = 1e-100;

    private readonly Box _grid;
    private readonly double[] _taper;

    /// <summary>An orthonormal basis of the tapered <see cref="IWaveSet.Nuisances"/>.</summary>
    private readonly double[][] _nuisances = [];

    private readonly int _stepsPerSnapshot;
    private readonly ThreadLocal<WavefieldSnapshots> _snapshots;
    private readonly CancellationToken _cancellation;

    public WaveformMisfit(IWaveSet waves, Box grid, CancellationToken cancellation)
    {
        (Waves, _grid, _cancellation) = (waves, grid, cancellation);
        double width = waves.Filter.PulseWidth;
        _taper = Array.ConvertAll(Times.ToArray(), t => SmoothStep((Times.End - t) / (TaperWidths * width)));
        _stepsPerSnapshot = Math.Max(1, (int)(WavefieldSnapshots.Interval(width) / Times.Step));
        _snapshots = new(() => new(grid, LastStep / _stepsPerSnapshot, waves.TopRowWeights));
        if (waves.Nuisances is not [])
        {
            var columns = Matrix<double>.Build.DenseOfColumnArrays(waves.Nuisances.Select(Tapered));
            _nuisances = columns.NormalizeColumns(2).QR().Q.ToColumnArrays();
        }
        double energy = waves.Measured.Select(Tapered).Average(signal => Simd.Dot(signal, signal));
        SignalEnergy = Math.Max(LeastEnergy, energy);

        // The quintic 10u³ − 15u⁴ + 6u⁵ rises from 0 to 1, with two derivatives that vanish at both ends.
        static double SmoothStep(double u) => u < 1 ? u * u * u * (10 + u * (6 * u - 15)) : 1;
    }

    public IWaveSet Waves { get; }

    /// <summary>The sum of the squares of a measured signal, on average.</summary>
    public double SignalEnergy { get; }

    /// <summary>The number of samples that carry noise, counting those under the taper in part.</summary>
    public double EffectiveSamples => Simd.Dot(_taper, _taper) - Waves.Filter.Delay / Times.Step;

    private Axis Times => Waves.Filter.Times;

    private int LastStep => Times.Count - 1;

    /// <summary>The largest speed for which the solver is stable. Faster values are cut.</summary>
    private double SpeedLimit => Leapfrog.Courant * _grid.Cell / Times.Step;

    public void Dispose() => _snapshots.Dispose();

    /// <summary>The residual r(t) of each signal, for speeds that are given at the nodes, row by row.</summary>
    public double[][] Residuals(double[] speeds) => Simulate(SchemeFor(speeds), afterWave: null);

    /// <summary>The residuals, and the derivative of the misfit ½ Σ w r² by log c at each node.</summary>
    /// <param name="speeds">The speed at the nodes, row by row.</param>
    /// <param name="weights">The weight w of each signal.</param>
    /// <param name="otherResiduals">If given, these drive the adjoint waves in place of the residuals.</param>
    public (double[][] Residuals, double[] Gradient) Gradient(
        double[] speeds, double[] weights, double[][]? otherResiduals = null)
    {
        var scheme = SchemeFor(speeds);
        var correlations = new (float[] Sum, double Scale)[Waves.Count];
        return (Simulate(scheme, RunAdjoint), SumGradient(correlations, speeds));

        // The residuals go back in, reversed in time, and meet the forward wave at the times of its snapshots.
        void RunAdjoint(int wave, Propagator propagator, ISources forward, double[][] residuals)
        {
            var (own, snapshots) = (Waves.SignalsOf(wave), _snapshots.Value!);
            double[][] signals = [.. (otherResiduals ?? residuals)[own].Zip(weights[own], AdjointSignal)];
            var sources = Waves.AdjointSources(wave, scheme, signals);
            var region = scheme.Region(sources.Nodes, scheme.StepsFrom(forward.Nodes), LastStep);
            propagator.Start(sources, receivers: null, region);
            for (int snapshot = snapshots.Count - 1; snapshot >= 0; snapshot--)
            {
                propagator.AdvanceTo(LastStep + 1 - (snapshot + 1) * _stepsPerSnapshot, _cancellation);
                snapshots.Correlate(snapshot, propagator);
            }
            double scale = forward.Scale * sources.Scale / WavefieldSnapshots.Magnification;
            correlations[wave] = (snapshots.TakeSum(), scale);
        }
    }

    /// <summary>Runs the forward waves in parallel, and returns the residuals.</summary>
    /// <param name="scheme">The model on the grid.</param>
    /// <param name="afterWave">If given, snapshots are kept, and this is called on the thread of each wave.</param>
    private double[][] Simulate(Leapfrog scheme, Action<int, Propagator, ISources, double[][]>? afterWave)
    {
        float[] stepsToReceivers = scheme.StepsFrom(Waves.ReceiverNodes);
        var residuals = new double[Waves.Measured.Length][];
        Work.For(Waves.Count, () => new Propagator(scheme), (wave, propagator) =>
        {
            var (sources, receivers, signals) = Waves.Forward(wave, scheme);
            propagator.Start(sources, receivers, scheme.Region(sources.Nodes, stepsToReceivers, LastStep));
            var snapshots = afterWave is null ? null : _snapshots.Value;
            for (int snapshot = 0; snapshot < snapshots?.Count; snapshot++)
            {
                propagator.AdvanceTo((snapshot + 1) * _stepsPerSnapshot, _cancellation);
                snapshots.Keep(snapshot, propagator);
            }
            propagator.AdvanceTo(LastStep, _cancellation);
            int first = Waves.SignalsOf(wave).Start.Value;
            foreach (var (at, simulated) in signals().Index())
                residuals[first + at] = ToResidual(simulated, Waves.Measured[first + at]);
            afterWave?.Invoke(wave, propagator, sources, residuals);
        }, _cancellation);
        return residuals;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Leapfrog SchemeFor(double[] speeds)
    {
        var stable = new double[speeds.Length];
        double limit = SpeedLimit;
        for (int at = 0; at < stable.Length; at++) stable[at] = double.MinNative(speeds[at], limit);
        return new(_grid.With(stable), Times.Step, Waves.Sponge);
    }

    /// <summary>From the correlations Σ δu δv of the forward and adjoint waves to the gradient by log c.</summary>
    /// <remarks>
    /// The scheme is m δ²u = Lu with m = 12 (h / c dt)², so ∂J/∂m = −Σ δu δv and ∂m/∂log c = −2m. The waves are summed
    /// in a fixed order, so that the result does not depend on the threads.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] SumGradient((float[] Sum, double Scale)[] correlations, double[] speeds)
    {
        double[] gradient = new double[speeds.Length], wide = new double[speeds.Length];
        foreach (var (sum, scale) in correlations)
        {
            Simd.Widen(sum, wide);
            Simd.AddScaled(gradient, 2 * Stencil.Denominator * _stepsPerSnapshot * scale, wide);
        }
        double limit = SpeedLimit, gridSpeed = _grid.Cell / Times.Step;
        for (int at = 0; at < gradient.Length; at++)
            gradient[at] *= speeds[at] > limit ? 0 : gridSpeed * gridSpeed / (speeds[at] * speeds[at]);
        return gradient;
    }

    private double[] Tapered(double[] series) => Simd.Product(series, _taper);

    /// <summary>Turns a simulated signal into its residual, in place.</summary>
    private double[] ToResidual(double[] signal, double[] measured)
    {
        Simd.AddScaled(signal, -1, measured);
        Simd.Multiply(signal, _taper);
        foreach (var nuisance in _nuisances) Simd.AddScaled(signal, -Simd.Dot(signal, nuisance), nuisance);
        return signal;
    }

    private double[] AdjointSignal(double[] residual, double weight)
    {
        double[] signal = Simd.Scaled(weight, residual);
        Simd.Multiply(signal, _taper);
        Array.Reverse(signal);
        return signal;
    }
}
