using static BcNotebooks.Benchmarks.Manual;
using static BcNotebooks.Tests.KnownShots;

namespace BcNotebooks.Benchmarks;

/// <summary>The errors on shot records, with default settings.</summary>
internal static class ShotAccuracy
{
    private static string Columns => Header(
        "Records", "Direct", "Within the estimate", "Distance from the second opinion",
        "Refined", "Within the estimate");

    public static void Write()
    {
        Manual.Write("accuracy.md", "shots", Devito());
        Manual.Write("accuracy.md", "imperfect shots", Imperfect());
        Manual.Write("accuracy.md", "noisy shots", Noisy());
    }

    private static IEnumerable<string> Devito()
    {
        yield return Columns;
        var free = Load("seabed-free.npz", "water-free.npz");
        (string Name, ShotRecords Records, Top Top)[] seabed =
        [
            ("free top", free, Top.Free),
            ("rigid top", Load("seabed-rigid.npz", "water-rigid.npz"), Top.Rigid),
            ("open top", Load("seabed-open.npz", "water-open.npz"), Top.Open),
            ("free top, no reference", free.WithReference(null), Top.Free),
            ("rigid top, no reference", Load("seabed-rigid.npz", null), Top.Rigid),
            ("free top, 11 sources", Only(free, (source, _) => source % 400 == 0), Top.Free),
            ("free top, 5 sources", Only(free, (source, _) => source % 1000 == 0), Top.Free),
            ("free top, offsets from 100 to 3000 m", AsStreamer(free), Top.Free),
            ("the same with 1 % noise", AsStreamer(free.WithNoise(0.01)), Top.Free),
            ("free top, 0.01 % noise", free.WithNoise(1e-4), Top.Free),
            ("free top, 1 % noise", free.WithNoise(0.01), Top.Free),
            ("free top, 5 % noise", free.WithNoise(0.05), Top.Free),
        ];
        foreach (var (name, records, top) in seabed)
            yield return Both($"Seabed, {name}", records, top, Seabed, OnSeabed);
        var marmousi = UnderWater(GriddedModel.Load(Reference("models/marmousi_dz10.mat"), 10, 10));
        var rough = Load("marmousi-free.npz", "marmousi-water.npz");
        yield return Both("Marmousi, free top", rough, Top.Free, marmousi, InWindow);
        yield return Both("Marmousi, 1 % noise", rough.WithNoise(0.01), Top.Free, marmousi, InWindow);

        ErrorStatistics InWindow(SpeedMap speed) => InMarmousiWindow(speed, marmousi);
    }

    private static IEnumerable<string> Imperfect()
    {
        yield return Columns;
        foreach (var (name, fault) in ImperfectShots.All)
        {
            var (records, top) = ImperfectShots.Named(name, file => Load($"{file}.npz", null));
            yield return Both(fault, records, top, Seabed, OnSeabed);
        }
    }

    private static IEnumerable<string> Noisy()
    {
        yield return Header(["Top", .. SmoothSeeds.Select(seed => $"Seed {seed}")]);
        foreach (var top in Enum.GetValues<Top>())
            yield return Row([top.ToString().ToLowerInvariant(), .. SmoothSeeds.Select(seed => Errors(seed, top))]);

        static string Errors(int seed, Top top)
        {
            var (truth, records) = Smooth(seed, top);
            var survey = records.WithNoise(0.01, seed).Convert(top).Survey;
            return Accuracy.Text(Reconstruction.From(survey).CompareWith(truth).Core);
        }
    }

    /// <summary>The row of a direct result and its refinement.</summary>
    private static string Both(
        string name, ShotRecords records, Top top, Medium truth, Func<SpeedMap, ErrorStatistics> score)
    {
        if (!ShotChecks.AllowsDirectResult(records))
            return Row([name, "none", "", "", .. Cells(records.Refine(top).Speed)]);
        var direct = Reconstruction.From(records.Convert(top).Survey);
        var opinion = direct.SecondOpinion!;
        string distance = $"{100 * opinion.Distance:F1}{(opinion.Agrees ? "" : ", warned")}";
        return Row([name, .. Cells(direct.Speed), distance,
            .. opinion.WrongTop is null ? Cells(direct.Refine().Speed) : ["refused", ""]]);

        string[] Cells(SpeedMap speed) => [Accuracy.Text(score(speed)), Accuracy.Trust(speed, truth)[0]];
    }

    public static ShotRecords Load(string name, string? reference) =>
        ShotRecords.Load(Reference($"shots/{name}")).WithReference(reference is null ? null : Load(reference, null));
}
