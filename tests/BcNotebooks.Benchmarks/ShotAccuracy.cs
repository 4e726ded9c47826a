using static BcNotebooks.Benchmarks.Manual;
using static BcNotebooks.Tests.KnownShots;

namespace BcNotebooks.Benchmarks;

/// <summary>The errors on shot records, with default settings.</summary>
internal static class ShotAccuracy
{
    public static void Write()
    {
        Manual.Write("accuracy.md", "shots", Devito());
        Manual.Write("accuracy.md", "noisy shots", Noisy());
    }

    private static IEnumerable<string> Devito()
    {
        yield return Header("Records", "Direct", "Within the estimate", "Refined", "Within the estimate");
        var free = Load("seabed-free.npz", "water-free.npz");
        (string Name, ShotRecords Records, Top Top)[] seabed =
        [
            ("free top", free, Top.Free),
            ("free top, from SEG-Y", Load("seabed-free.sgy", "water-free.sgy").WithWavelet(Wavelets.Ricker(8)), Top.Free),
            ("rigid top", Load("seabed-rigid.npz", "water-rigid.npz"), Top.Rigid),
            ("open top", Load("seabed-open.npz", "water-open.npz"), Top.Open),
            ("free top, no reference", free.WithReference(null), Top.Free),
            ("rigid top, no reference", Load("seabed-rigid.npz", null), Top.Rigid),
            ("free top, 11 sources", Only(free, (source, _) => source % 400 == 0), Top.Free),
            ("free top, offsets from 100 to 3000 m", Only(free, (source, x) => x - source is >= 100 and <= 3000), Top.Free),
            ("free top, 0.01 % noise", free.WithNoise(1e-4), Top.Free),
            ("free top, 0.1 % noise", free.WithNoise(1e-3), Top.Free),
            ("free top, 1 % noise", free.WithNoise(1e-2), Top.Free),
        ];
        foreach (var (name, records, top) in seabed) yield return Both($"Seabed, {name}", records, top, Seabed, OnSeabed);
        var marmousi = UnderWater(GriddedModel.Load(Reference("models/marmousi_dz10.mat"), 10, 10));
        yield return Both("Marmousi, free top", Load("marmousi-free.npz", "marmousi-water.npz"), Top.Free, marmousi,
            speed => InMarmousiWindow(speed, marmousi));
    }

    private static IEnumerable<string> Noisy()
    {
        yield return Header(["Top", .. SmoothSeeds.Select(seed => $"Seed {seed}")]);
        foreach (var top in Enum.GetValues<Top>())
            yield return Row([top.ToString().ToLowerInvariant(), .. SmoothSeeds.Select(seed => Smooth(seed, top) is var (truth, records)
                ? Accuracy.Text(Reconstruction.From(records.WithNoise(0.01, seed).Convert(top).Survey).CompareWith(truth).Core) : "")]);
    }

    private static string Both(string name, ShotRecords records, Top top, Medium truth, Func<SpeedMap, ErrorStatistics> score)
    {
        var direct = Reconstruction.From(records.Convert(top).Survey);
        return Row([name, .. new[] { direct.Speed, direct.Refine().Speed }
            .SelectMany(speed => new[] { Accuracy.Text(score(speed)), Accuracy.Trust(speed, truth)[0] })]);
    }

    public static ShotRecords Load(string name, string? reference) =>
        ShotRecords.Load(Reference($"shots/{name}")).WithReference(reference is null ? null : Load(reference, null));
}
