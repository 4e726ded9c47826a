using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>What one receiver recorded of one shot.</summary>
/// <param name="Source">The position of the source.</param>
/// <param name="Receiver">The position of the receiver.</param>
/// <param name="Samples">The wave u at the times of the records.</param>
internal sealed record RecordedTrace(double Source, double Receiver, float[] Samples)
{
    /// <summary>About the relative error that single precision leaves in a sample.</summary>
    public const double Rounding = 1e-7;

    /// <summary>Positions that differ by less than the spacing over this number count as the same.</summary>
    public const int LabelsPerSpacing = 1000;

    /// <summary>
    /// On an even spread many positions lie just on the edge of a bin, and rounding would send them either way. So
    /// all bins are moved by this part of their width.
    /// </summary>
    public const double BinShift = 0.01;

    /// <summary>The distance from the source to the receiver, with its sign. On a ring it is the chord.</summary>
    public double Offset { get; init; } = Receiver - Source;

    public double Distance => Math.Abs(Offset);

    public double Midpoint => (Source + Receiver) / 2;

    public bool IsSilent => !Samples.AsSpan().ContainsAnyExcept(0);

    public static IEnumerable<RecordedTrace> Of(Gather gather) =>
        gather.Receivers.Select((x, i) => new RecordedTrace(gather.Source, x, gather.Samples[i]));

    public static double ReceiverSpacing(ShotRecords records) =>
        records.Gathers.SelectMany(gather => Steps(gather.Receivers)).Median();

    public static double SourceSpacing(ShotRecords records) =>
        Steps(records.Gathers.Select(gather => gather.Source)).Median();

    /// <summary>A number that is the same for positions which differ only by rounding.</summary>
    public static long Label(double position, double spacing) =>
        (long)Math.Round(LabelsPerSpacing * position / spacing + BinShift);

    /// <summary>The samples in double precision, with a gain divided out.</summary>
    public double[] Values(double gain = 1) => Simd.Scaled(1 / gain, Simd.Widened(Samples));

    private static IEnumerable<double> Steps(IEnumerable<double> positions) =>
        positions.Zip(positions.Skip(1), (one, next) => next - one);
}
