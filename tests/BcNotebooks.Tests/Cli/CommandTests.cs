using System.Globalization;
using System.Text.Json.Nodes;

namespace BcNotebooks.Tests;

public sealed class CommandTests : IDisposable
{
    private static readonly string[] Quick = ["--shapes", "15", "--shifts", "12", "--time", "0.6"];
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Run_writes_a_result_folder_that_reads_the_same_in_every_locale()
    {
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "−" } };
        var summary = Bcm.Json(
            ["run", "test1", "--out", _folder["a b"], "--alpha", "1e-5", "--smoothing", "0.15", .. Quick]);
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var files = Directory.GetFiles(_folder["a b"]).Select(Path.GetFileName).Order();
        Assert.Equal(["report.html", "speed.csv", "summary.json"], files);
        Assert.True(JsonNode.DeepEquals(summary, JsonNode.Parse(File.ReadAllText(_folder["a b/summary.json"]))));
        Assert.Equal(1e-5, (double)summary["settings"]!["alpha"]!);
        Assert.Equal(0.15, (double)summary["settings"]!["smoothing"]!["deepest"]!);
        string[] lines = File.ReadAllLines(_folder["a b/speed.csv"]);
        Assert.StartsWith("x1,x2,speed", lines[0]);
        double[][] rows = [.. lines.Skip(1).Select(line =>
            Array.ConvertAll(line.Split(','), text => double.Parse(text, CultureInfo.InvariantCulture)))];
        Assert.All(rows, row => Assert.True(row[1] <= 0));
        Assert.InRange(rows.Average(row => Math.Abs(row[2] / Media.Test1.SpeedAt(row[0], row[1]) - 1)), 0, 0.03);
    }

    [Fact]
    public void Simulate_then_invert_is_run()
    {
        string[] options =
            ["--aperture", "-0.8", "1.2", "--basis", "gaussians", "--noise", "0.001", "--seed", "4", .. Quick];
        var made = Bcm.Json(["simulate", "test4", "--out", _folder["s.npz"], .. options]);
        Assert.Equal(15, (int)made["grid"]!["shots"]!);
        Assert.Equal(Survey.Load(_folder["s.npz"]).Times.Count, (int)made["grid"]!["steps"]!);
        Assert.True((double)made["seconds"]! > 0);
        var inverted = Bcm.Json("invert", _folder["s.npz"], "--truth", "test4", "--out", _folder["i"]);
        var run = Bcm.Json(["run", "test4", "--out", _folder["r"], .. options]);
        Assert.Equal((double)run["score"]!["core_median"]!, (double)inverted["score"]!["core_median"]!, 1e-4);
    }

    [Theory]
    [InlineData("run test9", "test9", "test5")]
    [InlineData("run", "missing", "bcm run --help")]
    [InlineData("walk test1", "'walk'", "--help")]
    [InlineData("run test1 --alpah 1", "--alpah", "--help")]
    [InlineData("run test1 --noise 0,01", "--noise", "0,01")]
    [InlineData("run test1 --shapes many", "--shapes", "many")]
    [InlineData("run test1 --time -1", "observation time", "-1")]
    [InlineData("run test1 --alpha -1", "alpha", "-1")]
    [InlineData("run test1 --aperture 1 -1", "aperture", "smaller")]
    [InlineData("run test1 --basis wavelets", "wavelets", "tents")]
    [InlineData("run test1 --cell 1e-7", "1E-07", "--cell")]
    [InlineData("invert nothing.npz", "nothing.npz", "no file")]
    public void Bad_input_gets_one_line_and_writes_nothing(string line, string cause, string cure)
    {
        Bcm.Run([.. line.Split(' '), "--out", _folder["out"]]).AssertRefused(cause, cure);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    [Fact]
    public void A_file_in_the_place_of_the_folder_is_kept()
    {
        File.WriteAllText(_folder["notes"], "mine");
        Bcm.Run("run", "test1", "--out", _folder["notes"]).AssertRefused("is a file");
        Assert.Equal("mine", File.ReadAllText(_folder["notes"]));
    }

    [Fact]
    public void Cancelling_writes_nothing()
    {
        Assert.Equal(130,
            Bcm.Run(["run", "test1", "--out", _folder["out"]], false, new CancellationToken(true)).ExitCode);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    [Fact]
    public void A_terminal_gets_progress_beside_the_output()
    {
        var run = Bcm.Run(["simulate", "test1", "--out", _folder["s.npz"], "--json"], true, CancellationToken.None);
        Assert.Contains("Simulating", run.Error);
        Assert.NotNull(JsonNode.Parse(run.Output)!["grid"]);
    }

    [Fact]
    public void Help_names_the_commands_and_options()
    {
        Assert.Contains("invert", Bcm.Run().Output);
        Assert.Contains("--aperture <FROM TO>", Bcm.Run("run", "--help").Output);
    }
}
