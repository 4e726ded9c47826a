using System.Text.Json.Nodes;
using BcNotebooks.Studies;
using BcNotebooks.Views;

namespace BcNotebooks.Tests.Studies;

public sealed class StudyPlotTests
{
    private static readonly Study Small = Study.Of(Media.Test1).With("shapes", 7).With("shifts", 8).With("time", 0.5);

    // A smoothing of 5 is out of range, so those runs fail.
    private static readonly StudyResult Noisy =
        Small.With("noise", 0.05).Vary("seed", 1, 2, 3).Vary("alpha", 1.0, 100, 10)
            .Vary("smoothing", 0.1, 0.3, 5).Run();

    [Fact]
    public void A_curve_is_the_median_over_the_seeds_in_a_band_of_their_range()
    {
        var panel = Noisy.Where("smoothing", 0.3).PlotError("alpha").Panels[0];
        double[] errors = [.. Noisy.Where("smoothing", 0.3).Where("alpha", 10)["core_median"].Order()];
        var (band, line) = (panel.Curves[0], panel.Curves[1]);
        Assert.True(panel.X.Log);
        Assert.Equal([1, 10, 100], line.X);
        Assert.Equal(errors[1], line.Y[1]);
        Assert.Equal([errors[0], errors[2]], band.Y.Where((_, i) => band.X[i] == 10));
    }

    [Fact]
    public void Failed_runs_are_gaps_and_what_is_held_is_named()
    {
        var panel = Noisy.PlotError("smoothing").Panels[0];
        Assert.Equal([true, true, false], panel.Curves[^1].Y.Select(double.IsFinite));
        Assert.Contains($"α = {Noisy.Best().Text("alpha")}, as in the best run; 3 of 9 runs failed", panel.Title);
    }

    [Fact]
    public void A_heat_map_has_a_cell_for_each_pair_and_logarithmic_colours_for_decades()
    {
        static double Product(StudyRun run) => run["alpha"] * run["smoothing"] * run["seed"];
        var panel = Noisy.PlotHeatmap("alpha", "smoothing", Product, "own").Panels[0];
        Assert.Equal(["1", "10", "100"], panel.X.Names!);
        Assert.Equal(["0.2", "2", "20", "0.6", "6", "60", "", "", ""], panel.Raster!.Texts!.SelectMany(row => row));
        Assert.Equal(Math.Log10(6), panel.Raster.Rows[1][1], 12);
        Assert.All(panel.Raster.Rows[2], value => Assert.True(double.IsNaN(value)));
    }

    [Fact]
    public void Along_the_L_curve_the_residual_grows_and_the_control_shrinks()
    {
        var curve = Small.Vary("alpha", 1e-2, 1e-4, 1, 1e-3).Run().PlotLCurve().Panels[0].Curves[0];
        Assert.Equal(["10⁻⁴", "0.001", "0.01", "1"], curve.PointLabels!);
        Assert.Equal(curve.X.Order(), curve.X);
        Assert.Equal(curve.Y.OrderDescending(), curve.Y);
    }

    [Fact]
    public void Small_multiples_share_axes_and_colours()
    {
        var panels = Noisy.Where("seed", 1).Where("alpha", 1).PlotSpeeds().Panels;
        Assert.Equal(["smoothing = 0.1", "smoothing = 0.3", "smoothing = 5 (failed)"],
            panels.Select(panel => panel.Title));
        Assert.Single(panels.Select(panel => (panel.XRange, panel.YRange, panel.Raster!.ColorRange())).Distinct());
        Assert.Equal([true, true, false],
            panels.Select(panel => panel.Raster!.Rows.SelectMany(row => row).Any(double.IsFinite)));
    }

    [Fact]
    public void Texts_and_a_zero_among_decades_are_spaced_evenly_and_stay_text()
    {
        var result = Small.Vary("basis", "tents", "<b>x</b>").Vary("noise", 0, 0.001, 0.1).Run();
        var axis = JsonNode.Parse(result.PlotError("basis", by: "noise").ToJson(still: true))!["layout"]!["xaxis"]!;
        Assert.Equal(["tents", "&lt;b&gt;x&lt;/b&gt;"], axis["ticktext"]!.AsArray().Select(text => (string)text!));
        Assert.Equal(["0", "0.001", "0.1"], result.PlotError("noise").Panels[0].X.Names!);
    }

    [Fact]
    public void Bad_requests_are_named()
    {
        Fixtures.AssertRefused(() => Noisy.PlotError("alpah"), "Did you mean 'alpha'");
        Fixtures.AssertRefused(() => Noisy.PlotError("alpha", column: "core_medain"), "core_median");
        Fixtures.AssertRefused(() => Noisy.PlotHeatmap("alpha", "alpha"), "two different");
        Fixtures.AssertRefused(() => Noisy.Where("alpha", 7).PlotLCurve(), "no runs");
        Fixtures.AssertRefused(() => Noisy.PlotSpeeds(), "27 runs", "Where");
    }
}
