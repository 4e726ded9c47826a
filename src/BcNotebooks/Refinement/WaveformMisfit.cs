using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The difference between simulated and measured signals in one band, and its adjoint-state gradient.</summary>
internal sealed class WaveformMisfit : IDisposable
{
    private readonly Box _grid;
    private readonly double[][] _shapes, _nuisances;
    private readonly double[] _pulse, _taper;
    private readonly int _stride;
    private readonly ThreadLocal<WaveMemory> _memories;

    public WaveformMisfit(Survey survey, Probes probes, Box grid, Band band)
    {
        (_grid, Band) = (grid, band);
        _shapes = probes.On(grid.X1);
        Data = band.Apply(probes.Signals);
        _pulse = band.Apply([.. survey.Pulse.Take(survey.RecordLength)])[0];
        _taper = Array.ConvertAll(band.Times.ToArray(), t => SmoothStep(Math.Min(1, (band.Times.End - t) / (4 * band.Width))));
        // The waves are smooth in time, so every few steps are enough to sum their products. That bounds the memory.
        _stride = Math.Max(1, (int)(0.9 * band.Width / band.Times.Step));
        _memories = new(() => new(grid, (band.Times.Count - 1) / _stride));
        double[][] even = [_pulse, Bend(_pulse), Bend(Bend(_pulse))];
        _nuisances = Matrix<double>.Build.DenseOfColumnArrays(even.Select(Tapered)).NormalizeColumns(2).QR().Q.ToColumnArrays();

        static double SmoothStep(double u) => u * u * u * (10 + u * (6 * u - 15));

        static double[] Bend(double[] s) =>
            [.. s.Select((value, n) => n == 0 || n == s.Length - 1 ? 0 : s[n - 1] - 2 * value + s[n + 1])];
    }

    public Band Band { get; }

    /// <summary>The signals to be matched, on the solver's clock, at index p · count + q.</summary>
    public double[][] Data { get; }

    /// <summary>The number of samples that carry noise, counting those under the taper in part.</summary>
    public double EffectiveSamples => Simd.Dot(_taper, _taper) - Band.Delay * Band.Width / Band.Times.Step;

    /// <summary>The largest speed for which the solver is stable. Faster values are cut.</summary>
    public double SpeedLimit => Leapfrog.Courant * _grid.Cell / Band.Times.Step;

    public void Dispose() => _memories.Dispose();

