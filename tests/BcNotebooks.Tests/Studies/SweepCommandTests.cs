using System.Text;
using BcNotebooks.Studies;

namespace BcNotebooks.Tests.Studies;

public sealed class SweepCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_row_has_the_errors_that_bcm_run_gives_for_the_same_options()
    {
        Sweep($$$"""
            {"medium": "test4", {{{Small.Settings}}}, "aperture":[-0.5, 1], "vary":{"seed":[4], "noise":[0, 0.01]}}
            """);
        var score = Bcm.Json("run", "test4", "--shapes", "7", "--shifts", "8", "--time", "0.5",
            "--aperture", "-0.5", "1", "--seed", "4", "--noise", "0.01", "--out", _folder["run"])["score"]!;
        string[] lines = File.ReadAllLines(_folder["results.csv"]);
        Assert.Equal(3, lines.Length);
        Assert.StartsWith("seed,noise,core_median,core_p90,", lines[0]);
        Assert.StartsWith($"4,0.01,{score["core_median"]},{score["core_p90"]},", lines[2]);
    }

    [Fact]
    public void A_survey_is_found_beside_the_study_file_also_by_a_Windows_path()
    {
        Fixtures.Small.Save(Path.Combine(_folder["data"], "survey.npz"));
        Sweep("""{"survey": "data\\survey.npz", "truth": "test1", "vary": {"shifts": [4, 8]}}""");
        var result = StudyResult.Load(_folder.Path);
        Assert.Equal(4, result[0].Open().Survey.Shifts);
        Assert.Equal(Reconstruction.From(Fixtures.Small).CompareWith(Media.Test1).Core.Median,
            result[1]["core_median"], 1e-4);
    }

    [Theory]
    [InlineData("""{"medium": "test1", "vary": {"alhpa": [1]}}""", "Did you mean 'alpha'?")]
    [InlineData("""{"medium": "test1", "very": {}}""", "Did you mean 'vary'?")]
    [InlineData("""{"Medium": "test1"}""", "Did you mean 'medium'?")]
    [InlineData("""{"medium": "test1", "time_smoothing": 0}""", "Did you mean 'time-smoothing'?")]
    [InlineData("""{"medium": "test1", "colour": 0}""", "Choose from")]
    [InlineData("""{"medium": "test1", "alpha": [1, 2]}""", "Move it into")]
    [InlineData("""{"medium": "test1", "vary": {"alpha": 1}}""", "needs a list")]
    [InlineData("""{"medium": "test1", "vary": {"alpha": ["0,1"]}}""", "takes a number")]
    [InlineData("""{"medium": "test1", "vary": {"alpha": [1e999]}}""", "takes a number")]
    [InlineData("""{"medium": "test1", "vary": {"aperture": [-1, 1]}}""", "half-width")]
    [InlineData("""{"medium": "test1", "vary": {"seed": [1], "seed": [2]}}""", "twice")]
    [InlineData("""{"medium": "test1", "seed": 1, "vary": {"seed": [2]}}""", "both fixed and varied")]
    [InlineData("""{"medium": "test1", "format_version": 2}""", "newer release")]
    [InlineData("""{"medium": "test9"}""", "There is no medium")]
    [InlineData("""{"medium": "\ud800"}""", "no character")]
    [InlineData("""{"vary": {"seed": [1]}}""", "nothing to run on")]
    [InlineData("{\n'medium': 'test1'}", "line 2")]
    [InlineData("[]", "must be an object")]
    public void A_bad_study_is_refused_and_an_earlier_table_stays(string json, string message)
    {
        _folder.Write("earlier", "results.csv");
        Bcm.Run("sweep", _folder.Write(json), "--out", _folder.Path).AssertRefused("study.json", message);
        Assert.Equal("earlier", File.ReadAllText(_folder["results.csv"]));
    }

    [Theory]
    [InlineData("3/3")]
    [InlineData("0/0")]
    [InlineData("1")]
    public void A_bad_shard_is_refused(string shard) =>
        Bcm.Run("sweep", _folder.Write("""{"medium": "test1"}"""), "--shard", shard).AssertRefused("I/N", shard);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void Encodings_comments_and_trailing_commas_are_read(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        string text = "// a note\r\n{\"medium\": \"modèle.npy\", /* more */ \"vary\": {\"seed\": [1, 2,],},}\r\n";
        File.WriteAllBytes(_folder["s.json"], [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)]);
        var study = Study.Load(_folder["s.json"]);
        Assert.Equal(("modèle.npy", 2), (study.Fixed[Settings.Medium], study.Count));
    }

    [Theory]
    [InlineData("{}", 0)]
    [InlineData("""{"seed": [1, 2]}""", 1)]
    [InlineData("""{"alpha": [-1, 0, null], "noise": [0, 0.01], "seed": [1, 2]}""", 4)]
    [InlineData("""{"basis": ["tents", "none"], "aperture": [[0, 1], 1, null], "cell": [null]}""", 3)]
    public void The_report_has_figures_for_the_settings_that_change(string vary, int figures)
    {
        string file = _folder.Write($$"""{"medium": "test1", {{Small.Settings}}, "vary": {{vary}} }""");
        Bcm.Json("sweep", file, "--out", _folder.Path);
        Assert.Equal(figures, File.ReadAllText(_folder["report.html"]).Split("<figcaption>").Length - 1);
    }

    [Fact]
    public void The_example_studies_are_valid() => Assert.Equal([6, 36, 100],
        Directory.GetFiles(Path.Combine(Fixtures.Root, "data", "studies"), "*.json")
            .Select(file => Study.Load(file).Count).Order());

    [Fact]
    public void Labels_stay_text_and_numbers_stay_numbers_in_Deedle_pandas_and_the_report()
    {
        string[] labels = ["=1+1", "@a,\"b\"", " -x\n+y", "a;=b", "<script>alert(1)</script>"];
        var result = Study.Of(Media.Test1).Quick().Vary("seed", -1, 5)
            .Vary("medium", labels.Select(label => Medium.FromSpeed((_, _) => 1, label)))
            .Run(_folder.Path);
        string[] safe = ["'=1+1", "'@a,\"b\"", "' -x +y", "a;'=b", labels[4]];
        var frame = Deedle.Frame.ReadCsv(_folder["results.csv"]);
        Assert.Equal([.. safe, .. safe], frame.GetColumn<string>("medium").Values);
        Assert.Equal(result["seed"], frame.GetColumn<double>("seed").Values);
        Assert.DoesNotContain(labels[4], File.ReadAllText(_folder["report.html"]));
        Assert.Equal("10 int64 -1 float64 '@a,\"b\"", Fixtures.Python(_folder.Path,
            "import pandas\nt = pandas.read_csv('results.csv')\n"
            + "print(len(t), t.seed.dtype, t.seed[0], t.core_median.dtype, t.medium[1])"));
    }

    [Fact]
    public void Deedle_reads_rows_that_differ_in_kind_from_the_first_hundred()
    {
        var result = Study.Of(Fixtures.Small, Media.Test1).Vary("noise", 0, 1e-7, -1)
            .Vary("seed", Enumerable.Repeat(0, 110).Append(2)).Run();
        result.SaveCsv(_folder["table.csv"]);
        var frame = Deedle.Frame.ReadCsv(_folder["table.csv"]);
        Assert.Equal(result["noise"], frame.GetColumn<double>("noise").Values);
        Assert.Equal(result["seed"], frame.GetColumn<double>("seed").Values);
        Assert.Equal(222, frame.GetColumn<double>("residual").ValueCount);
        Assert.Equal(result[332].Error, frame.GetColumn<string>("error").Values.Last());
    }

    private void Sweep(string json) =>
        Assert.Equal(0, (int)Bcm.Json("sweep", _folder.Write(json), "--out", _folder.Path)["failed"]!);
}
