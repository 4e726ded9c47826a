using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class ShotCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact, Slow]
    public void Simulated_records_are_inverted_as_the_command_advises_and_as_run_does()
    {
        string[] design =
            ["test1", "--top", "rigid", "--sources", "21", "--time", "0.8", "--wavelet", "gaussian-derivative"];
        var made = Bcm.Json(["simulate", .. design, "--out", _folder["shots.npz"]]);
        Assert.Equal((21, 22), ((int)made["records"]["sources"], (int)made["grid"]["shots"]));
        var inverted = Bcm.Json("invert", _folder["shots.npz"], "--top", "rigid",
            "--reference", (string)made["reference"], "--truth", "test1", "--time", "0.8", "--out", _folder["a"]);
        Assert.InRange((double)inverted["score"]["core_median"], 0, 1.6);
        var run = Bcm.Json(["run", .. design, "--out", _folder["b"]]);
        Assert.Equal((double)inverted["score"]["core_median"], (double)run["score"]["core_median"], 1e-3);
        string report = File.ReadAllText(Path.Combine(_folder["a"], "report.html"));
        Assert.All(["Shot records", "Second opinion", "Recorded echoes"], words => Assert.Contains(words, report));
        Assert.True((bool)inverted["second_opinion"]["agrees"]);
    }

    [Fact]
    public void One_option_leaves_the_check_out_and_the_result_says_so()
    {
        var summary = Bcm.Json(Invert("--skip-check"));
        Assert.Null(summary["second_opinion"]);
        Assert.Contains("not been checked against the recorded traces, as asked", summary["warnings"].ToJsonString());
    }

    [Fact, Slow]
    public void Too_few_sources_for_a_direct_result_are_refined_by_the_command_and_in_a_study()
    {
        string[] line = Invert("--truth", "test1");
        KnownShots.Only(SmallShots, (source, _) => Math.Round(7 * source) % 3 == 0).Save(_folder["shots.npz"]);
        Bcm.Run(line).AssertRefused("5 sources", "--refine");
        double error = (double)Bcm.Json([.. line, "--refine"])["score"]["core_median"];
        Assert.InRange(error, 0, 1.5);
        Assert.Equal(error, SpeedMap.Load(_folder["result"]).CompareWith(Media.Test1).Core.Median, 1e-3);

        var records = ShotRecords.Load(_folder["shots.npz"]).WithReference(ShotRecords.Load(_folder["water.npz"]));
        var study = Study.Of(records, Top.Rigid, Media.Test1).Vary("refine", false, true).Run();
        Assert.Contains("5 sources", study[0].Error);
        Assert.Equal(error, study[1]["core_median"], 1e-6);
    }

    [Fact]
    public void Each_choice_is_in_the_summary_and_can_be_overridden()
    {
        string[] names = ["line-speed", "gain", "time", "pulse-width", "shifts", "shapes", "depth"];
        double[] values = [0.78, 1.01, 0.6, 0.04, 10, 7, 0.001];
        var found = Bcm.Json(Invert())["settings"];
        Assert.Equal(Media.Test1.SpeedAt(0, 0), (double)found["line-speed"], 1e-3);
        Assert.All(names, name => Assert.NotNull(found[name]));
        var given = Bcm.Json(Invert(["--aperture", "-0.6", "0.9", .. names.Zip(values)
            .SelectMany(pair =>
                new[] { $"--{pair.First}", FormattableString.Invariant($"{pair.Second}") })]))["settings"];
        Assert.Equal(values, names.Select(name => (double)given[name]));
        Assert.Equal(("[-0.6,0.9]", "rigid"), (given["aperture"].ToJsonString(), (string)given["top"]));
    }

    [Fact]
    public void The_pair_of_SEG_Y_files_needs_only_the_top_and_the_wavelet()
    {
        Bcm.Json("invert", Reference("shots/seabed-free.sgy"), "--top", "free",
            "--reference", Reference("shots/water-free.sgy"), "--ricker", "8", "--out", _folder.Path);
        AssertWithin(KnownShots.OnSeabed(SpeedMap.Load(_folder.Path)), 1.6, 8.5);
    }

    [Fact]
    public void A_missing_or_misplaced_option_is_named()
    {
        string[] line = Invert();
        Bcm.Run(line[..2]).AssertRefused("--top", "marine", "Neumann-to-Dirichlet", "sponge");
        Bcm.Run([.. line[..2], "--top", "soft"]).AssertRefused("free, rigid or open");
        Bcm.Run([.. line, "--ricker", "8e6"]).AssertRefused("--ricker", "MHz");
        Bcm.Run([.. line, "--noise-type", "band"]).AssertRefused("--noise-type", "not for shot records");
        Small.Save(_folder["survey.npz"]);
        Bcm.Run("invert", _folder["survey.npz"], "--top", "free").AssertRefused("survey, not shot records");
        Bcm.Run("invert", _folder["survey.npz"], "--gain", "2").AssertRefused("--gain", "for shot records");
        Bcm.Run("simulate", "test1", "--sources", "9").AssertRefused("--sources", "--top");
    }

    [Fact, Slow]
    public void A_study_varies_the_conversion_of_files_and_opens_again()
    {
        Invert();
        File.WriteAllText(_folder["study.json"], """
            {"shots": "shots.npz", "reference": "water.npz", "top": "rigid", "truth": "test1",
             "vary": {"shapes": [7, 10], "noise": [0, 1e-4]}}
            """);
        Assert.Equal(4, (int)Bcm.Json("sweep", _folder["study.json"], "--out", _folder["study"])["computed"]);
        var study = StudyResult.Load(_folder["study"]);
        Assert.Equal(4, study["core_median"].Distinct().Count(double.IsFinite));
        Assert.Equal(study[3]["core_median"], study[3].OpenScore().Core.Median, 1e-9);
        SmallShots.Reference.WithNoise(1e-6).Save(_folder["water.npz"]);
        AssertRefused(() => StudyResult.Load(_folder["study"])[0].Open(), "has changed");
    }

    [Fact, Slow]
    public void A_study_varies_how_records_are_made_or_takes_them_from_memory()
    {
        var made = Study.Of(Media.Test1).With("top", Top.Rigid).With("time", 0.7).Vary("sources", 5, 15).Run();
        Assert.Contains("5 sources", made[0].Error);
        Assert.Equal(10, made[1].Open().Survey.Shapes.RowCount);
        var given = Study.Of(SmallShots, Top.Rigid, Media.Test1).Vary("pulse-width", 0.04, 0.05).Run();
        Assert.Equal([true, true], given.Runs.Select(run => run["core_median"] < 3));
    }

    private string[] Invert(params string[] more)
    {
        SmallShots.Save(_folder["shots.npz"]);
        SmallShots.Reference.Save(_folder["water.npz"]);
        return ["invert", _folder["shots.npz"], "--top", "rigid", "--reference", _folder["water.npz"],
            "--out", _folder["result"], .. more];
    }
}
