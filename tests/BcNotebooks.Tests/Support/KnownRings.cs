namespace BcNotebooks.Tests;

/// <summary>Media in a ring of radius 1, and the reference data's records of two of them.</summary>
internal static class KnownRings
{
    /// <summary>The reference data are in metres and seconds.</summary>
    public const double Radius = 0.05, Water = 1500;

    public static Medium Blobs { get; } = Medium.FromSpeed((x1, x2) =>
    {
        double inside = Math.Clamp((0.9 - double.Hypot(x1, x2)) / 0.15, 0, 1);
        double change = 0.2 * Blob(x1 + 0.35, x2 - 0.25, 0.2) - 0.15 * Blob(x1 - 0.35, x2 + 0.2, 0.22) + 0.05 * x1;
        return 1 + inside * inside * (3 - 2 * inside) * change;
    }, "blobs").InWater(new());

    public static Medium Camembert { get; } = Medium.FromSpeed(
        (x1, x2) => 1 + 0.25 / (1 + Math.Exp((double.Hypot(x1 - 0.12, x2 + 0.08) - 0.5) / 0.03)),
        "Camembert").InWater(new());

    /// <summary>Six blobs of any sign, of up to 15 % each.</summary>
    public static Medium RandomBlobs(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
        var blobs = Enumerable.Range(0, 6)
            .Select(_ => (
                Size: Between(-0.15, 0.15), X1: Between(-0.6, 0.6), X2: Between(-0.6, 0.6), Width: Between(0.1, 0.25)))
            .ToArray();
        return Medium.FromSpeed((x1, x2) => 1 + Ramp.At((0.92 - double.Hypot(x1, x2)) / 0.2)
            * blobs.Sum(blob => blob.Size * Blob(x1 - blob.X1, x2 - blob.X2, blob.Width))).InWater(new());
    }

    /// <param name="name">"blobs" or "camembert-ricker".</param>
    /// <param name="reference">From the name of a file of the reference data to its path.</param>
    public static (ShotRecords Records, Medium Truth) Load(string name, Func<string, string> reference)
    {
        var (water, truth) = name == "blobs" ? ("water", Blobs) : ("water-ricker", Camembert);
        var records = ShotRecords.Load(reference($"ring/{name}.npz"));
        return (records.WithReference(ShotRecords.Load(reference($"ring/{water}.npz"))), truth.Scaled(Radius, Water));
    }

    private static double Blob(double x1, double x2, double width) =>
        Math.Exp(-(x1 * x1 + x2 * x2) / (2 * width * width));
}
