using System.Collections.Concurrent;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The spectrum that each receiver would have recorded in a uniform medium.</summary>
/// <remarks>
/// If the reference repeats the spread, that is its trace from the same source to the same receiver, which holds the
/// same errors of the solver and the same echoes of its sponge. Otherwise the spectrum depends on the distance alone.
/// It is then the direct wave in closed form, plus the excess: what the reference holds beyond that at such distances.
/// </remarks>
internal sealed class UniformRecord
{
    private readonly ConcurrentDictionary<float, double[]> _closedForms = [];
    private readonly Dictionary<(long Source, long Receiver), RecordedTrace> _referenceByPlace = [];

    /// <summary>The mean excess at each distance that the reference has.</summary>
    private readonly (double Distance, Deferred<double[]> Excess)[] _measured = [];

    /// <summary>The excess outside the near field, mirrored so that it can be interpolated across the source.</summary>
    private readonly (double Offset, Deferred<double[]> Excess)[] _far = [];
    private readonly double[] _farOffsets = [];
    private readonly Func<double[][], double[][]>? _transform;
    private readonly LineFit _fit;
    private readonly Contour _contour;
    private readonly double _spacing;

    public UniformRecord(ShotRecords records, LineFit fit, Contour contour)
    {
        (_fit, _contour) = (fit, contour);
        _spacing = RecordedTrace.ReceiverSpacing(records);
        double[] wavelet = contour.SpectrumOf(fit.Wavelet);
        Sent = contour.Spectrum((k, p) => fit.Direct.Sent(Contour.At(wavelet, k), p));
        if (records.Reference is not { } reference) return;

        _transform = contour.Forward(reference.Times, fit.Wavelet.Fading);
        RecordedTrace[] live = [.. reference.Traces.Where(trace => !trace.IsSilent)];
        _measured = [.. from trace in live
                        group trace by DistanceBin(trace) into bin
                        orderby bin.Key
                        select (bin.Average(one => one.Distance), new Deferred<double[]>(_ => MeanExcess([.. bin])))];
        var far = Array.FindAll(_measured, known => known.Distance >= fit.NearField);
        _far = [.. Enumerable.Reverse(far).Select(known => (-known.Distance, known.Excess)), .. far];
        _farOffsets = Array.ConvertAll(_far, known => known.Offset);

        // Records that began at another moment hold another part of the near field, so no trace matches theirs.
        if (fit.Reference.Delay != fit.Direct.Delay) _measured = [];
        else if (reference.Gathers.Count > 1) Array.ForEach(live, trace => _referenceByPlace[PlaceOf(trace)] = trace);
    }

    /// <summary>The spectrum of the wavelet as it was sent.</summary>
    public double[] Sent { get; }

    /// <summary>
    /// Whether the direct wave of a trace is known. Close to a source it depends on the solver, so there only a
    /// reference at that very distance can cancel it.
    /// </summary>
    public bool Knows(RecordedTrace trace) => trace.Distance >= _fit.NearField || HasMeasured(trace);

    /// <summary>Whether the reference has a trace at the same place, or at least at the same distance.</summary>
    public bool HasMeasured(RecordedTrace trace) =>
        _referenceByPlace.ContainsKey(PlaceOf(trace)) || MeasuredExcess(trace.Distance) is not null;

    /// <summary>The spectra for these traces.</summary>
    public double[][] Of(RecordedTrace[] traces)
    {
        // The matching traces of the reference are transformed together, which is quicker.
        var matches = Array.ConvertAll(traces, trace => _referenceByPlace.GetValueOrDefault(PlaceOf(trace)));
        var ofMatches = new Queue<double[]>(SpectraOf([.. matches.OfType<RecordedTrace>()]));
        return [.. traces.Zip(matches, (trace, match) => match is null ? At(trace.Distance) : ofMatches.Dequeue())];
    }

    /// <summary>Turns the spectra of these traces into those of their echoes, in place.</summary>
    public void SubtractFrom(double[][] spectra, RecordedTrace[] traces)
    {
        foreach (var (spectrum, uniform) in spectra.Zip(Of(traces))) Simd.AddScaled(spectrum, -1, uniform);
    }

    /// <summary>The excess, interpolated from outside the near field. It is zero beyond the reference.</summary>
    public double[] Excess(double distance) => _far.Length > 0 && distance < _farOffsets[^1] + _spacing / 2
        ? Lagrange.Cubic(_farOffsets, at => _far[at].Excess.Get(), distance)
        : new double[Sent.Length];

    /// <summary>The spectrum at a distance, whatever the place.</summary>
    public double[] At(double distance)
    {
        double[] spectrum = [.. ClosedForm(distance)];
        double[]? excess = distance < _fit.NearField ? MeasuredExcess(distance)?.Get() : Excess(distance);
        if (excess is not null) Simd.AddScaled(spectrum, 1, excess);
        return spectrum;
    }

    private double[] MeanExcess(RecordedTrace[] traces)
    {
        var mean = new double[Sent.Length];
        foreach (var (trace, spectrum) in traces.Zip(SpectraOf(traces)))
        {
            Simd.AddScaled(mean, -1.0 / traces.Length, ClosedForm(trace.Distance));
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
        if (lag == 0) return spectra;
        return Array.ConvertAll(spectra, spectrum => _contour.Multiplied(spectrum, p => Complex.Exp(p * lag)));
    }

    /// <summary>The excess at this very distance; null if the reference has no trace there.</summary>
    private Deferred<double[]>? MeasuredExcess(double distance)
    {
        double tolerance = _spacing / RecordedTrace.LabelsPerSpacing;
        return Array.Find(_measured, known => Math.Abs(known.Distance - distance) < tolerance).Excess;
    }

    /// <summary>Bessel functions are slow, so distances that agree in single precision share one spectrum.</summary>
    private double[] ClosedForm(double distance) => _closedForms.GetOrAdd((float)distance,
        rounded => _contour.Multiplied(Sent, p => _fit.Direct.Green(rounded, p)));

    private double DistanceBin(RecordedTrace trace) =>
        Math.Round(MeanTrace.BinsPerSpacing * trace.Distance / _spacing + RecordedTrace.BinShift);

    private (long, long) PlaceOf(RecordedTrace trace) =>
        (RecordedTrace.Label(trace.Source, _spacing), RecordedTrace.Label(trace.Receiver, _spacing));
}
