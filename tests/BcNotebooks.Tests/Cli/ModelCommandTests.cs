using System.Text.RegularExpressions;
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
        var run = Bcm.Run(
            "model", _folder["a.csv"], "--transpose", "--dx", "10", "--dz", "5", "--out", _folder["a.npy"]);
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

    [Fact, Slow]
    public void The_reference_troubles_are_read_right_or_with_advice_that_works()
    {
        string script = Fixtures.Reference("troubles/make.py");
        Fixtures.Python(_folder.Path,
            "import scipy, h5py, subprocess, sys; "
            + $"subprocess.run([sys.executable, '-B', r'{script}', '.'], check=True)");
        var truth = GriddedModel.Load(_folder["truth.npy"]).Speed.Values;
        string[] files =
            [.. Directory.GetFiles(_folder.Path).Where(file => !file.EndsWith(".npz", StringComparison.Ordinal))];
        Assert.InRange(files.Length, 21, 100);
        Assert.All(files, file =>
        {
            string[] sizes = Regex.IsMatch(file, @"\.bin$|one-column") ? ["--nx", "30", "--nz", "12"] : [];
            Assert.Equal(truth, Advised(file, "--(inline|sample-format) [0-9]+", sizes).Read.Speed.Values);
        });
    }

    [Theory]
    [InlineData(1e-3, 10, 5, 0.01, 0.005)]
    [InlineData(1, 0.01, 0.005, 10, 5)]
    [InlineData(1, 10, 0.005, 10, 5)]
    public void Advice_on_units_mends_both_cell_sizes(
        double scale, double dx, double dz, double rightDx, double rightDz)
    {
        File.WriteAllLines(_folder["a.csv"], ModelSamples.Values.EnumerateIndexed()
            .Select(at => FormattableString.Invariant($"{dx * at.Item2},{dz * at.Item1},{scale * at.Item3}")));
        var run = Advised(_folder["a.csv"], "--dx [0-9.]+ --dz [0-9.]*[0-9]").Run;
        Assert.Contains(FormattableString.Invariant($"cells of {rightDx} by {rightDz},"), run.Output);
        Assert.DoesNotContain("one unit", run.Error);
    }

    [Fact]
    public void Advice_on_axes_quantity_and_memory_works()
    {
        var model = ModelSamples.Layered(20, 20);
        File.WriteAllBytes(_folder["square.bin"], ModelSamples.Floats(model.ToRowMajorArray(), bigEndian: false));
        Assert.Equal(model, Advised(_folder["square.bin"], "--transpose", "--nx", "20").Read.Speed.Values);

        File.WriteAllBytes(_folder["rows.bin"],
            ModelSamples.Floats(Enumerable.Range(0, 200).Select(at => at < 100 ? 1500.0 : 2500), false));
        var layers = Advised(_folder["rows.bin"], "--raw-order rows", "--nx", "20");
        Assert.Equal(Matrix<double>.Build.Dense(10, 20, (j, _) => j < 5 ? 1500 : 2500), layers.Read.Speed.Values);
        Assert.Empty(layers.Run.Error);

        string[] slowness = ["model", _folder["s.npy"], "--out", _folder["out.npy"]];
        File.WriteAllBytes(_folder["s.npy"], ModelSamples.NumPy(1 / model));
        Assert.Contains("--quantity", Bcm.Run(slowness).Error);
        Bcm.Run([.. slowness, "--max-memory", "1e-6"]).AssertRefused("--max-memory");
        Assert.Empty(Bcm.Run([.. slowness, "--quantity", "slowness", "--max-memory", "1"]).Error);
        Assert.InRange((GriddedModel.Load(_folder["out.npy"]).Speed.Values - model).InfinityNorm(), 0, 1e-9);
    }

    [Fact]
    public void A_model_file_needs_only_its_cell_size_and_its_name_stays_text()
    {
        string name = OperatingSystem.IsWindows() ? "a&b'.npy" : "<img src=x onerror=\"f()\"><script>&.npy";
        string path = _folder[name];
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

    /// <summary>Reads a model, and again with the options of this pattern that the first reading advised.</summary>
    private (Bcm Run, GriddedModel Read) Advised(string file, string pattern, params string[] given)
    {
        string[] call = ["model", file, "--out", _folder["out/a.npy"], .. given];
        string advice = Regex.Match(Bcm.Run(call).Error, pattern).Value;
        var run = Bcm.Run([.. call, .. advice.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        Assert.True(run.ExitCode == 0, run.Error);
        return (run, GriddedModel.Load(_folder["out/a.npy"]));
    }
}
