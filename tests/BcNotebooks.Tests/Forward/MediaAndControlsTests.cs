using CsCheck;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class MediaAndControlsTests
{
    [Fact]
    public void Rays_in_a_linear_gradient_are_circular_arcs() => Gen.Double[0.05, 0.4].Seeded().Sample(gradient =>
    {
        // With c = 1 + g x¹, the ray from γ circles the point (−1/g, 0): x¹ + 1/g = r sech gξ and x² = −r tanh gξ.
        var rays = Medium.FromSpeed((x1, _) => 1 + gradient * x1).TraceRays(1.5, rays: 5, points: 7);
        for (int i = 0; i < 7; i++)
            for (int k = 0; k < 5; k++)
            {
                double radius = rays.Starts[k] + 1 / gradient, angle = gradient * rays.TravelTimes[i];
                Assert.Equal(radius / Math.Cosh(angle) - 1 / gradient, rays.X1[i, k], 1e-8);
                Assert.Equal(-radius * Math.Tanh(angle), rays.X2[i, k], 1e-8);
            }
    }, iter: 10, threads: 1);

    [Fact]
    public void Crossing_rays_are_found()
    {
        Assert.Empty(Media.Test1.TraceRays(1).Folds);
        Assert.NotEmpty(Medium.FromSpeed((x1, _) => 1 - 0.5 * Math.Exp(-20 * x1 * x1)).TraceRays(1.5).Folds);
    }

    [Fact]
    public void Presets_have_the_values_of_the_papers_formulas()
    {
        Assert.Equal(2, Media.Test1.DensityAt(0, -0.5), 1e-12);
        Assert.Equal(1.125 + Math.Exp(-0.5), Media.Test2.DensityAt(0, -0.25), 1e-12);
        Assert.Equal(1.125 - 1.25 * Math.Exp(-0.5), Media.Test3.DensityAt(0, -0.25), 1e-12);
        Assert.Equal(1, Media.Test4.DensityAt(0, -0.25), 1e-12);
        Assert.Equal(5, Media.Test5.DensityAt(0.35, -0.37), 1e-3);
        Assert.Equal(1, Media.Test5.DensityAt(-0.3, -0.5), 1e-3);
    }

    [Fact]
    public void The_tent_is_the_papers_formula() => Gen.Double[0.01, 2.3].Seeded().Sample(steps =>
    {
        double t = steps - 0.125, d = 1.0 / 64;
        double Cosh(double u) => Math.Cosh(u / (2 * d));
        double paper = d / (1 - Math.Exp(-1 / d)) * Math.Log(Cosh(2 - t) * Cosh(t) / Math.Pow(Cosh(1 - t), 2));
        Assert.Equal(paper, Pulse.Tent.At(steps), 1e-12);
    }, threads: 1);

    [Fact]
    public void Shifted_pulses_add_up_to_one() => Gen.Double[0, 1].Seeded().Sample(offset =>
    {
        Assert.All([Pulse.Tent, Pulse.Spline],
            pulse => Assert.Equal(1, Enumerable.Range(0, 4).Sum(shift => pulse.At(offset + shift)), 1e-5));
    }, threads: 1);

    [Fact]
    public void Trigonometric_shapes_are_nearly_orthogonal()
    {
        var shapes = Controls.Trigonometric(8).Sample(Axis.Between(-2, 2, 2001));
        var mass = shapes * shapes.Transpose() * 0.002;
        Assert.All(mass.EnumerateIndexed(),
            entry => Assert.Equal(entry.Item1 != entry.Item2 ? 0 : entry.Item1 == 0 ? 2 : 1, entry.Item3, 0.07));
    }

    [Fact]
    public void Unusable_controls_are_named()
    {
        AssertRefused(() => Controls.Tents(0), "number of shapes", "0");
        AssertRefused(() => Controls.Tents(5).Shifted(8, -1), "observationTime", "-1");
        AssertRefused(() => Pulse.From(_ => 1, 2), "rise from zero");
        AssertRefused(() =>
            Survey.Simulate(Media.Uniform, Controls.Custom(3, (l, x) => Math.Cos(l * x)).Shifted(8, 1)), "die away");
        var twins = Controls.Custom(3, (_, x) => Math.Exp(-20 * x * x)).Shifted(8, 1);
        AssertRefused(() => GramSystem.From(Survey.Simulate(Media.Uniform, twins)), "independent");
    }
}
