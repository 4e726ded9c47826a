using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;

namespace BcNotebooks;

/// <summary>
/// What solvers and instruments give: for each point source, the wave u at receivers, where
/// ρ u_tt − Δu = w(t) δ(x − source). They lie on a level line or on a ring. Any consistent units will do, and any gain.
/// </summary>
public sealed class ShotRecords
{
    /// <summary>Makes the records of a line from their gathers.</summary>
    /// <param name="gathers">One for each source, in any order. Each may have receivers of its own.</param>
    /// <param name="times">The times of the samples, from 0.</param>
    /// <param name="wavelet">w at those times, if it is known. It is zero after its last value.</param>
    /// <param name="depth">The depth of the sources, which lie at x² = −depth.</param>
    /// <param name="receiverDepth">The depth of the receivers, if it is another.</param>
    public ShotRecords(IEnumerable<Gather> gathers, Axis times, IEnumerable<double>? wavelet = null, double depth = 0,
        double? receiverDepth = null)
    {
        Gathers = [.. gathers.OrderBy(gather => gather.Source)];
        Times = times;
        SourceDepth = Check.NotNegative(depth, "'depth'");
        ReceiverDepth = Check.NotNegative(receiverDepth ?? depth, "'depth'");
        Check.FromZero(times);
        Check.That(Gathers.Count > 0, $"The records hold no shot.");
        foreach (var (before, gather) in Gathers.Zip(Gathers.Skip(1)))
            Check.That(before.Source < gather.Source,
                $"Two shots have the source {gather.Source:G7}. Stack them, or keep one.");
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

    /// <summary>The wavelet w at the times of the samples; null if it is not known.</summary>
    public Vector<double>? Wavelet { get; }

    /// <summary>The sources lie at x² = −SourceDepth.</summary>
    public double SourceDepth { get; }

    /// <summary>The receivers lie at x² = −ReceiverDepth.</summary>
    public double ReceiverDepth { get; }

    /// <summary>One shot or more from the same solver or instrument in a uniform medium, such as water.</summary>
    public ShotRecords? Reference { get; internal init; }

    /// <summary>
    /// The ring on which the sources and receivers lie; null for a line. On a ring, the positions in a
    /// <see cref="Gather"/> are lengths along it, anticlockwise from element 0.
    /// </summary>
    public Ring? Ring { get; internal init; }

    /// <summary>What to know about how the records were made or read.</summary>
    public IReadOnlyList<string> Warnings => FindingList.Warnings;

    internal IReadOnlyList<Finding> FindingList { get; init; } = [];

    /// <summary>The ways in which the file's depths can be read. The first is the one in use.</summary>
    internal IReadOnlyList<DepthReading> DepthReadings
    {
        get => field ?? [new(SourceDepth, ReceiverDepth)];
        private init;
    }

    /// <summary>What was assumed in reading these records and their reference.</summary>
    internal IEnumerable<string> Guesses
    {
        get
        {
            var own = FindingList.Sentences;
            var ofReference = Reference?.FindingList.Sentences.Except(own) ?? [];
            return own.Concat(ofReference.Select(guess => $"In the reference: {guess}"));
        }
    }

    /// <summary>All traces, shot after shot.</summary>
    internal IEnumerable<RecordedTrace> Traces => Gathers.SelectMany(RecordedTrace.Of)
        .Select(trace => Ring is null ? trace : trace with { Offset = Ring.Chord(trace.Offset) });

    /// <summary>Makes the records of a ring from its elements and their shots.</summary>
    /// <param name="elements">Where the elements lie: evenly on a circle, in any order.</param>
    /// <param name="shots">The shot of each element, in that order, indexed [receiving element, time].</param>
    /// <param name="times">The times of the samples, from 0.</param>
    /// <param name="wavelet">w at those times. If it is not given, it is measured in the water scan.</param>
    public static ShotRecords OfRing(IEnumerable<(double X1, double X2)> elements, IEnumerable<Matrix<double>> shots,
        Axis times, IEnumerable<double>? wavelet = null)
    {
        PlaneVector[] points = [.. elements.Select(element => new PlaneVector(element.X1, element.X2))];
        var ring = RingLayout.Of(points, points);
        var traces = shots.ToArray();
        Check.That(traces.Length == points.Length, $"There are {points.Length} elements, but {traces.Length} shots.");
        double[] positions = Array.ConvertAll(points, point => RingLayout.PositionOf(ring, point));
        var gathers = positions.Zip(traces, (source, shot) => new Gather(source, positions, shot));
        return new(gathers, times, wavelet) { Ring = ring };
    }

    /// <summary>The same records with this reference, or with none.</summary>
    public ShotRecords WithReference(ShotRecords? reference) =>
        Copy(Gathers, Wavelet, reference, DepthReadings, FindingList);

    /// <summary>The same records with this wavelet, such as <c>Wavelets.Ricker(8)</c>.</summary>
    public ShotRecords WithWavelet(Func<double, double> wavelet) => With(Gathers, Times.ToArray().Select(wavelet));

    /// <summary>The same records, and their reference, with sources and receivers at this depth.</summary>
    public ShotRecords WithDepth(double depth)
    {
        Check.That(Ring is null,
            $"These are records of a ring, whose elements have no one depth. Leave out {Argument.Depth}.");
        return WithDepths([new(depth, depth)]).WithReference(Reference?.WithDepth(depth));
    }

    /// <summary>Adds white Gaussian noise, at a level relative to the RMS of all traces: 0.01 is 1 %.</summary>
    public ShotRecords WithNoise(double level, int seed = 0) =>
        Check.NotNegative(level, "The noise level") == 0 ? this : WithNoiseOfDeviation(level * Rms(), seed);

    /// <summary>The numbers of shots, receivers and samples.</summary>
    public override string ToString()
    {
        int receivers = Gathers.Max(gather => gather.Receivers.Count);
        return Invariant($"{Gathers.Count} shots at up to {receivers} receivers, {Times.Count} samples");
    }

    /// <summary>The same records at the depths of the first reading. Its finding replaces the former one's.</summary>
    internal ShotRecords WithDepths(IReadOnlyList<DepthReading> readings)
    {
        var others = FindingList.Where(finding => finding != DepthReadings[0].Finding);
        return Copy(Gathers, Wavelet, Reference, readings, others.Append(readings[0].Finding).OfType<Finding>());
    }

    internal ShotRecords WithNoiseOfDeviation(double deviation, int seed)
    {
        // A generous bound, which keeps the samples within single precision.
        const double LargestDeviation = 1e30;
        Check.That(deviation < LargestDeviation, $"The noise level is too large. It is a fraction: 0.01 is 1 %.");
        var noise = new Normal(0, deviation, new Xoshiro256StarStar(seed, threadSafe: false));
        return WithTraces(Traces.Select(trace =>
            trace with { Samples = Array.ConvertAll(trace.Samples, value => (float)(value + noise.Sample())) }));
    }

    /// <summary>The same experiment with other traces, and with what was found in making them.</summary>
    internal ShotRecords WithTraces(IEnumerable<RecordedTrace> traces, params IEnumerable<Finding> moreFindings)
    {
        var gathers = traces.GroupBy(trace => trace.Source).Select(shot =>
            new Gather(shot.Key, shot.Select(trace => trace.Receiver), shot.Select(trace => trace.Samples).ToArray()));
        return With(gathers, Wavelet, moreFindings);
    }

    /// <summary>The same experiment with other gathers and another wavelet.</summary>
    internal ShotRecords With(
        IEnumerable<Gather> gathers, IEnumerable<double>? wavelet, params IEnumerable<Finding> moreFindings) =>
        Copy(gathers, wavelet, Reference, DepthReadings, FindingList.Concat(moreFindings));

    /// <summary>The point in the plane of a source or a receiver, from its position and its depth.</summary>
    internal PlaneVector PointAt(double position, double depth) => Ring?.PointAt(position) ?? new(position, -depth);

    /// <summary>The root mean square of all samples.</summary>
    internal double Rms()
    {
        var wide = new double[Times.Count];
        return Math.Sqrt(Gathers.SelectMany(gather => gather.Samples).Average(trace =>
        {
            Simd.Widen(trace, wide);
            return Simd.Dot(wide, wide) / wide.Length;
        }));
    }

    private ShotRecords Copy(IEnumerable<Gather> gathers, IEnumerable<double>? wavelet, ShotRecords? reference,
        IReadOnlyList<DepthReading> readings, IEnumerable<Finding> findings) =>
        new(gathers, Times, wavelet, readings[0].Source, readings[0].Receiver)
        {
            Ring = Ring,
            Reference = reference,
            DepthReadings = readings,
            FindingList = [.. findings],
        };
}
