using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

/// <summary>Quick records of the preset blobs, and ways to change them.</summary>
internal static class SmallRing
{
    public const int Elements = 32;

    private static readonly Lazy<ShotRecords> Simulated =
        new(() => ShotRecords.Simulate(Media.Blobs, new Ring(1, Elements), Wavelets.GaussianDerivative(4, 0.375)));

    private static readonly Lazy<Reconstruction> Inverted = new(() => Reconstruction.From(Records.Convert().Survey));

    public static ShotRecords Records => Simulated.Value;

    public static Reconstruction Direct => Inverted.Value;

    public static (double X1, double X2)[] Places => [.. Enumerable.Range(0, Elements).Select(Records.Ring.Element)];

    /// <summary>One scan with a factor on each trace, by its source and receiver.</summary>
    public static ShotRecords Times(ShotRecords scan, Func<int, int, double> factor) => ShotRecords.OfRing(Places,
        scan.Gathers.Select((gather, source) =>
            gather.Traces.MapIndexed((receiver, _, u) => u * factor(source, receiver))),
        scan.Times, scan.Wavelet);

    /// <summary>Both scans with their shots changed alike.</summary>
    public static ShotRecords Changed(Func<Matrix<double>, Matrix<double>> change)
    {
        return Of(Records).WithReference(Of(Records.Reference));

        ShotRecords Of(ShotRecords scan)
        {
            var shots = scan.Gathers.Select(gather => change(gather.Traces)).ToArray();
            return ShotRecords.OfRing(Places, shots, scan.Times with { Count = shots[0].ColumnCount });
        }
    }

    /// <summary>The median relative difference from the direct result of the unchanged records, in percent.</summary>
    public static double DistanceOf(ConvertedShots converted) => ErrorStatistics.At(Records.Ring.NodesBetween(0.3, 0.9),
        Reconstruction.From(converted.Survey).Speed, Medium.From(Direct.Speed.Bath, Direct.Speed.At)).Median;
}
