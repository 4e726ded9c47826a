using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The difference between simulated and measured signals in one band, and its adjoint-state gradient.</summary>
internal sealed class WaveformMisfit : IDisposable
{
    private readonly Box _grid;
    private readonly double[][] _nuisances;
    private readonly double[] _taper;
    private readonly int _stride;
    private readonly ThreadLocal<WaveMemory> _memories;

    public WaveformMisfit(IWaveSet waves, Box grid)
    {
        var (times, width) = (waves.Band.Times, waves.Band.Width);
        (Waves, _grid) = (waves, grid);
        _taper = Array.ConvertAll(times.ToArray(), t => SmoothStep(Math.Min(1, (times.End - t) / (4 * width))));
        _stride = Math.Max(1, (int)(WaveMemory.Interval(width) / times.Step));
        _memories = new(() => new(grid, (times.Count - 1) / _stride, waves.SharesOnTop));
        _nuisances = waves.Nuisances is [] ? [] : Matrix<double>.Build.DenseOfColumnArrays(waves.Nuisances.Select(Tapered))
            .NormalizeColumns(2).QR().Q.ToColumnArrays();

        // A uniform medium returns no echo at all, and a misfit relative to that must still be a number.
        SignalEnergy = Math.Max(1e-100, waves.Measured.Select(Tapered).Average(signal => Simd.Dot(signal, signal)));

        static double SmoothStep(double u) => u * u * u * (10 + u * (6 * u - 15));
    }

    public IWaveSet Waves { get; }

    /// <summary>The sum of the squares of a measured signal, on average.</summary>
    public double SignalEnergy { get; }

    /// <summary>The number of samples that carry noise, counting those under the taper in part.</summary>
    public double EffectiveSamples => Simd.Dot(_taper, _taper) - Waves.Band.Delay / Times.Step;

    private Axis Times => Waves.Band.Times;

    /// <summary>The largest speed for which the solver is stable. Faster values are cut.</summary>
    private double SpeedLimit => Leapfrog.Courant * _grid.Cell / Times.Step;

    public void Dispose() => _memories.Dispose();

    /// <summary>Simulates every wave, and returns the residual r(t) of each signal.</summary>
    /// <param name="speeds">The speed at the nodes, row by row.</param>
    /// <param name="weights">For each signal, its weight w in the misfit ½ Σ w r².</param>
    /// <param name="gradient">If given, receives the derivative of that misfit by log c at each node.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="sentBack">If given, the gradient is that for these residuals.</param>
    public double[][] Residuals(double[] speeds, double[] weights, double[]? gradient,
        CancellationToken cancellation, double[][]? sentBack = null)
    {
        var scheme = new Leapfrog(_grid.With(Stable(speeds)), Times.Step, Waves.Sponge);
        int last = Times.Count - 1, frames = gradient is null ? 0 : last / _stride;
        float[] stepsToListeners = scheme.StepsFrom(Waves.Listeners);
        var residuals = new double[Waves.Measured.Length][];
        var correlations = new (float[] Sum, double Scale)[Waves.Count];
        Work.For(Waves.Count, () => new Propagator(scheme), (wave, propagator) =>
        {
            var sources = Forward(wave, propagator);
            if (gradient is not null) Adjoint(wave, propagator, sources);
        }, cancellation);
        if (gradient is not null) SumGradient(correlations, speeds, gradient);
        return residuals;

        ISources Forward(int wave, Propagator propagator)
        {
            var (sources, receivers, signals) = Waves.Send(wave, scheme);
            propagator.Start(sources, receivers, scheme.Region(sources.Nodes, stepsToListeners, last));
            for (int frame = 0; frame < frames; frame++)
            {
                propagator.AdvanceTo((frame + 1) * _stride, cancellation);
                _memories.Value!.Keep(frame, propagator);
            }
            propagator.AdvanceTo(last, cancellation);
            int first = Waves.SignalsOf(wave).Start.Value;
            foreach (var (at, simulated) in signals().Index())
                residuals[first + at] = ToResidual(simulated, Waves.Measured[first + at]);
            return sources;
        }

        // The residuals go back in, last first, and meet the forward wave at the times at which it was kept.
        void Adjoint(int wave, Propagator propagator, ISources forward)
        {
            var (own, memory) = (Waves.SignalsOf(wave), _memories.Value!);
            var sources = Waves.SendBack(wave, scheme, [.. (sentBack ?? residuals)[own].Zip(weights[own], Reversed)]);
            propagator.Start(sources, receivers: null, scheme.Region(sources.Nodes, scheme.StepsFrom(forward.Nodes), last));
            for (int frame = frames - 1; frame >= 0; frame--)
            {
                propagator.AdvanceTo(last + 1 - (frame + 1) * _stride, cancellation);
                memory.Correlate(frame, propagator);
            }
            correlations[wave] = (memory.TakeSum(), forward.Scale * sources.Scale / WaveMemory.Magnification);
        }
    }

    private double[] Tapered(double[] series)
    {
        double[] result = [.. series];
        Simd.Multiply(result, _taper);
        return result;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Stable(double[] speeds)
    {
        var (stable, limit) = (new double[speeds.Length], SpeedLimit);
        for (int at = 0; at < stable.Length; at++) stable[at] = double.MinNative(speeds[at], limit);
        return stable;
    }

    /// <summary>
    /// The scheme is m δ²u = Lu with m = 12 (h / c dt)², so ∂J/∂m = −Σ δu δv and ∂m/∂log c = −2m. The waves are summed in a
    /// fixed order, so that the result does not depend on the threads.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumGradient((float[] Sum, double Scale)[] correlations, double[] speeds, double[] gradient)
    {
        var wide = new double[gradient.Length];
        Array.Clear(gradient);
        foreach (var (sum, scale) in correlations)
        {
            Simd.Widen(sum, wide);
            Simd.AddScaled(gradient, 24 * _stride * scale, wide);
        }
        double limit = SpeedLimit, gridSpeed = _grid.Cell / Times.Step;
        for (int at = 0; at < gradient.Length; at++)
            gradient[at] *= speeds[at] > limit ? 0 : gridSpeed * gridSpeed / (speeds[at] * speeds[at]);
    }

    /// <summary>Turns a simulated signal into its residual, in place.</summary>
    private double[] ToResidual(double[] signal, double[] measured)
    {
        Simd.AddScaled(signal, -1, measured);
        Simd.Multiply(signal, _taper);
        foreach (var nuisance in _nuisances) Simd.AddScaled(signal, -Simd.Dot(signal, nuisance), nuisance);
        return signal;
    }

    private double[] Reversed(double[] residual, double weight)
    {
        double[] result = Simd.Scaled(weight, residual);
        Simd.Multiply(result, _taper);
        Array.Reverse(result);
        return result;
    }
}
