using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace BcNotebooks;

/// <summary>
/// What solvers and instruments give: for each point source on a level line, the wave u at receivers on such a line, where
/// ρ u_tt − Δu = w(t) δ(x − source). Any consistent units will do, and any gain.
/// </summary>
public sealed class ShotRecords
{
    /// <summary>Records from their numbers.</summary>
    /// <param name="gathers">One for each source, in any order. Each may have receivers of its own.</param>
    /// <param name="times">The times of the samples, from 0.</param>
    /// <param name="wavelet">w at those times, if it is known. It is zero after its last value.</param>
    /// <param name="depth">The depth of the sources, which lie at x² = −depth.</param>
    /// <param name="receiverDepth">The depth of the receivers, if it is another.</param>
    public ShotRecords(IEnumerable<Gather> gathers, Axis times, IEnumerable<double>? wavelet = null, double depth = 0,
        double? receiverDepth = null)
    {
        (Gathers, Times) = ([.. gathers.OrderBy(gather => gather.Source)], times);
        (SourceDepth, ReceiverDepth) =
            (Check.NotNegative(depth, "'depth'"), Check.NotNegative(receiverDepth ?? depth, "'depth'"));
        Check.FromZero(times);
        Check.That(Gathers.Count > 0, $"The records hold no shot.");
        foreach (var (before, gather) in Gathers.Zip(Gathers.Skip(1)))
            Check.That(before.Source < gather.Source, $"Two shots have the source {gather.Source:G7}. Stack them, or keep one.");
        foreach (float[] trace in Gathers.SelectMany(gather => gather.Samples))
            Check.That(trace.Length == times.Count, $"A trace has {trace.Length} samples, but 't' has {times.Count}.");
        if (wavelet is null) return;
        Wavelet = Vector<double>.Build.DenseOfEnumerable(wavelet.Concat(new double[times.Count]).Take(times.Count));
        Check.That(Wavelet.All(double.IsFinite) && Wavelet.AbsoluteMaximum() > 0,
            $"The wavelet must be finite, and not zero throughout the record.");
    }

    /// <summary>The shots, from left to right.</summary>
    public IReadOnlyList<Gather> Gathers { get; }

    /// <summary>The times of the samples.</summary>
    public Axis Times { get; }

    /// <summary>w at the times; null if it is not known.</summary>
    public Vector<double>? Wavelet { get; }

    /// <summary>The sources lie at x² = −SourceDepth.</summary>
    public double SourceDepth { get; }

    /// <summary>The receivers lie at x² = −ReceiverDepth.</summary>
    public double ReceiverDepth { get; }

    /// <summary>One shot or more from the same solver or instrument in a uniform medium, such as a water shot.</summary>
    public ShotRecords? Reference { get; internal init; }

    /// <summary>What to know about how the records were made or read.</summary>
    public IReadOnlyList<string> Warnings => FindingList.Warnings;

    internal IReadOnlyList<Finding> FindingList { get; init; } = [];

    /// <summary>All traces, shot after shot.</summary>
    internal IEnumerable<RecordedTrace> Traces => Gathers.SelectMany(RecordedTrace.Of);

    /// <summary>The same records with this reference, or with none.</summary>
    public ShotRecords WithReference(ShotRecords? reference) =>
        new(Gathers, Times, Wavelet, SourceDepth, ReceiverDepth) { Reference = reference, FindingList = FindingList };

    /// <summary>The same records with this wavelet, such as <c>Wavelets.Ricker(8)</c>.</summary>
    public ShotRecords WithWavelet(Func<double, double> wavelet) =>
        new(Gathers, Times, Times.ToArray().Select(wavelet), SourceDepth, ReceiverDepth)
        {
            Reference = Reference,
            FindingList = FindingList,
        };

    /// <summary>The same records, and their reference, with sources and receivers at this depth.</summary>
    public ShotRecords WithDepth(double depth) =>
        new(Gathers, Times, Wavelet, depth) { Reference = Reference?.WithDepth(depth), FindingList = FindingList };

    /// <summary>Adds white Gaussian noise of <paramref name="level"/> times the RMS of all traces, so 0.01 is 1 %.</summary>
    public ShotRecords WithNoise(double level, int seed = 0) =>
        Check.NotNegative(level, "The noise level") == 0 ? this : WithNoiseOfDeviation(level * Rms(), seed);

    /// <summary>The numbers of shots, receivers and samples.</summary>
    public override string ToString() => Invariant(
        $"{Gathers.Count} shots at up to {Gathers.Max(gather => gather.Receivers.Count)} receivers, {Times.Count} samples");

    internal ShotRecords WithNoiseOfDeviation(double deviation, int seed)
    {
        Check.That(deviation < 1e30, $"The noise level is too large. It is a fraction: 0.01 is 1 %.");
        var noise = new Normal(0, deviation, new Xoshiro256StarStar(seed, threadSafe: false));
        return WithTraces(Traces.Select(trace =>
            trace with { Samples = Array.ConvertAll(trace.Samples, value => (float)(value + noise.Sample())) }));
    }

    /// <summary>The same experiment with other traces, and with what was found in making them.</summary>
    internal ShotRecords WithTraces(IEnumerable<RecordedTrace> traces, params IEnumerable<Finding> moreFindings)
    {
        var gathers = traces.GroupBy(trace => trace.Source).Select(shot =>
            new Gather(shot.Key, shot.Select(trace => trace.Receiver), shot.Select(trace => trace.Samples).ToArray()));
        return new(gathers, Times, Wavelet, SourceDepth, ReceiverDepth)
        {
            Reference = Reference,
            FindingList = [.. FindingList, .. moreFindings],
        };
    }

    internal double Rms()
    {
        var wide = new double[Times.Count];
        return Math.Sqrt(Gathers.SelectMany(gather => gather.Samples).Average(trace =>
        {
            Simd.Widen(trace, wide);
            return Simd.Dot(wide, wide) / wide.Length;
        }));
    }
}
