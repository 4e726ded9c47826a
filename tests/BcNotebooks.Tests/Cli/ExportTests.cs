using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

/// <summary>A result as a starting model for other programs, and as a medium for this one.</summary>
public sealed class ExportTests : IDisposable
{
    private static readonly Medium Truth = Media.Test1.Scaled(length: 1000, speed: 1500, center: 3000);

    private static readonly Lazy<Survey> Data =
        new(() => Survey.Simulate(Truth, Controls.Tents(11, new Aperture(2000, 4000)).Shifted(12, 0.5)));

    private readonly TempFolder _folder = new();

    public ExportTests()
    {
        Data.Value.Save(_folder["survey.npz"]);
        Bcm.Json("invert", _folder["survey.npz"], "--out", Result);
    }

    private string Result => _folder["result"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void NumPy_and_segyio_read_what_is_written()
    {
        string[] grid =
        [
            "export", Result, "--nx", "120", "--nz", "50", "--dx", "50", "--dz", "12.5", "--x0", "100.5", "--z0", "-25",
        ];
        Bcm.Json([.. grid, "--out", _folder["a.npy"], "--error", _folder["error.npy"]]);
        Bcm.Json([.. grid, "--out", _folder["devito.npy"], "--axes", "xz", "--factor", "0.001"]);
        foreach (string name in new[] { "a.bin", "a.sgy", "a.npz" }) Bcm.Json([.. grid, "--out", _folder[name]]);
        string inCore = Python(_folder.Path, """
            import segyio
            c, error, both = np.load('a.npy'), np.load('error.npy'), np.load('a.npz')
            assert c.shape == error.shape == (50, 120) and c.dtype == 'f8' and np.isfinite(c + error).all()
            assert (c[0] == c[2]).all() and error[20, 0] == 1 and error[20, 58] < 0.1
            assert np.allclose(np.load('devito.npy'), c.T / 1000, rtol=1e-12)
            assert (np.fromfile('a.bin', '<f4').reshape(120, 50) == c.T.astype('f4')).all()
            assert (both['speed'] == c).all() and (both['error_estimate'] == error).all() and both['x2'][0] == 25
            with segyio.open('a.sgy') as file:
                assert (segyio.tools.cube(file)[0] == c.T.astype('f4')).all()
                assert np.allclose(file.samples, 12.5 * np.arange(50) - 25) and b'steps of 12.5' in bytes(file.text[0])
                assert (file.header[1][segyio.su.cdpx], file.header[1][segyio.su.scalco]) == (1505, -10)
            print(c[22, 58])
            """);
        Assert.Equal(1, double.Parse(inCore, CultureInfo.InvariantCulture) / Truth.SpeedAt(3000.5, -250), 0.02);
        AssertClose(
            GriddedModel.Load(_folder["a.npy"]).Speed.Values, GriddedModel.Load(_folder["a.sgy"]).Speed.Values, 1e-7);
    }

    [Fact]
    public void The_grid_comes_from_a_model_or_from_the_result()
    {
        Matrix<double>.Build.Dense(30, 70, 1500).Save(_folder["like.npy"]);
        var like = Bcm.Json("export", Result, "--like", _folder["like.npy"], "--dx", "60", "--dz", "20")["export"]!;
        Assert.Equal((70, 30, 60.0, 0.0),
            ((int)like["nx"]!, (int)like["nz"]!, (double)like["dx"]!, (double)like["x0"]!));
        var own = Bcm.Json("export", Result)["export"]!;
        var (x1, x2) = (SpeedMap.Load(Result).Speed.X1, SpeedMap.Load(Result).Speed.X2);
        Assert.Equal((x1.Count, x2.Count, x1.Start), ((int)own["nx"]!, (int)own["nz"]!, (double)own["x0"]!));

        Bcm.Run("export", Result, "--like", _folder["like.npy"]).AssertRefused("cell size", "--dx");
        Bcm.Run("export", Result, "--like", _folder["like.npy"], "--dx", "60", "--out", _folder["like.npy"])
            .AssertRefused("replaced");
        Bcm.Run("export", Result, "--nx", "100", "--nz", "50", "--dx", "0.01")
            .AssertRefused("outside the result", "--x0");
        Bcm.Run("export", Result, "--nx", "0", "--dx", "1").AssertRefused("positive");
        Bcm.Run("export", Result, "--nx", "1000000", "--nz", "1000000", "--dx", "1").AssertRefused("fewer nodes");
        Bcm.Run("export", Result, "--out", _folder["a.csv"]).AssertRefused(".npy", ".sgy");
        Bcm.Run("export", _folder["none"]).AssertRefused("no result");
    }

    [Fact]
    public void A_result_is_a_medium()
    {
        var model = Bcm.Json("model", Result, "--out", _folder["model.npy"]);
        Assert.Equal(SpeedMap.Load(Result).Speed.X1.Start, (double)model["model"]!["x0"]!);
        Assert.Empty(model["warnings"]!.AsArray());
        var again = Bcm.Json("run", Result, "--shapes", "11", "--shifts", "12", "--out", _folder["again"]);
        Assert.InRange((double)again["score"]!["core_median"]!, 0, 1.5);
        Assert.InRange((double)again["settings"]!["aperture"]![0]!, 2000, 2400);
        var itself = Bcm.Json("invert", _folder["survey.npz"], "--truth", Result, "--out", _folder["itself"]);
        Assert.InRange((double)itself["score"]!["core_median"]!, 0, 0.1);
    }

    [Theory]
    [InlineData("20")]
    [InlineData("0.02")]
    public void A_model_in_kilometres_per_second_serves_as_the_truth(string cell)
    {
        Truth.Sample(new(0, 20, 301), new(0, -20, 51)).Save(_folder["truth.npy"], factor: 0.001);
        var summary = Bcm.Json(
            "invert", _folder["survey.npz"], "--truth", _folder["truth.npy"], "--dx", cell, "--out", _folder["b"]);
        Assert.Equal(
            SpeedMap.Load(Result).CompareWith(Truth).Core.Median, (double)summary["score"]!["core_median"]!, 0.02);
        Assert.Contains("multiplied by 1000", summary["warnings"]!.ToJsonString(), StringComparison.Ordinal);
        Assert.DoesNotContain("too long", summary["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Maps_fields_and_matrices_are_saved_for_NumPy()
    {
        var result = Reconstruction.From(Data.Value);
        result.Speed.Save(_folder["map.npz"]);
        result.CompareWith(Truth).Error.Save(_folder["field.npz"]);
        result.Gram.HarmonicProducts.Save(_folder["B.npy"]);
        string entry = Python(_folder.Path, """
            c, field, B = np.load('map.npz'), np.load('field.npz'), np.load('B.npy')
            shape = (len(c['x2']), len(c['x1']))
            assert c['speed'].shape == c['error_estimate'].shape == field['relative_error'].shape == shape
            assert np.isnan(c['speed']).any() and B.shape == (132, 3)
            print(repr(float(B[5, 1])))
            """);
        Assert.Equal(result.Gram.HarmonicProducts[5, 1], double.Parse(entry, CultureInfo.InvariantCulture));
    }
}
