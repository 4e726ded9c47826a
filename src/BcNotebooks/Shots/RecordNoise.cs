using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;
using Complex = System.Numerics.Complex;

namespace BcNotebooks;

/// <summary>The noise in shot records, from their most distant traces.</summary>
internal sealed class RecordNoise
{
    private readonly double _own, _inEchoes;
    private readonly Axis _times;
    private readonly DirectWave _direct;

    public RecordNoise(ShotRecords records, LineFit fit)
    {
        (_times, _direct, _own) = (records.Times, fit.Direct, DeviationOf(records, fit.Direct.Speed));
        // Rounding to single precision is no noise.
        Level = _own / records.Rms() is > 1e-7 and var level ? level : 0;
        _inEchoes = Level > 0 ? _own / Math.Abs(fit.Direct.Gain) : 0;
        if (records.Reference is not { } reference) return;

        // The noise of one reference shot enters every shot alike, so the method cannot average it away: it harms about
        // three times as much.
        double harm = reference.Gathers.Count > 1 ? 1 : 3;
        double other = DeviationOf(reference, fit.Direct.Speed);
        if (other > 1e-7 * reference.Rms()) _inEchoes = double.Hypot(_inEchoes, harm * other / fit.Reference.Gain);
    }

    /// <summary>Relative to the RMS of the records.</summary>
    public double Level { get; }

    /// <summary>The variance of the noise in a sample of the echoes, times the sampling interval.</summary>
    public double Density => _inEchoes * _inEchoes * _times.Step;

    /// <summary>
    /// Removes the noise ahead of a wave half as fast again as the line, which the division by the wavelet would add up. No
    /// more is taken away than the noise can be, so an even faster wave stays.
    /// </summary>
    public double[] Muted(double[] trace, double distance)
    {
        double end = Math.Min(trace.Length, (distance / (1.5 * _direct.Speed) + _direct.Delay) / _times.Step);
        double most = 4 * _own / Math.Abs(_direct.Gain);
        for (int n = 0; n < end && Level > 0; n++) trace[n] -= Math.Clamp(trace[n], -most, most);
        return trace;
    }

    /// <summary>Echoes that are such a noise alone, as the projection on the nodes leaves it. Null if there is none.</summary>
    public Func<int, int, int, Complex>? Draw(ConversionPlan plan, double fading)
    {
        if (_inEchoes == 0) return null;
        int count = plan.Nodes.Count;
        var normal =
            new Normal(0, _inEchoes * Math.Sqrt(plan.ReceiverSpacing / plan.Nodes.Step), new Xoshiro256StarStar(1, false));
        var transform = plan.Contour.Forward(_times, fading);
        int[] nodes = [.. Enumerable.Range(0, count)];
        double[][][] spectra = Array.ConvertAll(nodes, a => transform(Array.ConvertAll(nodes, b =>
            Muted([.. normal.Samples().Take(_times.Count)], Math.Abs(a - b) * plan.Nodes.Step))));
        return (a, b, k) => Math.Min(a, b) < 0 || Math.Max(a, b) >= count ? 0 : Contour.At(spectra[a][b], k);
    }

    /// <summary>
    /// No wave arrives at three times the speed of the line. What comes before that is summed under a taper, which gives the
    /// deviation of a white noise with as much energy at low frequencies.
    /// </summary>
    public static double DeviationOf(ShotRecords records, double speed)
    {
        RecordedTrace[] traces = [.. records.Traces];
        double distance = traces.Max(trace => trace.Distance) / 2;
        traces = [.. traces.Where(trace => trace.Distance >= distance)];
        double[] taper =
            Noise.Taper((int)Math.Clamp(distance / (3 * speed) / records.Times.Step, 1, 1 + records.Times.Count / 4));
        double size = traces.Where((_, i) => i % (1 + traces.Length / 3000) == 0)
            .Select(trace => Math.Abs(Simd.Dot(taper, trace.Values()))).Median();
        return size / Noise.MedianOfUnitNoise / Math.Sqrt(Simd.Dot(taper, taper));
    }
}
