using System.Collections.Concurrent;

namespace BcNotebooks;

/// <summary>
/// The spectrum that a receiver would record in a uniform medium, by its distance from the source: the direct wave in closed
/// form, and what a reference holds beyond that, such as a solver's own error and the echo of its sponge.
/// </summary>
internal sealed class UniformRecord
{
    private readonly ConcurrentDictionary<float, double[]> _direct = [];
    private readonly (double Distance, double[] Spectrum)[] _measured = [];
    private readonly double[] _offsets = [];
    private readonly double[][] _excess = [];
    private readonly ConversionPlan _plan;

    public UniformRecord(ShotRecords? reference, DirectWave itsWave, ConversionPlan plan, CancellationToken cancellation)
    {
        _plan = plan;
        if (reference is null) return;
        var transform = plan.Contour.Forward(reference.Times, plan.Fading);
        _measured = [.. reference.Gathers.SelectMany(RecordedTrace.Of).Where(trace => !trace.IsSilent)
            .GroupBy(trace => Math.Round(16 * trace.Distance / plan.ReceiverSpacing + 0.01)).OrderBy(group => group.Key)
            .Select(group =>
            {
                cancellation.ThrowIfStopped();
                RecordedTrace[] traces = [.. group];
                var mean = new double[plan.Sent.Length];
                foreach (var (trace, spectrum) in
                    traces.Zip(transform(Array.ConvertAll(traces, trace => trace.Values(itsWave.Gain)))))
                {
                    Simd.AddScaled(mean, -1.0 / traces.Length, Direct(trace.Distance));
                    Simd.AddScaled(mean, 1.0 / traces.Length, plan.Contour.Spectrum((k, p) =>
                        Contour.At(spectrum, k) * System.Numerics.Complex.Exp(p * (itsWave.Delay - plan.Direct.Delay))));
                }
                return (traces.Average(trace => trace.Distance), mean);
            })];
        var far = _measured.Where(known => known.Distance >= plan.NearField).ToArray();
        _offsets = [.. Enumerable.Reverse(far).Select(known => -known.Distance), .. far.Select(known => known.Distance)];
        // Records that began at another moment hold another part of the near field.
        if (itsWave.Delay != plan.Direct.Delay) _measured = [];
        _excess = [.. Enumerable.Reverse(far).Concat(far).Select(known => known.Spectrum)];
    }

    /// <summary>
    /// Close to a source the wave depends on the solver, so only a reference at that very distance can cancel it.
    /// </summary>
    public bool Knows(double distance) => distance >= _plan.NearField || Measured(distance) is not null;

    public void SubtractFrom(double[] spectrum, double distance)
    {
        Simd.AddScaled(spectrum, -1, Direct(distance));
        Simd.AddScaled(spectrum, -1, distance < _plan.NearField ? Measured(distance) : Excess(distance));
    }

    /// <summary>What the reference holds beyond the direct wave, less its near field. Zero where it has no receivers.</summary>
    public double[] Excess(double distance) => _offsets.Length > 0 && distance < _offsets[^1] + _plan.ReceiverSpacing / 2
        ? Lagrange.Cubic(_offsets, _excess, distance) : new double[_plan.Sent.Length];

    private double[]? Measured(double distance) =>
        Array.Find(_measured, known => Math.Abs(known.Distance - distance) < 1e-3 * _plan.ReceiverSpacing).Spectrum;

    private double[] Direct(double distance) => _direct.GetOrAdd((float)distance,
        rounded => _plan.Contour.Spectrum((k, p) => Contour.At(_plan.Sent, k) * _plan.Direct.Green(rounded, p)));
}
