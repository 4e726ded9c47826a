using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

public sealed class ModelCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Model_writes_what_it_read_and_only_warns_of_values_that_are_no_speed()
    {
        File.WriteAllText(_folder["a.csv"], "1500,1600,1700,1800\n1900,0,2100,2200\n");
        var run = Bcm.Run("model", _folder["a.csv"], "--transpose", "--dx", "10", "--dz", "5", "--out", _folder["a.npy"]);
        Assert.Equal(0, run.ExitCode);
        Assert.Contains(
            "4 × 2 nodes (depth × lateral), 10 wide and 15 deep in cells of 10 by 5, speed from 0 to 2200", run.Output);
        Assert.Contains("[1, 1]", run.Error);
        var written = GriddedModel.Load(_folder["a.npy"]).Speed;
        Assert.Equal([1500, 1900, 1600, 0, 1700, 2100, 1800, 2200], written.Values.ToRowMajorArray());
        Assert.Contains("<figure>", File.ReadAllText(_folder["a.npy.html"]));
        Bcm.Run("model", _folder["a.npy"], "--out", _folder["a.npy"]).AssertRefused("--out");
        Bcm.Run("simulate", _folder["a.npy"], "--dx", "10").AssertRefused("1 of its 8", "[1, 1]");
    }

    [Fact]
    public void A_model_file_needs_only_its_cell_size_and_its_name_stays_text()
    {
        string name = OperatingSystem.IsWindows() ? "a&b'.npy" : "<img src=x onerror=\"f()\"><script>&.npy", path = _folder[name];
        GriddedModel.From(Matrix<double>.Build.Dense(41, 101, (j, _) => 1500 + 10 * j), 1).Save(path);
        string[] small = ["--dx", "10", "--shapes", "15", "--shifts", "16"];
        var run = Bcm.Json(["run", path, .. small, "--out", _folder["run"]]);
        Assert.InRange((double)run["score"]!["core_median"]!, 0, 2);
        Assert.Equal((1000, 400), ((double)run["model"]!["width"]!, (double)run["model"]!["depth"]!));
        string report = File.ReadAllText(_folder["run/report.html"]);
        Assert.Contains(System.Net.WebUtility.HtmlEncode(name), report);
        Assert.DoesNotContain(name[..6], report);

        Assert.NotNull(Bcm.Json(["simulate", path, .. small, "--out", _folder["s.npz"]])["model"]);
        var inverted = Bcm.Json("invert", _folder["s.npz"], "--truth", path, "--dz", "10", "--out", _folder["invert"]);
        Assert.Equal((double)run["score"]!["core_median"]!, (double)inverted["score"]!["core_median"]!, 0.05);
        Bcm.Run("run", path).AssertRefused("--dx");
        Bcm.Run("run", "test1", "--dx", "10").AssertRefused("preset");
        Bcm.Run("invert", _folder["s.npz"], "--dx", "10").AssertRefused("--truth");
    }
}
