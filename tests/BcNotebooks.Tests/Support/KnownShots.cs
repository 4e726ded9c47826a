namespace BcNotebooks.Tests;

/// <summary>The media behind the reference shot records, and random ones, for the tests and the benchmarks.</summary>
internal static class KnownShots
{
    public static Medium Seabed { get; } = Medium.FromSpeed((x1, x2) =>
    {
        var (x, z) = (x1 / 2000, -x2 / 2000);
        double lens = Math.Exp(-Math.Pow(x - 0.2, 2) / 0.18 - Math.Pow(z - 0.55, 2) / 0.045);
        return 1500 * (1 + SmoothStep((z - 0.15) / 0.1) * (0.05 + 0.4 * z + 0.03 * x - 0.18 * lens));
    });

    public static ErrorStatistics OnSeabed(SpeedMap speed) =>
        new SpeedMap(speed.Speed, new(-2000, 2000), 16 / 15.0).CompareWith(Seabed).Core;

    public static Medium UnderWater(Medium model) =>
        Medium.FromSpeed((x1, x2) => x2 > -300 ? 1500 : model.SpeedAt(x1, x2 + 300));

    public static ErrorStatistics InMarmousiWindow(SpeedMap speed, Medium truth) => ErrorStatistics.At(
        from i in Enumerable.Range(170, 601) from j in Enumerable.Range(40, 131) select (10.0 * i, -10.0 * j),
        speed, truth);

    public static IEnumerable<int> SmoothSeeds => Enumerable.Range(401, 5);

    /// <summary>A random medium under a uniform layer, shot with the derivative of a Gaussian.</summary>
    public static (Medium Truth, ShotRecords Records) Smooth(int seed, Top top)
    {
        var lenses = KnownMedia.RandomMedium(seed);
        var truth = Medium.FromSpeed((x1, x2) => 1 + SmoothStep((-x2 - 0.05) / 0.4) * (lenses.SpeedAt(x1, x2) - 1));
        var spread = Spread.Over(Aperture.Unit, 1, 1, frequency: 8) with
        {
            Wavelet = Wavelets.GaussianDerivative(8),
            Depth = top == Top.Rigid ? 0 : 0.025,
        };
        return (truth, ShotRecords.Simulate(truth, spread, top));
    }

    /// <summary>The traces that pass a test on their source and receiver.</summary>
    public static ShotRecords Only(ShotRecords records, Func<double, double, bool> keep) =>
        records.WithTraces(records.Traces.Where(trace => keep(trace.Source, trace.Receiver)));

    public static ShotRecords AsStreamer(ShotRecords records) =>
        Only(records, (source, x) => x - source is >= 100 and <= 3000);

    private static double SmoothStep(double position)
    {
        double s = Math.Clamp(position, 0, 1);
        return s * s * (3 - 2 * s);
    }
}
