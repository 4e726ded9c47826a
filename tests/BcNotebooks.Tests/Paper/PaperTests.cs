using System.Text.Json.Nodes;

namespace BcNotebooks.Tests;

public class PaperTests
{
    private static readonly Lazy<Reconstruction> Wedge = new(() => PaperTest.Named("5").Run());

    [Theory]
    [InlineData("1a", 2.0)]
    [InlineData("1b", 1.7)]
    [InlineData("2", 2.0)]
    [InlineData("3", 3.6)]
    [InlineData("4", 3.6)]
    [InlineData("5", 8.5)]
    public void Each_test_meets_its_target_with_the_published_settings(string name, double median)
    {
        var test = PaperTest.Named(name);
        var result = name == "5" ? Wedge.Value : test.Run();
        Assert.Equal(test.Alpha, result.Solution.Alpha);
        Assert.InRange(result.CompareWith(test.Medium).Core.Median, 0, median);
    }

    [Fact]
    public void The_wedge_has_its_place_and_its_density()
    {
        var density = Wedge.Value.Speed.Density;
        var dense = density.KnownNodes().Where(node => density.Values[node.Row, node.Column] > 3).ToArray();
        // The true triangle has its centroid at (1/6, −0.35).
        Assert.Equal(1 / 6.0, dense.Average(node => density.X1[node.Column]), 0.1);
        Assert.Equal(-0.35, dense.Average(node => density.X2[node.Row]), 0.05);
        var figures = PaperTest.Named("5").Compare(Wedge.Value);
        Assert.InRange(figures.Single(figure => figure.Quantity == "largest density").Ours, 4.2, 5.5);
    }

    [Fact]
    public void The_smoothing_is_in_the_papers_units_and_widens_near_T()
    {
        var smoothing = PaperTest.Named("2").Smoothing;
        Assert.Equal(0.046875, smoothing.Temporal * 1.5, 1e-12);
        Assert.All([(0, 0.1875), (0.7, 0.1875), (0.85, 0.34375), (1.0, 0.5)],
            at => Assert.Equal(at.Item2, smoothing.LateralAt(at.Item1), 1e-12));
    }

    [Fact]
    public void The_fit_finds_a_power_law_and_skips_shallow_and_infinite_numbers()
    {
        double[] depths = Axis.Between(0.1, 1.6, 16).ToArray();
        double[] numbers = [.. depths.Select(depth => 7 * Math.Pow(depth, 4.5))];
        (numbers[0], numbers[^1]) = (1, double.PositiveInfinity);
        var growth = ConditionGrowth.Of(depths, numbers);
        Assert.Equal(4.5, growth.Power, 1e-9);
        Assert.Equal(7, growth.Factor, 1e-9);
    }

    [Fact]
    public void Products_from_the_interior_agree_with_those_from_the_boundary()
    {
        var controls = Controls.Gaussians(5).Shifted(6, 0.6);
        var inside = GramSystem.FromInteriorWaves(Simulation.Plan(Media.Test4, controls, cell: 1 / 64.0));
        var outside = GramSystem.From(inside.Survey);
        Assert.InRange((inside.Matrix - outside.Matrix).FrobeniusNorm() / outside.Matrix.FrobeniusNorm(), 1e-9, 0.01);
        var errors = (inside.HarmonicProducts - outside.HarmonicProducts).ColumnNorms(2);
        Assert.All(errors.PointwiseDivide(outside.HarmonicProducts.ColumnNorms(2)),
            error => Assert.InRange(error, 0, 0.01));
    }

    [Theory]
    [InlineData(1e-5, 0)]
    [InlineData(1e-2, 0)]
    [InlineData(0.3, 0.01)]
    public void The_tolerance_gives_the_largest_alpha_that_meets_it(double tolerance, double noise)
    {
        var gram = GramSystem.From(Fixtures.Small.WithNoise(noise));
        var solution = gram.SolveToTolerance(tolerance);
        Assert.InRange(solution.Residuals.Max(), 0, tolerance);
        Assert.True(gram.Solve(1.06 * solution.Alpha).Residuals.Max() > tolerance);
        Assert.Empty(solution.Warnings);
    }

    [Fact]
    public void A_tolerance_that_cannot_be_met_is_refused()
    {
        Fixtures.AssertRefused(() => GramSystem.From(Fixtures.Small).SolveToTolerance(0), "between 0 and 1");
        Fixtures.AssertRefused(() => GramSystem.From(Fixtures.Small).SolveToTolerance(1e-30), "larger tolerance");
        Fixtures.AssertRefused(
            () => GramSystem.From(Fixtures.Small.WithNoise(1)).SolveToTolerance(1e-8), "larger tolerance");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.6)]
    public void The_front_lies_at_the_travel_time_from_the_aperture(double gradient)
    {
        var front = Medium.FromSpeed((_, x2) => 1 - gradient * x2).TraceFront(0.8);
        Assert.All(front, point => Assert.Equal(0.8, TravelTime(point.X1, point.X2), 1e-3));
        Assert.All([front[0], front[^1]], end => Assert.InRange(end.X2, -0.03, 0));
        Assert.True(front[0].X1 < -1.79 && front[^1].X1 > 1.79);

        // In a linear profile the rays are circles, and the time between two points is known.
        double TravelTime(double x1, double x2) =>
            double.Hypot(Math.Max(0, Math.Abs(x1) - 1), x2) is var distance && gradient == 0
                ? distance
                : Math.Acosh(1 + Math.Pow(gradient * distance, 2) / (2 * (1 - gradient * x2))) / gradient;
    }

    [Fact]
    public void Where_the_boundary_is_fastest_the_front_creeps_along_it()
    {
        var front = Medium.FromSpeed((_, x2) => 2 + x2).TraceFront(0.5);
        Assert.Equal(2, front[^1].X1, 1e-3);
        Assert.Equal(0, front[^1].X2, 1e-3);
        Assert.All(front.Zip(front.Skip(1)), pair => Assert.True(pair.First.X1 < pair.Second.X1));
    }

    [Fact]
    public void The_command_writes_a_folder_for_each_test_with_the_published_figures()
    {
        using var folder = new TempFolder();
        var summary = Bcm.Json("paper", "1B", "1b", "--out", folder.Path)["tests"]!["1b"]!;
        Assert.Equal([folder["1b"]], Directory.GetFileSystemEntries(folder.Path));
        Assert.True(JsonNode.DeepEquals(summary, JsonNode.Parse(File.ReadAllText(folder["1b/summary.json"]))));
        Assert.Equal(5.9e3, (double)summary["paper"]!["condition_number"]!["published"]!);
        Assert.InRange((double)summary["paper"]!["condition_number"]!["ours"]!, 1e3, 1e8);
        Assert.Contains("Beside the paper", File.ReadAllText(folder["1b/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public void An_unknown_test_is_refused_before_anything_is_written()
    {
        using var folder = new TempFolder();
        Bcm.Run("paper", "1a", "6", "--out", folder.Path).AssertRefused("'6'", "1a, 1b, 2, 3, 4, 5");
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }
}
