using MathNet.Numerics.Distributions;

namespace BcNotebooks;

/// <summary>
/// Shots that are fired together, each with a weight, and the traces that they would have given. The wave equation is
/// linear, so one solve then serves for them all.
/// </summary>
/// <param name="Sources">The position and the weight of each source.</param>
/// <param name="Receivers">The positions of the receivers that heard all those sources.</param>
/// <param name="Traces">For each receiver, the weighted sum of its traces.</param>
internal sealed record Mixture((double Position, double Weight)[] Sources, double[] Receivers, double[][] Traces)
{
    /// <summary>For the same work, more steps on few mixtures gain more than few steps on many.</summary>
    private const int Mixtures = 6;

    /// <summary>A single shot says less than a mixture, but its wave also fills less of the box.</summary>
    private const int SingleShots = 12;

    public static int CountFor(ShotRecords records) =>
        Math.Min(records.Gathers.Count, SharedReceivers(records) is null ? SingleShots : Mixtures);

    /// <summary>
    /// Random mixtures of all shots, if those share most of their receivers. Otherwise a mixture would need traces that
    /// were never recorded, and a few single shots stand in.
    /// </summary>
    /// <param name="records">The records.</param>
    /// <param name="smoothing">The length over which the weights of a mixture change little.</param>
    /// <param name="seed">Selects the mixtures or the shots.</param>
    public static Mixture[] Draw(ShotRecords records, double smoothing, int seed)
    {
        var (random, count) = (new Random(seed + 1), CountFor(records));
        if (SharedReceivers(records) is not { } receivers) return [.. EvenlySpread(records.Gathers, count, seed).Select(Of)];

        // Weights that change within a wavelength send no wave into the depth. Orthonormal ones keep white noise white.
        double[] sources = [.. records.Gathers.Select(gather => gather.Source)];
        var rough = Matrix<double>.Build.Random(sources.Length, count, new Normal(0, 1, random));
        var weights = (Gaussian.Averaging(sources, smoothing) * rough).QR().Q.ToColumnArrays();
        double[][][] traces = Work.Map(receivers.Length, at => Mixed(weights, receivers[at]));
        double[] positions = Array.ConvertAll(receivers, heard => heard[0].Receiver);
        return [.. weights.Select((weight, m) =>
            new Mixture([.. sources.Zip(weight)], positions, Array.ConvertAll(traces, mixed => mixed[m])))];
    }

    /// <summary>One shot by itself.</summary>
    public static Mixture Of(Gather gather) =>
        new([(gather.Source, 1)], [.. gather.Receivers], [.. RecordedTrace.Of(gather).Select(trace => trace.Values())]);

    private static double[][] Mixed(double[][] weights, RecordedTrace[] traces)
    {
        double[][] sums = Array.ConvertAll(weights, _ => new double[traces[0].Samples.Length]);
        var values = new double[traces[0].Samples.Length];
        for (int shot = 0; shot < traces.Length; shot++)
        {
            Simd.Widen(traces[shot].Samples, values);
            for (int m = 0; m < weights.Length; m++) Simd.AddScaled(sums[m], weights[m][shot], values);
        }
        return sums;
    }

    /// <summary>The traces of each receiver that heard every shot. Null unless those are two thirds of all traces.</summary>
    private static RecordedTrace[][]? SharedReceivers(ShotRecords records)
    {
        double spacing = RecordedTrace.ReceiverSpacing(records);
        RecordedTrace[][] all = [.. records.Traces.GroupBy(trace => RecordedTrace.Label(trace.Receiver, spacing))
            .OrderBy(heard => heard.Key).Select(heard => heard.ToArray())];
        var shared = Array.FindAll(all, heard => heard.Length == records.Gathers.Count);
        return 3 * shared.Sum(heard => heard.Length) >= 2 * all.Sum(heard => heard.Length) ? shared : null;
    }

    /// <summary>The offset moves on by the golden ratio from seed to seed, so that all shots soon have their turn.</summary>
    private static IEnumerable<Gather> EvenlySpread(IReadOnlyList<Gather> gathers, int count, int seed)
    {
        double offset = (seed + 1) * MathNet.Numerics.Constants.GoldenRatio % 1;
        return Enumerable.Range(0, count).Select(at => gathers[(int)((at + offset) * gathers.Count / count)]);
    }
}
