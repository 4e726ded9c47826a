using System.Collections.Concurrent;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The spectrum that each receiver would have recorded in a uniform medium.</summary>
/// <remarks>
/// If the reference repeats the spread, that is its trace from the same source to the same receiver, which holds the
/// same errors of the solver and the same echoes of its sponge. Otherwise it depends on the distance alone: it is the
/// direct wave in closed form, plus the excess that the reference holds at such distances.
/// </remarks>
internal sealed class UniformRecord
{
    private readonly ConcurrentDictionary<float, double[]> _direct = [];
    private readonly Dictionary<(long Source, long Receiver), RecordedTrace> _twins = [];
    private readonly (double Distance, Deferred<double[]> Excess)[] _measured = [], _farOnBothSides = [];
    private readonly double[] _farOffsets = [];
    private readonly Func<double[][], double[][]>? _transform;
    private readonly LineFit _fit;
    private readonly Contour _contour;
    private readonly double _spacing;

    public UniformRecord(ShotRecords records, LineFit fit, Contour contour)
    {
        (_fit, _contour, _spacing) = (fit, contour, RecordedTrace.ReceiverSpacing(records));
        Sent = fit.SentOn(contour);
        if (records.Reference is not { } reference) return;

        _transform = contour.Forward(reference.Times, fit.Fading);
        RecordedTrace[] live = [.. reference.Traces.Where(trace => !trace.IsSilent)];
        _measured = [.. live.GroupBy(trace => Math.Round(16 * trace.Distance / _spacing + 0.01))
            .OrderBy(alike => alike.Key)
            .Select(alike => (alike.Average(trace => trace.Distance), new Deferred<double[]>(_ => MeanExcess([.. alike]))))];
        var far = Array.FindAll(_measured, known => known.Distance >= fit.NearField);
        _farOnBothSides = [.. Enumerable.Reverse(far).Select(known => (-known.Distance, known.Excess)), .. far];
        _farOffsets = Array.ConvertAll(_farOnBothSides, known => known.Distance);

        // Records that began at another moment hold another part of the near field.
        if (fit.Reference.Delay != fit.Direct.Delay) _measured = [];
        else if (reference.Gathers.Count > 1) Array.ForEach(live, trace => _twins[PlaceOf(trace)] = trace);
    }

    /// <summary>The spectrum of the wavelet as it was sent.</summary>
    public double[] Sent { get; }

    /// <summary>
    /// Close to a source the wave depends on the solver, so only a reference at that very distance can cancel it.
    /// </summary>
    public bool Knows(RecordedTrace trace) => trace.Distance >= _fit.NearField || HasMeasured(trace);

    /// <summary>Whether the reference has a trace at the same place, or at least at the same distance.</summary>
    public bool HasMeasured(RecordedTrace trace) => _twins.ContainsKey(PlaceOf(trace)) || Measured(trace.Distance) is not null;

    /// <summary>The spectra for these traces.</summary>
    public double[][] Of(RecordedTrace[] traces)
    {
        var twins = Array.ConvertAll(traces, trace => _twins.GetValueOrDefault(PlaceOf(trace)));
        var ofTwins = new Queue<double[]>(SpectraOf([.. twins.OfType<RecordedTrace>()]));
        return [.. traces.Zip(twins, (trace, twin) => twin is null ? At(trace.Distance) : ofTwins.Dequeue())];
    }

    /// <summary>What the reference holds beyond the direct wave, less its near field. Zero where it has no receivers.</summary>
    public double[] Excess(double distance) => _farOffsets.Length > 0 && distance < _farOffsets[^1] + _spacing / 2
        ? Lagrange.Cubic(_farOffsets, at => _farOnBothSides[at].Excess.Get(), distance)
        : new double[Sent.Length];

    /// <summary>The spectrum at a distance, whatever the place.</summary>
    public double[] At(double distance)
    {
        double[] spectrum = [.. Direct(distance)];
        Simd.AddScaled(spectrum, 1, distance < _fit.NearField ? Measured(distance)?.Get() : Excess(distance));
        return spectrum;
    }

    private double[] MeanExcess(RecordedTrace[] traces)
    {
        var mean = new double[Sent.Length];
        foreach (var (trace, spectrum) in traces.Zip(SpectraOf(traces)))
        {
            Simd.AddScaled(mean, -1.0 / traces.Length, Direct(trace.Distance));
            Simd.AddScaled(mean, 1.0 / traces.Length, spectrum);
        }
        return mean;
    }

    /// <summary>The spectra of traces of the reference, with a gain of 1 and the delay of the records.</summary>
    private double[][] SpectraOf(RecordedTrace[] traces)
    {
        if (traces.Length == 0) return [];
        double[][] spectra = _transform!(Array.ConvertAll(traces, trace => trace.Values(_fit.Reference.Gain)));
        double lag = _fit.Reference.Delay - _fit.Direct.Delay;
        return lag == 0 ? spectra : Array.ConvertAll(spectra, spectrum =>
            _contour.Spectrum((k, p) => Contour.At(spectrum, k) * Complex.Exp(p * lag)));
    }

    private Deferred<double[]>? Measured(double distance) =>
        Array.Find(_measured, known => Math.Abs(known.Distance - distance) < 1e-3 * _spacing).Excess;

    private double[] Direct(double distance) => _direct.GetOrAdd((float)distance,
        rounded => _contour.Spectrum((k, p) => Contour.At(Sent, k) * _fit.Direct.Green(rounded, p)));

    private (long, long) PlaceOf(RecordedTrace trace) =>
        (RecordedTrace.Label(trace.Source, _spacing), RecordedTrace.Label(trace.Receiver, _spacing));
}
