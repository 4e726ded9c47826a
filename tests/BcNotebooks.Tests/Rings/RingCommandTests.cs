using BcNotebooks.Studies;
using BcNotebooks.Views;
using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.SmallRing;

namespace BcNotebooks.Tests;

/// <summary>Rings in commands, studies, files and figures.</summary>
public sealed class RingCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Simulated_records_are_inverted_as_the_command_advises_and_their_result_opens()
    {
        var made = Bcm.Run("simulate", "blobs", "--ring", "32", "--ricker", "4", "--out", _folder["ring.npz"]);
        Assert.Contains($"bcm invert \"{_folder["ring.npz"]}\" --reference \"{_folder["ring-reference.npz"]}\"",
            made.Output);

        var summary = Bcm.Json("invert", _folder["ring.npz"], "--reference", _folder["ring-reference.npz"],
            "--truth", "blobs", "--out", _folder["a"]);

        Assert.Equal((1, 32), ((int)summary["format_version"], (int)summary["ring"]["elements"]));
        Assert.InRange((double)summary["score"]["core_median"], 0, 0.6);
        var score = SpeedMap.Load(_folder["a"]).CompareWith(Media.Blobs);
        Assert.Equal((double)summary["score"]["center_median"], score.Center.Median, 1e-4);
        string report = File.ReadAllText(Path.Combine(_folder["a"], "report.html"));
        Assert.All(["Annulus", "Second opinion", "angle [degrees]", "a ring of 32 elements"],
            words => Assert.Contains(words, report));
    }

    [Fact]
    public void A_model_file_gets_a_ring_around_its_middle()
    {
        static string Row(int j) => string.Join(',', Enumerable.Range(0, 51)
            .Select(i => 1500 + (int)(80 * Math.Exp(-(Math.Pow(i - 31, 2) + Math.Pow(j - 14, 2)) / 24))));
        File.WriteAllLines(_folder["model.csv"], Enumerable.Range(0, 41).Select(Row));

        var summary = Bcm.Json("run", _folder["model.csv"], "--dx", "0.002", "--ring", "32", "--ricker", "160000",
            "--skip-check", "--out", _folder["a"]);

        Assert.Equal(0.05, (double)summary["ring"]["center_x1"], 1e-9);
        Assert.Equal(-0.04, (double)summary["ring"]["center_x2"], 1e-9);
        Assert.InRange(SpeedMap.Load(_folder["a"]).At(0.062, -0.028), 1545, 1590);
    }

    [Theory]
    [InlineData("not for a ring", "blobs", "--top", "free")]
    [InlineData("not for a ring", "test1", "--ring", "32", "--basis", "tents")]
    [InlineData("Give --ring too", "test1", "--radius", "2")]
    [InlineData("from 8 to 4096", "blobs", "--ring", "3")]
    [InlineData("does not suit a ring", "blobs", "--ricker", "210000")]
    public void Options_that_do_not_suit_are_refused(string words, params string[] arguments) =>
        Bcm.Run(["run", .. arguments, "--out", _folder["a"]]).AssertRefused(words);

    [Fact]
    public void A_study_of_a_formula_scores_the_annulus_and_the_centre_and_opens_again()
    {
        static Medium Lens(double radius) =>
            Medium.FromSpeed((x1, x2) => 1 + 0.1 * Math.Exp(-(x1 * x1 + Math.Pow(x2 - 0.3, 2)) / radius / radius));

        // The user's parameter has the name of a setting, and takes its place.
        var result = Study.Of(Lens, "radius").With("radius", 0.25).With("ring", 32).With("ricker", 4)
            .With("skip-check", true).Vary("shapes", 17, 21).Run(_folder["study"]);

        Assert.All(result["core_median"], error => Assert.InRange(error, 0, 0.3));
        Assert.All(result["center_median"], error => Assert.InRange(error, 0, 3));
        Assert.Equal(result["center_p90"], StudyResult.Load(_folder["study"])["center_p90"]);
        Assert.Equal(result[1]["core_median"], result[1].OpenScore().Core.Median, 1e-9);
        Assert.Equal(Direct.CompareWith(Media.Blobs).Core.Median,
            Study.Of(Records, Media.Blobs).Run()[0]["core_median"], 1e-9);
    }

    [Fact]
    public void Records_and_their_survey_are_saved_whole()
    {
        Records.Save(_folder["ring.npz"]);
        Direct.Survey.Save(_folder["survey.npz"]);

        var records = ShotRecords.Load(_folder["ring.npz"]);
        var again = Reconstruction.From(Survey.Load(_folder["survey.npz"]));

        AssertClose(Records.Gathers[5].Traces, records.Gathers[5].Traces, 0);
        Assert.Equal(Records.Ring.Element(5).X2, records.Ring.Element(5).X2, 1e-12);
        AssertClose(Direct.Speed.Speed.Values, again.Speed.Speed.Values, 1e-6);
        Assert.Equal(Direct.SecondOpinion.Distance, again.SecondOpinion.Distance, 1e-4);

        // Release 2 refuses a later version, where it would have taken the ring for a line.
        using var file = new Npz(File.OpenRead(_folder["survey.npz"]));
        Assert.Equal(2, file.Open("format_version").ReadVector(1)[0]);
    }

    [Fact]
    public void Every_map_shows_the_whole_disk_with_equal_axes_and_the_elements()
    {
        var score = Direct.CompareWith(Media.Blobs);
        Figure[] figures =
        [
            Media.Blobs.Plot(), Media.Blobs.Plot(score.TrueRays), Direct.Plot(), Direct.Speed.PlotErrorEstimate(),
            score.PlotSpeeds(), score.PlotError(), Direct.SecondOpinion.Plot(), Records.Ring.Plot(),
        ];
        Assert.All(figures.SelectMany(figure => figure.Panels), panel =>
        {
            Assert.True(panel.EqualScales && panel.XRange is ( < -1, > 1) && panel.YRange is ( < -1, > 1));
            Assert.Contains(panel.Curves, curve => curve.Style == CurveStyle.Markers && curve.X.Length >= Elements);
        });
        Assert.All(Direct.Images.Plot().Panels, panel => Assert.Equal("angle [degrees]", panel.X.Label));
    }
}
