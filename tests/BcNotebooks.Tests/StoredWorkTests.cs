using BcNotebooks.Studies;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

/// <summary>
/// What users stored must open, whole, in every later release. The files in Version1 are never written again.
/// </summary>
public sealed class StoredWorkTests : IDisposable
{
    private static readonly string Stored = Path.Combine(Root, "tests", "BcNotebooks.Tests", "Version1");
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_survey_of_version_1_opens_and_inverts()
    {
        var survey = Survey.Load(Path.Combine(Stored, "survey.npz"));
        Assert.Equal((5, 8, 0.25, new Aperture(-0.5, 0.5)),
            (survey.Shapes.RowCount, survey.Shifts, survey.ObservationTime, survey.Aperture));
        Assert.Empty(survey.Warnings);
        Assert.InRange(Reconstruction.From(survey).CompareWith(Media.Test1).Core.Median, 0, 5);
    }

    [Theory]
    [InlineData("", "score")]
    [InlineData("speed-direct.csv", "direct_score")]
    public void A_result_of_version_1_opens_with_the_score_that_it_was_given(string file, string key)
    {
        var speed = SpeedMap.Load(Path.Combine(Stored, "result", file));
        var summary = System.Text.Json.Nodes.JsonNode.Parse(
            File.ReadAllText(Path.Combine(Stored, "result", "summary.json")))!;
        Assert.Equal((double)summary[key]!["core_median"]!, speed.CompareWith(Media.Test1).Core.Median, 1e-4);
        Assert.Equal(speed.Speed.KnownNodes(), speed.ErrorEstimate!.KnownNodes());
    }

    [Fact]
    public void A_study_of_version_1_opens_with_its_table_and_its_rows()
    {
        var study = StudyResult.Load(Path.Combine(Stored, "study"));
        Assert.Equal([1e-5, 1e-2], study["alpha"]);
        Assert.Equal(study[1]["core_median"], study[1].OpenScore().Core.Median, 0.5);
        Assert.Equal(2, Study.Load(Path.Combine(Stored, "study.json")).Count);
    }

    [Theory, Slow]
    [InlineData("noisy")]
    [InlineData("survey")]
    [InlineData("model")]
    [InlineData("defaults")]
    [InlineData("refined")]
    public void The_rows_of_release_1_open_with_the_errors_that_they_were_given(string name) =>
        Assert.All(StudyResult.Load(Path.Combine(Copy(), "studies", name)).Runs, run =>
        {
            Assert.Equal(run["alpha_used"], run.Open().Solution.Alpha);
            Assert.Equal(name == "refined", run.OpenRefinement() is not null);
            // Release 1 kept no refined map. The fit is done again by today's algorithm, which may come closer.
            double least = name == "refined" ? 0 : 0.95;
            Assert.InRange(run.OpenScore().Core.Median / run["core_median"], least, 1.05);
        });

    [Fact]
    public void The_rows_of_release_2_open_with_the_errors_that_they_were_given() =>
        Assert.All(StudyResult.Load(Path.Combine(Stored, "studies", "release2")).Runs,
            run => Assert.Equal(1, run.OpenScore().Core.Median / run["core_median"], 0.01));

    [Fact]
    public void A_row_of_release_1_does_not_open_if_its_model_or_survey_was_edited()
    {
        string studies = Path.Combine(Copy(), "studies"), model = Path.Combine(studies, "model.csv");
        File.WriteAllText(model, File.ReadAllText(model).Replace("1.3", "1.31"));
        Survey.Load(_folder["survey.npz"]).WithNoise(1e-5).Save(_folder["survey.npz"]);
        Assert.All(["model", "survey"],
            name => AssertRefused(() => StudyResult.Load(Path.Combine(studies, name))[0].Open(), "has changed"));
    }

    [Fact]
    public void The_numbers_of_release_1_are_not_reused()
    {
        var summary = Bcm.Json("sweep", Path.Combine(Copy(), "study.json"), "--out", _folder["study"]);
        Assert.Equal((0, 2), ((int)summary["found"]!, (int)summary["computed"]!));
    }

    [Fact]
    public void A_result_that_a_spreadsheet_saved_again_reads_the_same()
    {
        string original = Path.Combine(Stored, "result"), text = File.ReadAllText(Path.Combine(original, "speed.csv"));
        File.Copy(Path.Combine(original, "summary.json"), _folder["summary.json"]);
        text = text.Replace(',', ';').Replace('.', ',').Replace("\n", "\r\n")
            .Replace("error_estimate", "Error Estimate");
        File.WriteAllText(_folder["speed.csv"], text, System.Text.Encoding.Unicode);
        SpeedMap before = SpeedMap.Load(original), after = SpeedMap.Load(_folder.Path);
        Assert.Equal(before.Speed.Values.ToArray(), after.Speed.Values.ToArray());
        Assert.Equal(before.ErrorEstimate!.Values.ToArray(), after.ErrorEstimate!.Values.ToArray());
    }

    [Theory]
    [InlineData("\"format_version\": 1", "\"format_version\": 2", "Update BcNotebooks")]
    [InlineData("\"speed_grid\"", "\"grid_\"", "no summary of a result")]
    [InlineData("\"count\": 81", "\"count\": 8", "no node of the grid")]
    public void A_result_that_does_not_fit_its_summary_is_named(string before, string after, string words)
    {
        File.Copy(Path.Combine(Stored, "result", "speed.csv"), _folder["speed.csv"]);
        File.WriteAllText(_folder["summary.json"],
            File.ReadAllText(Path.Combine(Stored, "result", "summary.json")).Replace(before, after));
        AssertRefused(() => SpeedMap.Load(_folder.Path), words);
    }

    /// <summary>Opening a row may save a checkpoint beside it, so it is done on a copy.</summary>
    private string Copy()
    {
        foreach (string file in Directory.GetFiles(Stored, "*", SearchOption.AllDirectories))
        {
            string copy = _folder[Path.GetRelativePath(Stored, file)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }
        return _folder.Path;
    }
}
