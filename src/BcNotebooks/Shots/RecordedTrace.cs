using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>What one receiver recorded of one shot.</summary>
/// <param name="Offset">From the source to the receiver, with its sign.</param>
/// <param name="Midpoint">Half-way between them.</param>
/// <param name="Samples">The wave.</param>
internal sealed record RecordedTrace(double Offset, double Midpoint, float[] Samples)
{
    public double Distance => Math.Abs(Offset);

    /// <summary>A gather's traces that hold anything.</summary>
    public static IEnumerable<RecordedTrace> Of(Gather gather) => gather.Receivers
        .Select((x, i) => new RecordedTrace(x - gather.Source, (x + gather.Source) / 2, gather.Samples[i]))
        .Where(trace => trace.Samples.AsSpan().ContainsAnyExcept(0));

    public static double ReceiverSpacing(ShotRecords records) =>
        records.Gathers.SelectMany(gather => Steps(gather.Receivers)).Median();

    public static double SourceSpacing(ShotRecords records) => Steps(records.Gathers.Select(gather => gather.Source)).Median();

    public double[] Values(double gain = 1)
    {
        double[] wide = new double[Samples.Length], values = new double[Samples.Length];
        Simd.Widen(Samples, wide);
        Simd.AddScaled(values, 1 / gain, wide);
        return values;
    }

    private static IEnumerable<double> Steps(IEnumerable<double> positions) => positions.Zip(positions.Skip(1), (a, b) => b - a);
}
