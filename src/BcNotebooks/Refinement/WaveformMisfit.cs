using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The difference between simulated and measured signals in one band, and its gradient by the adjoint-state method.</summary>
internal sealed class WaveformMisfit : IDisposable
{
    private readonly Box _grid;
    private readonly double[][] _shapes, _nuisances;
    private readonly double[] _pulse, _taper;
    private readonly int _stride;
    private readonly ThreadLocal<WaveMemory> _memories;

    public WaveformMisfit(Survey survey, Probes probes, Box grid, Band band)
    {
        (_grid, Band, _shapes, Data) = (grid, band, probes.On(grid.X1), band.Apply(probes.Signals));
        _pulse = band.Apply([.. survey.Pulse.Take(survey.RecordLength)])[0];
        _taper = [.. band.Times.ToArray().Select(t => Math.Min(1, (band.Times.End - t) / (4 * band.Width))).Select(u => u * u * u * (10 + u * (6 * u - 15)))];
        // The waves are smooth in time, so their products can be summed over every few steps with no loss. That bounds the memory.
        _stride = Math.Max(1, (int)(0.9 * band.Width / band.Times.Step));
        _memories = new(() => new(grid, (band.Times.Count - 1) / _stride));
        double[][] even = [_pulse, Bend(_pulse), Bend(Bend(_pulse))];
        _nuisances = Matrix<double>.Build.DenseOfColumnArrays(even.Select(Tapered)).NormalizeColumns(2).QR().Q.ToColumnArrays();

        static double[] Bend(double[] s) => [.. s.Select((value, n) => n == 0 || n == s.Length - 1 ? 0 : s[n - 1] - 2 * value + s[n + 1])];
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
    public double[][] Residuals(double[] speeds, double[] weights, double[]? gradient, CancellationToken cancellation)
    {
        var scheme = new Leapfrog(new(_grid.X1, _grid.X2, Array.ConvertAll(speeds, speed => Math.Min(speed, SpeedLimit))), Band.Times.Step);
        int count = _shapes.Length, last = Band.Times.Count - 1, frames = gradient is null ? 0 : last / _stride;
        var (residuals, shares, sizes) = (new double[count * count][], new float[count][], new double[count]);
        var sources = Array.ConvertAll(_shapes, shape => new BoundaryValues([(shape, _pulse)]));
        var all = (First: sources.Min(source => source.Columns.First), End: sources.Max(source => source.Columns.End));
        var (toProbes, profiles) = (scheme.StepsFrom(all), Array.ConvertAll(_shapes, shape => shape[all.First..all.End]));
        Work.For(count, () => (new Shot(scheme), _memories.Value!, Band.Times.ToArray().Select(_ => new double[all.End - all.First]).ToArray()), (p, own) =>
        {
            var (shot, memory, fluxes) = own;
            shot.Start(sources[p], scheme.Region(sources[p].Columns, toProbes, last), (step, flux) => Simd.Widen(flux[all.First..all.End], fluxes[step]));
            for (int frame = 0; frame < frames; frame++)
            {
                shot.AdvanceTo((frame + 1) * _stride, cancellation);
                memory.Keep(frame, shot);
            }
            shot.AdvanceTo(last, cancellation);
            double[][] signals = Simd.Products(profiles, fluxes);
            for (int q = 0; q < count; q++) residuals[p * count + q] = Residual(signals[q], sources[p].Scale / 12, Data[p * count + q]);
            if (gradient is null) return;

            // The residuals go back in, last first. The transposed flux formula takes −2 times them, and the signals have a 1/12.
            var back = new BoundaryValues(_shapes.Select((shape, q) => (shape, Reversed(residuals[p * count + q], -weights[p * count + q] / 6))));
            shot.Start(back, scheme.Region(all, scheme.StepsFrom(sources[p].Columns), last), transposed: true);
            for (int frame = frames - 1; frame >= 0; frame--)
            {
                shot.AdvanceTo(last + 1 - (frame + 1) * _stride, cancellation);
                memory.Correlate(frame, shot);
            }
            shares[p] = memory.TakeSum();
            sizes[p] = sources[p].Scale * back.Scale;
        }, cancellation);
        if (gradient is null) return residuals;

        // The scheme is m δ²u = Lu with m = 12 (h / c dt)², so ∂J/∂m = −Σ δu δv and ∂m/∂log c = −2m. Summed in a fixed order.
        var wide = new double[gradient.Length];
        Array.Clear(gradient);
        for (int p = 0; p < count; p++)
        {
            Simd.Widen(shares[p], wide);
            Simd.AddScaled(gradient, 24 * _stride * sizes[p], wide);
        }
        for (int at = 0; at < gradient.Length; at++)
            gradient[at] *= speeds[at] > SpeedLimit ? 0 : Math.Pow(_grid.Cell / (speeds[at] * Band.Times.Step), 2);
        return residuals;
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
