using MathNet.Numerics.Distributions;

namespace BcNotebooks;

/// <summary>
/// Source encoding: shots that are fired together, each with a weight, and the traces that they would have given. The
/// wave equation is linear, so one solve then serves for them all.
/// </summary>
/// <param name="Sources">The position and the weight of each source.</param>
/// <param name="Receivers">The positions of the receivers that recorded all those sources.</param>
/// <param name="Traces">For each receiver, the weighted sum of its traces.</param>
internal sealed record Supershot((double Position, double Weight)[] Sources, double[] Receivers, double[][] Traces)
{
    /// <summary>For the same work, more steps on few supershots gain more than few steps on many.</summary>
    private const int EncodedShots = 6;

    /// <summary>A single shot says less than an encoded one, but its wave also fills less of the box.</summary>
    private const int SingleShots = 12;

    /// <summary>Encoding drops the receivers that missed a shot. This part of the traces must be left.</summary>
    private const double LeastShared = 2.0 / 3;

    public static int CountFor(ShotRecords records) =>
        Math.Min(records.Gathers.Count, SharedReceivers(records) is null ? SingleShots : EncodedShots);

    /// <summary>
    /// Random encodings of all shots, if those share most of their receivers. Otherwise an encoding would need traces
    /// that were never recorded, and a few single shots stand in.
    /// </summary>
    /// <param name="records">The records.</param>
    /// <param name="smoothing">The length along the line over which the weights change little.</param>
    /// <param name="seed">Selects the weights or the shots.</param>
    public static Supershot[] Draw(ShotRecords records, double smoothing, int seed)
    {
        int count = CountFor(records);
        if (SharedReceivers(records) is not { } receivers)
            return [.. EvenlySpread(records.Gathers, count, seed).Select(Of)];

        // The weights are smooth, since ones that change within a wavelength send no wave into the depth. They are
        // orthonormal, which keeps white noise white.
        double[] sources = [.. records.Gathers.Select(gather => gather.Source)];
        var random = Matrix<double>.Build.Random(sources.Length, count, new Normal(0, 1, new Random(seed + 1)));
        var encodings = (Gaussian.Averaging(sources, smoothing) * random).QR().Q.ToColumnArrays();
        double[][][] byReceiver = Work.Map(receivers.Length, at => Encoded(encodings, receivers[at]));
        double[] positions = Array.ConvertAll(receivers, traces => traces[0].Receiver);
        return [.. encodings.Select((weights, m) =>
            new Supershot([.. sources.Zip(weights)], positions, Array.ConvertAll(byReceiver, sums => sums[m])))];
    }

    /// <summary>One shot by itself.</summary>
    public static Supershot Of(Gather gather) => new(
        [(gather.Source, 1)], [.. gather.Receivers], [.. RecordedTrace.Of(gather).Select(trace => trace.Values())]);

    /// <summary>For each encoding, the weighted sum of the traces of one receiver.</summary>
    private static double[][] Encoded(double[][] encodings, RecordedTrace[] traces)
    {
        var values = new double[traces[0].Samples.Length];
        double[][] sums = Array.ConvertAll(encodings, _ => new double[values.Length]);
        for (int shot = 0; shot < traces.Length; shot++)
        {
            Simd.Widen(traces[shot].Samples, values);
            for (int m = 0; m < encodings.Length; m++) Simd.AddScaled(sums[m], encodings[m][shot], values);
        }
        return sums;
    }

    /// <summary>The traces of each receiver that recorded every shot. Null if those are too few.</summary>
    private static RecordedTrace[][]? SharedReceivers(ShotRecords records)
    {
        double spacing = RecordedTrace.ReceiverSpacing(records);
        RecordedTrace[][] all = [.. records.Traces.GroupBy(trace => RecordedTrace.Label(trace.Receiver, spacing))
            .OrderBy(traces => traces.Key).Select(traces => traces.ToArray())];
        var shared = Array.FindAll(all, traces => traces.Length == records.Gathers.Count);
        return shared.Length * records.Gathers.Count >= LeastShared * all.Sum(traces => traces.Length) ? shared : null;
    }

    /// <summary>Evenly spaced shots. Their offset moves on by the golden ratio, so all soon have their turn.</summary>
    private static IEnumerable<Gather> EvenlySpread(IReadOnlyList<Gather> gathers, int count, int seed)
    {
        double offset = (seed + 1) * MathNet.Numerics.Constants.GoldenRatio % 1;
        return Enumerable.Range(0, count).Select(at => gathers[(int)((at + offset) * gathers.Count / count)]);
    }
}