    /// <summary>Simulates every probe, and returns the residuals r_pq(t).</summary>
    /// <param name="speeds">The speed at the nodes, row by row.</param>
    /// <param name="weights">For each pair, its weight w_pq in the misfit ½ Σ w r².</param>
    /// <param name="gradient">If given, receives the derivative of that misfit by log c at each node.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="sentBack">If given, the gradient is that for these residuals.</param>
    public double[][] Residuals(double[] speeds, double[] weights, double[]? gradient,
        CancellationToken cancellation, double[][]? sentBack = null)
    {
        double[] stable = Array.ConvertAll(speeds, speed => Math.Min(speed, SpeedLimit));
        var scheme = new Leapfrog(new(_grid.X1, _grid.X2, stable), Band.Times.Step);
        int count = _shapes.Length, last = Band.Times.Count - 1, frames = gradient is null ? 0 : last / _stride;
        var sources = Array.ConvertAll(_shapes, shape => new BoundaryValues([(shape, _pulse)]));
        var all = (First: sources.Min(source => source.Columns.First), End: sources.Max(source => source.Columns.End));
        var toProbes = scheme.StepsFrom(all);
        double[][] profiles = Array.ConvertAll(_shapes, shape => shape[all.First..all.End]);
        var residuals = new double[count * count][];
        var correlations = new (float[] Sum, double Scale)[count];
        Work.For(count, () => (Propagator: new Propagator(scheme), Memory: _memories.Value!, Fluxes: NewFluxes()), (p, own) =>
        {
            Forward(p, own.Propagator, own.Memory, own.Fluxes);
            if (gradient is not null) Adjoint(p, own.Propagator, own.Memory);
        }, cancellation);
        if (gradient is not null) SumGradient(correlations, speeds, gradient);
        return residuals;

        double[][] NewFluxes() => [.. Enumerable.Range(0, last + 1).Select(_ => new double[all.End - all.First])];

        void Forward(int p, Propagator propagator, WaveMemory memory, double[][] fluxes)
        {
            var region = scheme.Region(sources[p].Columns, toProbes, last);
            var source = new BoundarySource(scheme, sources[p]);
            var receivers = new FluxReceivers(source, (step, flux) => Simd.Widen(flux[all.First..all.End], fluxes[step]));
            propagator.Start(source, receivers, region);
            for (int frame = 0; frame < frames; frame++)
            {
                propagator.AdvanceTo((frame + 1) * _stride, cancellation);
                memory.Keep(frame, propagator);
            }
            propagator.AdvanceTo(last, cancellation);
            double[][] signals = MatrixProduct.Of(profiles, fluxes);
            for (int q = 0; q < count; q++)
                residuals[p * count + q] = Residual(signals[q], sources[p].Scale / 12, Data[p * count + q]);
        }

        // The residuals go back in, last first. The transposed flux formula takes −2 times them, and the signals have a 1/12.
        void Adjoint(int p, Propagator propagator, WaveMemory memory)
        {
            var back = new BoundaryValues(
                _shapes.Select((shape, q) =>
                    (shape, Reversed((sentBack ?? residuals)[p * count + q], -weights[p * count + q] / 6))));
            var region = scheme.Region(all, scheme.StepsFrom(sources[p].Columns), last);
            propagator.Start(new BoundarySource(scheme, back) { IsAdjoint = true }, receivers: null, region);
            for (int frame = frames - 1; frame >= 0; frame--)
            {
                propagator.AdvanceTo(last + 1 - (frame + 1) * _stride, cancellation);
                memory.Correlate(frame, propagator);
            }
            correlations[p] = (memory.TakeSum(), sources[p].Scale * back.Scale);
        }
    }

    /// <summary>
    /// The scheme is m δ²u = Lu with m = 12 (h / c dt)², so ∂J/∂m = −Σ δu δv and ∂m/∂log c = −2m. The probes are summed in a
    /// fixed order, so that the result does not depend on the threads.
    /// </summary>
    private void SumGradient((float[] Sum, double Scale)[] correlations, double[] speeds, double[] gradient)
    {
        var wide = new double[gradient.Length];
        Array.Clear(gradient);
        foreach (var (sum, scale) in correlations)
        {
            Simd.Widen(sum, wide);
            Simd.AddScaled(gradient, 24 * _stride * scale, wide);
        }
        for (int at = 0; at < gradient.Length; at++)
            gradient[at] *= speeds[at] > SpeedLimit ? 0 : Math.Pow(_grid.Cell / (speeds[at] * Band.Times.Step), 2);
    }

    /// <summary>
    /// Every solver errs in the near field of a shape, which does not depend on the medium and follows the pulse and its even
    /// derivatives. Those three time courses are left out of the comparison.
    /// </summary>
    private double[] Residual(double[] simulated, double scale, double[] measured)
    {
        var residual = new double[simulated.Length];
        Simd.AddScaled(residual, scale, simulated);
        Simd.AddScaled(residual, -1, measured);
        residual = Tapered(residual);
        foreach (var nuisance in _nuisances) Simd.AddScaled(residual, -Simd.Dot(residual, nuisance), nuisance);
        return residual;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Tapered(double[] series)
    {
        var result = new double[series.Length];
        for (int n = 0; n < series.Length; n++) result[n] = _taper[n] * series[n];
        return result;
    }

    private double[] Reversed(double[] residual, double factor)
    {
        var result = new double[residual.Length];
        Simd.AddScaled(result, factor, Tapered(residual));
        Array.Reverse(result);
        return result;
    }
}
