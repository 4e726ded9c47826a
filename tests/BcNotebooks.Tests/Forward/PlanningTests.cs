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
        Assert.Equal(warned, plan.Warnings.Any(warning => warning.Contains("beyond the model", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(1024, 1024, null)]
    [InlineData(15, 16, 1e-9)]
    [InlineData(15, 16, 1e-320)]
    public void A_huge_job_is_refused_before_the_medium_is_sampled_finely(int shapes, int shifts, double? cell)
    {
        int asked = 0;
        var medium = Medium.FromSpeed((_, _) => ++asked < 100_000 ? 1 : throw new InvalidOperationException("Sampled."));
        var error = Assert.Throws<InputException>(() => Simulation.Plan(medium, Controls.Tents(shapes).Shifted(shifts, 1), cell));
        Assert.Contains("--cell", error.Message);
    }

    [Fact]
    public void A_pulse_that_cannot_be_sent_is_refused_by_the_plan()
    {
        Assert.Contains("zero up to the time T", Refusal(Pulse.From(steps => Pulse.Spline.At(steps - 9), 12)));
        Assert.Contains("must be finite", Refusal(Pulse.From(steps => steps == 1 ? double.NaN : Pulse.Spline.At(steps), 3)));

        static string Refusal(Pulse pulse) =>
            Assert.Throws<InputException>(() => Simulation.Plan(Media.Uniform, Controls.Tents(7).Shifted(8, 1, pulse))).Message;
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
