using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>What one receiver recorded of one shot.</summary>
/// <param name="Source">The position of the source.</param>
/// <param name="Receiver">That of the receiver.</param>
/// <param name="Samples">The wave.</param>
internal sealed record RecordedTrace(double Source, double Receiver, float[] Samples)
{
    /// <summary>From the source to the receiver, with its sign.</summary>
    public double Offset { get; init; } = Receiver - Source;

    public double Distance => Math.Abs(Offset);

    public double Midpoint => (Source + Receiver) / 2;

    public bool IsSilent => !Samples.AsSpan().ContainsAnyExcept(0);

    public static IEnumerable<RecordedTrace> Of(Gather gather) =>
        gather.Receivers.Select((x, i) => new RecordedTrace(gather.Source, x, gather.Samples[i]));

    public static double ReceiverSpacing(ShotRecords records) =>
        records.Gathers.SelectMany(gather => Steps(gather.Receivers)).Median();

    public static double SourceSpacing(ShotRecords records) => Steps(records.Gathers.Select(gather => gather.Source)).Median();

    /// <summary>A number that is the same for positions which differ only by rounding.</summary>
    public static long Label(double position, double spacing) => (long)Math.Round(1000 * position / spacing + 0.01);

    public double[] Values(double gain = 1)
    {
        double[] wide = new double[Samples.Length], values = new double[Samples.Length];
        Simd.Widen(Samples, wide);
        Simd.AddScaled(values, 1 / gain, wide);
        return values;
    }

    private static IEnumerable<double> Steps(IEnumerable<double> positions) => positions.Zip(positions.Skip(1), (a, b) => b - a);
}
