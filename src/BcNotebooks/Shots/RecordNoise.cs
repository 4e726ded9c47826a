using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>The noise in shot records, as measured ahead of the first arrivals in their most distant traces.</summary>
internal sealed class RecordNoise
{
    /// <summary>Standard deviations at a gain of 1: in the records, and once the reference is subtracted.</summary>
    private readonly double _inRecords, _inEchoes;
    private readonly Axis _times;
    private readonly LineFit _fit;

    public RecordNoise(ShotRecords records, LineFit fit)
    {
        (_times, _fit) = (records.Times, fit);
        double deviation = DeviationOf(records, fit.Direct.Speed);
        Level = BeyondRounding(deviation / records.Rms());
        _inEchoes = _inRecords = Level > 0 ? deviation / Math.Abs(fit.Direct.Gain) : 0;
        if (records.Reference is not { } reference) return;

        double inReference = DeviationOf(reference, fit.Direct.Speed);
        if (BeyondRounding(inReference / reference.Rms()) > 0)
            _inEchoes = double.Hypot(_inRecords, inReference / fit.Reference.Gain);
    }

    /// <summary>The standard deviation of the noise, relative to the RMS of the records.</summary>
    public double Level { get; }

    /// <summary>The variance of the noise in a sample of the echoes, times the sampling interval.</summary>
    public double Density => _inEchoes * _inEchoes * _times.Step;

    /// <summary>A relative level of noise, or 0 if it is no more than the rounding to single precision.</summary>
    public static double BeyondRounding(double level) => level > RecordedTrace.Rounding ? level : 0;

    /// <summary>Removes the noise from the start of a trace, in place.</summary>
    /// <remarks>
    /// The transform weighs early samples most, and the division by the wavelet adds them up. No more is taken from a
    /// sample than its noise can be, so a wave that comes sooner than expected stays.
    /// </remarks>
    /// <param name="trace">The trace.</param>
    /// <param name="samples">The number of samples before any wave is expected.</param>
    /// <param name="deviation">The standard deviation of the noise.</param>
    public static double[] Muted(double[] trace, double samples, double deviation)
    {
        // Gaussian noise exceeds so many deviations in one sample of 16,000.
        const double Deviations = 4;
        double most = Deviations * deviation;
        for (int n = 0; n < trace.Length && n < samples; n++) trace[n] -= Math.Clamp(trace[n], -most, most);
        return trace;
    }

    /// <summary>Removes the noise ahead of the fastest wave, from a trace with a gain of 1.</summary>
    public double[] Muted(double[] trace, double distance)
    {
        double earliest = distance / (DirectWave.FastestWave * _fit.Direct.Speed) + _fit.Direct.Delay;
        return Muted(trace, earliest / _times.Step, _inRecords);
    }

    /// <summary>Echoes that are random noise of this level, as the nodes would get it. Null with no noise.</summary>
    public NodeEchoes? Draw(ConversionPlan plan)
    {
        if (_inEchoes == 0) return null;

        // The projection averages the receivers around a node.
        double deviation = _inEchoes * Math.Sqrt(plan.ReceiverSpacing / plan.Nodes.Step);
        var normal = new Normal(0, deviation, new Xoshiro256StarStar(seed: 1, threadSafe: false));
        double[] Trace(int a, int b) =>
            Muted([.. normal.Samples().Take(_times.Count)], Math.Abs(a - b) * plan.Nodes.Step);

        var transform = plan.Contour.Forward(_times, _fit.Wavelet.Fading);
        int[] nodes = [.. Enumerable.Range(0, plan.Nodes.Count)];
        double[][][] spectra = Array.ConvertAll(nodes, a => transform(Array.ConvertAll(nodes, b => Trace(a, b))));
        return (a, b, k) => Math.Min(a, b) < 0 || Math.Max(a, b) >= nodes.Length ? 0 : Contour.At(spectra[a][b], k);
    }

    /// <summary>The standard deviation of a white noise with as much at low frequencies as the records have.</summary>
    /// <remarks>It comes from sums under a taper, over the samples before any wave reaches the far traces.</remarks>
    public static double DeviationOf(ShotRecords records, double speed)
    {
        // Generous bounds: no wave is so many times as fast as the direct one, and so many traces give a good median.
        const int SpeedFactor = 3, EnoughTraces = 3000;
        RecordedTrace[] all = [.. records.Traces];
        double distance = all.Max(trace => trace.Distance) / 2;
        var far = Array.FindAll(all, trace => trace.Distance >= distance);

        double quietSamples = distance / (SpeedFactor * speed) / records.Times.Step;
        double[] taper = Noise.Taper((int)Math.Clamp(quietSamples, 1, 1 + records.Times.Count / 4));
        int stride = 1 + far.Length / EnoughTraces;
        var sums = far.Where((_, i) => i % stride == 0).Select(trace => Math.Abs(Simd.Dot(taper, trace.Values())));
        return sums.Median() / Noise.MedianOfUnitNoise / Math.Sqrt(Simd.Dot(taper, taper));
    }
}
