using System.Globalization;
using System.Text.RegularExpressions;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

public class PlanningTests
{
    [Theory]
    [InlineData(0, 1000, false)]
    [InlineData(-20, 1020, false)]
    [InlineData(-500, 500, true)]
    [InlineData(5000, 6000, true)]
    public void An_aperture_beside_a_gridded_model_gets_a_warning(double from, double to, bool warned)
    {
        var model = GriddedModel.From(Matrix<double>.Build.Dense(51, 101, 2000), 10);
        var plan = Simulation.Plan(model, Controls.Tents(7, new(from, to)).Shifted(8, 0.2));
        Assert.Equal(warned,
            plan.Warnings.Any(warning => warning.Contains("beyond the model", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(1024, 1024, null)]
    [InlineData(15, 16, 1e-9)]
    [InlineData(15, 16, 1e-320)]
    public void A_huge_job_is_refused_before_the_medium_is_sampled_finely(int shapes, int shifts, double? cell)
    {
        int asked = 0;
        var medium = Medium.FromSpeed(
            (_, _) => ++asked < 100_000 ? 1 : throw new InvalidOperationException("Sampled."));
        var error = Assert.Throws<InputException>(
            () => Simulation.Plan(medium, Controls.Tents(shapes).Shifted(shifts, 1), cell));
        Assert.Contains("'cell'", error.Message);
    }

    [Fact]
    public void Advice_on_a_coarse_grid_names_a_cell_that_works()
    {
        var controls = Controls.Tents(15).Shifted(16, 0.5);
        var coarse = Simulation.Plan(Media.Test1, controls, cell: 0.17);
        string refusal = Assert.Throws<InputException>(coarse.RequireDistinctShapes).Message;
        foreach (string message in new[] { refusal, Assert.Single(coarse.Warnings) })
        {
            var plan = Simulation.Plan(Media.Test1, controls, Advised(message));
            plan.RequireDistinctShapes();
            Assert.Empty(plan.Warnings);
            Assert.InRange(Reconstruction.From(plan.Run()).Speed.CompareWith(Media.Test1).Core.Median, 0, 3);
        }
        var spread = Spread.Over(Aperture.Unit, 0.7, 1, sources: 15);
        double cell = Advised(Assert.Single(new ShotPlan(Media.Uniform, spread, Top.Rigid, 0.1).Warnings));
        Assert.Empty(new ShotPlan(Media.Uniform, spread, Top.Rigid, cell).Warnings);

        static double Advised(string message) => double.Parse(
            Regex.Match(message, @"([0-9.]+) or less \('cell'\)").Groups[1].Value, CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData(0.02, 1, 15)]
    [InlineData(0.005, 0.2, 15)]
    [InlineData(0.005, 1, 2)]
    public void Each_cure_for_a_job_that_is_too_large_works(double cell, double time, int shapes)
    {
        Limits.Local.Value = (null, 0.15 / 60 / Environment.ProcessorCount);
        Fixtures.AssertRefused(() => Simulation.Plan(Media.Uniform, Controls.Tents(15).Shifted(8, 1), 0.005),
            "'cell'", "'observationTime'", "'count'");
        Simulation.Plan(Media.Uniform, Controls.Tents(shapes).Shifted(8, time), cell);
    }

    [Fact]
    public void A_pulse_that_cannot_be_sent_is_refused_by_the_plan()
    {
        Assert.Contains("zero up to the time T", Refusal(Pulse.From(steps => Pulse.Spline.At(steps - 9), 12)));
        Assert.Contains("must be finite",
            Refusal(Pulse.From(steps => steps == 1 ? double.NaN : Pulse.Spline.At(steps), 3)));

        static string Refusal(Pulse pulse) => Assert.Throws<InputException>(
            () => Simulation.Plan(Media.Uniform, Controls.Tents(7).Shifted(8, 1, pulse))).Message;
    }

    [Fact]
    public void An_error_in_a_shape_surfaces_as_itself()
    {
        var controls = Controls.Custom(4, (_, _) => throw new FormatException()).Shifted(8, 1);
        Assert.Throws<FormatException>(() => Survey.Simulate(Media.Uniform, controls));
    }

    [Fact]
    public void The_surface_speed_is_found_from_a_pulse_that_fills_the_record()
    {
        var pulse = Pulse.From(steps => Math.Pow(Math.Sin(Math.PI * steps / 16), 2), 16);
        var survey = Survey.Simulate(Media.Uniform, Controls.Gaussians(9).Shifted(8, 0.5, pulse));
        Assert.Equal(1, SurfaceSpeed.Mean(survey), 0.03);
    }
}
