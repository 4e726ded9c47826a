using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The noise in shot records, from their most distant traces.</summary>
internal sealed class RecordNoise
{
    private readonly double[][] _far;
    private readonly double _own, _inEchoes;
    private readonly Axis _times;

    public RecordNoise(ShotRecords records, LineFit fit)
    {
        (_times, (_far, _own)) = (records.Times, Measure(records, fit.Direct.Speed));
        // Rounding to single precision is no noise.
        Level = _own / records.Rms() is > 1e-7 and var level ? level : 0;
        _inEchoes = Level > 0 ? _own / Math.Abs(fit.Direct.Gain) : 0;
        if (records.Reference is not { } reference) return;
        // The reference's noise enters every shot alike, so the method cannot average it away: it harms about three times as much.
        double other = Measure(reference, fit.Direct.Speed).Deviation;
        if (other > 1e-7 * reference.Rms())
            _inEchoes = double.Hypot(_inEchoes, 3 * other / fit.ReferenceGain / Math.Sqrt(reference.Gathers.Count));
    }

    /// <summary>Relative to the RMS of the records.</summary>
    public double Level { get; }

    /// <summary>The frequencies at which the distant traces hold more signal than noise.</summary>
    public (double From, double To) UsableBand()
    {
        var spectra = Array.ConvertAll(_far, trace => WaveletBand.Power(
            [.. trace.Select((value, n) => value * Contour.Ramp(8.0 * (trace.Length - n) / trace.Length))], _times));
        double[] power = [.. spectra[0].Power.Select((_, k) => spectra.Average(spectrum => spectrum.Power[k]))];
        double least = Math.Min(2 * _own * _own, power.Max());
        var frequencies = spectra[0].Frequencies;
        return (frequencies[Math.Max(1, Array.FindIndex(power, value => value >= least))],
            frequencies[Array.FindLastIndex(power, value => value >= least)]);
    }

    /// <summary>Echoes that are such a noise alone, as the projection on the nodes leaves it. Null if there is none.</summary>
    public Func<int, int, int, Complex>? Draw(ConversionPlan plan)
    {
        if (_inEchoes == 0) return null;
        int count = plan.Nodes.Count;
        var normal = new Normal(0, _inEchoes * Math.Sqrt(plan.ReceiverSpacing / plan.Nodes.Step), new Xoshiro256StarStar(1, false));
        var transform = plan.Contour.Forward(_times, plan.Fading);
        double[][][] spectra = Array.ConvertAll(new int[count],
            _ => transform(Array.ConvertAll(new int[count], _ => normal.Samples().Take(_times.Count).ToArray())));
        return (a, b, k) => Math.Min(a, b) < 0 || Math.Max(a, b) >= count ? 0 : Contour.At(spectra[a][b], k);
    }

    /// <summary>
    /// No wave arrives at three times the speed of the line. What comes before that is summed under a taper, which gives the
    /// deviation of a white noise with as much energy at low frequencies.
    /// </summary>
    private static (double[][] Far, double Deviation) Measure(ShotRecords records, double speed)
    {
        RecordedTrace[] traces = [.. records.Gathers.SelectMany(RecordedTrace.Of)];
        double distance = traces.Max(trace => trace.Distance) / 2;
        traces = [.. traces.Where(trace => trace.Distance >= distance)];
        double[][] far = [.. traces.Where((_, i) => i % (1 + traces.Length / 600) == 0).Select(trace => trace.Values())];
        double[] taper = Noise.Taper((int)Math.Clamp(distance / (3 * speed) / records.Times.Step, 1, 1 + records.Times.Count / 4));
        double size = far.Select(trace => Math.Abs(Simd.Dot(taper, trace))).Median();
        return (far, size / Noise.MedianOfUnitNoise / Math.Sqrt(Simd.Dot(taper, taper)));
    }
}
