using System.Text.Json.Nodes;
using BcNotebooks.Views;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Views.FigureTests;

namespace BcNotebooks.Tests.Views;

public sealed class PlotTests
{
    private static readonly Simulation Small = Simulation.Plan(Media.Test1, Controls.Tents(7).Shifted(8, 0.8));
    private static readonly Reconstruction Result = Reconstruction.From(Small.Run());

    [Fact]
    public void Every_drawable_value_gives_a_figure_with_data_and_labelled_axes()
    {
        object[] values =
        [
            Media.Test1.Plot(), Media.Test1.Plot().ToChart(), Small.Speed, Media.Uniform, Small.Controls.Shapes,
            Pulse.Spline, PaperTest.Named("1a"), GriddedModel.From(ModelSamples.Values, dx: 10, dz: 10),
            ShotRecords.Simulate(Media.Test1, Spread.Over(Aperture.Unit, 0.5, 1, sources: 3), Top.Free),
            Small.Controls, Small, Small.Wave(3), Result.Survey, Result.Preparation,
            Fixtures.SmallShots.Convert(Top.Rigid),
            Reconstruction.From(Fixtures.SmallShots.Convert(Top.Rigid).Survey).SecondOpinion,
            Result.Gram, Result.Solution, Result.Images, Result.Correct(1), new Ring(),
            Result.Rays, Result.Speed, Result, Result.CompareWith(Media.Test1),
            new Refinement(Result.Speed, Result.Speed, [new(0, 0.1, 0.1, 0)], true, ""),
        ];
        Assert.All(Figures.Drawable, type => Assert.Contains(values, type.IsInstanceOfType));
        Assert.All(values, value =>
        {
            var figure = Parse(Figures.For(value)!);
            Assert.All(figure["data"]!.AsArray(), trace => Assert.Contains(Values(trace!["y"]), double.IsFinite));
            var axes = figure["layout"]!.AsObject()
                .Where(part => part.Key[1..].StartsWith("axis", StringComparison.Ordinal));
            Assert.All(axes, axis => Assert.NotEmpty((string)axis.Value!["title"]!["text"]!));
        });
    }

    [Theory]
    [InlineData("layout", 9000, 1500)]
    [InlineData("layout", 1, 4)]
    [InlineData("narrow", 2, 1)]
    public void A_map_has_equal_scales_and_depth_downwards(string which, double width, double depth)
    {
        var field = Field.From("f", Axis.Between(0, width, 30), Axis.Between(0, -depth, 20), (x1, x2) => x1 + x2);
        var layout = Parse(field.Plot())[which]!;
        Assert.Equal([-depth, 0], Values(layout["yaxis"]!["range"]));
        Assert.Equal(1, Pixels(layout, "xaxis", "width") / width / (Pixels(layout, "yaxis", "height") / depth), 1e-6);

        static double Pixels(JsonNode layout, string axis, string side) =>
            Values(layout[axis]!["domain"]) is [var start, var end] ? (end - start) * (double)layout[side]! : 0;
    }

    [Fact]
    public void True_and_recovered_speed_share_their_colours()
    {
        var layout = Parse(Result.CompareWith(Media.Test1).PlotSpeeds())["layout"]!;
        Assert.All(["cmin", "cmax"],
            end => Assert.Equal((double)layout["coloraxis"]![end]!, (double)layout["coloraxis2"]![end]!));
    }

    [Fact]
    public void True_rays_are_drawn_at_the_positions_and_times_of_the_recovered_ones()
    {
        double[] times = [0.07, 0.3, 0.55, 0.93];
        var starts = Axis.Between(-1, 1, 7);
        var exact = new RayMap(starts, times, Matrix<double>.Build.Dense(4, 7, (_, k) => starts[k]),
            Matrix<double>.Build.Dense(4, 7, (i, _) => -times[i]), 1);
        var traces = Parse(exact.Plot(Media.Uniform.TraceRays(1)))["data"]!;
        Assert.All(["x", "y"], axis => Assert.All(
            Values(traces[0]![axis]).Zip(Values(traces[1]![axis])),
            pair => Assert.Equal(pair.First, pair.Second, 2e-4)));
    }

    [Fact]
    public void Folds_are_marked()
    {
        var rays = Media.Test5.TraceRays(1);
        Assert.NotEmpty(rays.Folds);
        Assert.Equal(rays.Folds.Count, Values(Parse(rays.Plot())["data"]![1]!["x"]).Length);
    }

    [Fact]
    public void An_animation_starts_at_rest_and_has_a_step_for_each_snapshot()
    {
        var figure = Parse(Small.Wave(3).Plot());
        Assert.Equal(9, figure["frames"]!.AsArray().Count);
        Assert.Equal("t = 0.8", (string?)figure["layout"]!["sliders"]![0]!["steps"]![8]!["label"]);
        Assert.All(figure["frames"]![0]!["data"]![0]!["z"]!.AsArray().SelectMany(Values),
            value => Assert.Equal(0, value));
    }

    [Fact]
    public void The_report_quotes_the_score_only_if_there_is_one()
    {
        var score = Result.CompareWith(Media.Test1);
        Assert.Contains(FormattableString.Invariant($"<td>Core</td><td>{score.Core.Median:F2}"),
            Result.ToReport(score).ToHtml());
        Assert.DoesNotContain("<td>Core</td>", Result.ToReport().ToHtml());
    }
}
