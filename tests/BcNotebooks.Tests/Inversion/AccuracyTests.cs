using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class AccuracyTests
{
    [Theory]
    [InlineData("uniform", 0.3, 2.5)]
    [InlineData("test1", 0.45, 1.3)]
    [InlineData("test2", 0.7, 3.2)]
    [InlineData("test3", 1.1, 3.7)]
    [InlineData("test4", 1.9, 7.3)]
    [InlineData("test5", 5.5, 29)]
    public void Presets_are_recovered(string name, double median, double p90)
    {
        var medium = Media.Find(name)!;
        var survey = Survey.Simulate(medium, new RunSettings().ControlsFor(medium));
        AssertWithin(Reconstruction.From(survey).CompareWith(medium).Core, median, p90);
    }

    [Theory]
    [InlineData("test1", 0.6, 1.6)]
    [InlineData("test3", 1.9, 4.5)]
    [InlineData("test4-metres", 1.9, 7.3)]
    public void Surveys_from_another_solver_are_recovered(string name, double median, double p90) =>
        AssertWithin(Reconstruction.From(ReferenceSurvey(name)).CompareWith(TruthOf(name)).Core, median, p90);

    [Theory]
    [InlineData(2000, 1500, 5000)]
    [InlineData(1e-5, 5000, -3e-3)]
    public void Other_units_give_the_same_result(double length, double speed, double centre)
    {
        static Score Run(Medium medium, Aperture aperture, double time) =>
            Reconstruction.From(Survey.Simulate(medium, Controls.Tents(15, aperture).Shifted(16, time)))
                .CompareWith(medium);
        var plain = Run(Media.Test4, Aperture.Unit, 1);
        var scaled = Run(
            Media.Test4.Scaled(length, speed, centre), new(centre - length, centre + length), length / speed);
        Assert.Equal(plain.Core.Median, scaled.Core.Median, 0.02);
        Assert.Equal(
            1, scaled.Recovered.At(centre + 0.3 * length, -0.4 * length) / speed / plain.Recovered.At(0.3, -0.4), 1e-3);
    }

    [Fact]
    public void The_image_of_one_is_the_slowness_in_a_uniform_medium()
    {
        var survey = Survey.Simulate(Medium.FromSpeed((_, _) => 2), Controls.Gaussians(21).Shifted(16, 0.25));
        var images = GramSystem.From(survey).Solve().Images().Smooth();
        Assert.All(images.One.Column(40), value => Assert.Equal(0.5, value, 0.04));
    }

    [Fact]
    public void Differentiating_true_rays_returns_the_true_speed_and_nothing_outside_the_tube()
    {
        var speed = Media.Test4.TraceRays(1, rays: 81, points: 81).Differentiate();
        AssertWithin(speed.CompareWith(Media.Test4).Tube, 0.03, 0.1);
        Assert.True(double.IsNaN(speed.At(1.2, -0.05)) && double.IsNaN(speed.At(0, -1.3)));
        Assert.Empty(speed.Warnings);
    }

    [Fact]
    public void Folded_rays_are_reported()
    {
        var x1 = Matrix<double>.Build.Dense(5, 3, (i, k) => (k - 1) * (1 - 0.45 * i));
        var rays = new RayMap(
            Axis.Between(-1, 1, 3), [0, 1, 2, 3, 4], x1, Matrix<double>.Build.Dense(5, 3, (i, _) => -i), 4);
        Assert.Equal([(2, 0), (2, 1), (3, 0), (3, 1)], rays.Folds);
        Assert.Contains("fold in 4 of 8", Assert.Single(rays.Differentiate().Warnings));
    }

    [Fact]
    public void The_score_uses_fixed_points_and_counts_the_uncovered_as_wholly_wrong()
    {
        // Ten percent too fast down to a depth of 0.51: 17 of the core's 29 rows.
        var field = Field.From("speed", Axis.Between(-1, 1, 11), Axis.Between(0, -0.51, 11), (_, _) => 1.1);
        var score = new SpeedMap(field, Aperture.Unit, 1).CompareWith(Media.Uniform);
        Assert.Equal((29 * 29, 12 * 29, 37 * 35), (score.Core.Points, score.Core.Uncovered, score.Tube.Points));
        Assert.Equal(10, score.Core.Median, 1e-9);
        Assert.Equal(100, score.Core.P90);
    }

    [Fact]
    public void Every_step_can_be_rebuilt_from_its_numbers()
    {
        var whole = Reconstruction.From(Small, 1e-5);
        var responses = Enumerable.Range(0, 7).Select(Small.Response);
        var survey = new Survey(
            Small.Receivers, Small.Times, Small.Shapes, Small.Pulse, responses, 0.5, 8, Aperture.Unit);
        var gram = GramSystem.From(survey);
        var system = new GramSystem(survey, gram.Matrix, gram.HarmonicProducts);
        var raw = new Solution(system, 1e-5, gram.Solve(1e-5).Coefficients).Images();
        var images = new Images(raw.Starts, raw.TravelTimes, raw.One, raw.X1, raw.X2, 0.5);
        var speed = images.Smooth(whole.Images.Smoothing).RayMap().Differentiate();
        Assert.Equal(whole.Speed.At(0.1, -0.2), speed.At(0.1, -0.2), 1e-9);
    }
}
