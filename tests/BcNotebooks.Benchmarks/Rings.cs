using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>The errors and the times on the records of a ring, with default settings.</summary>
internal static class Rings
{
    public static void WriteAccuracy() => Write("accuracy.md", "ring", Errors());

    /// <summary>Whole commands, each the median of three.</summary>
    public static IEnumerable<string> Times()
    {
        yield return Header(
            "Records", "Their size in MB", "Checked direct result", "Memory in GB", "Refined", "Memory in GB");
        yield return Timed("`blobs.npz`, 64 elements", Reference("ring/blobs.npz"), Reference("ring/water.npz"));
        yield return Timed(
            "`camembert-ricker.npz`, 64 elements",
            Reference("ring/camembert-ricker.npz"), Reference("ring/water-ricker.npz"));
        var scratch = Directory.CreateTempSubdirectory("bcnotebooks-");
        foreach (int elements in new[] { 64, 256, 512 })
        {
            string path = Path.Combine(scratch.FullName, "ring.npz");
            string water = Path.Combine(scratch.FullName, "ring-reference.npz");
            Command.Measure(["simulate", "phantom", "--ring", $"{elements}", "--out", path]);
            yield return Timed($"`phantom`, {elements} elements", path, water);
        }
        scratch.Delete(recursive: true);
    }

    private static string Timed(string name, string path, string water)
    {
        var records = ShotRecords.Load(path);
        double megabytes = 2.0 * sizeof(float) * records.Traces.Count() * records.Times.Count / 1e6;
        var direct = Command.MedianOfThree(["invert", path, "--reference", water]);
        var refined = Command.MedianOfThree(["invert", path, "--reference", water, "--refine"]);
        return Row([name, $"{megabytes:F0}", .. Cells(direct), .. Cells(refined)]);

        static string[] Cells(Command command) => [$"{command.Seconds:F1} s", $"{command.Gigabytes:F1}"];
    }

    private static IEnumerable<string> Errors()
    {
        yield return Header(
            "Records", "Direct: annulus", "Centre", "Within the estimate",
            "Refined: annulus", "Centre", "Within the estimate");
        foreach (string name in new[] { "blobs", "camembert-ricker" })
        {
            var (records, truth) = KnownRings.Load(name, Reference);
            yield return Scored($"`{name}.npz`", records, truth);
            yield return Scored("The same with 1 % noise", records.WithNoise(0.01), truth);
        }
        (Medium, int)[] simulated = [(Media.Blobs, 32), (Media.Blobs, 64), (Media.Blobs, 256), (Media.Phantom, 64)];
        foreach (var (medium, elements) in simulated)
        {
            var records = ShotRecords.Simulate(medium, new Ring(1, elements));
            yield return Scored($"`{medium.Name}`, {elements} elements", records, medium);
        }
        foreach (int seed in new[] { 501, 502, 503 })
        {
            var medium = KnownRings.RandomBlobs(seed);
            yield return Scored($"Seed {seed}", ShotRecords.Simulate(medium, new Ring()), medium);
        }
    }

    private static string Scored(string name, ShotRecords records, Medium truth)
    {
        var direct = Reconstruction.From(records.Convert().Survey);
        string[] first = Cells(direct.Speed);
        if (!direct.SecondOpinion.Agrees) first[0] += ", warned";
        return Row([name, .. first, .. Cells(direct.Refine().Speed)]);

        string[] Cells(SpeedMap speed)
        {
            var score = speed.CompareWith(truth);
            return [Accuracy.Text(score.Core), $"{score.Center.Median:F2}", Accuracy.Trust(speed, truth)[0]];
        }
    }
}
