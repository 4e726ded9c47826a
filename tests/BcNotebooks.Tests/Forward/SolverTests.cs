using MathNet.Numerics;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class SolverTests
{
    private static double Smooth(double t) => t is > 0 and < 1 ? Math.Pow(Math.Sin(Math.PI * t), 6) : 0;

    [Fact]
    public void Flux_of_a_cosine_matches_the_Bessel_closed_form()
    {
        // In a uniform medium f = cos(kx) θ(t) has the flux θ'/c + k ∫ θ(s) J₁(ck(t − s)) / (t − s) ds at x = 0.
        const double K = 6, C = 1.3, Length = 0.5;
        var shapes = Controls.Custom(
            2, (l, x) => Math.Cos(K * x + l) * Math.Exp(-Math.Pow(x / 2.5, 40)), new(-2.5, 2.5));
        var controls = shapes.Shifted(4, 0.5, Pulse.From(steps => Smooth(steps / 4), 4));
        var survey = Survey.Simulate(Medium.FromSpeed((_, _) => C), controls, cell: 0.005);
        var trace = survey.Response(0).Row((int)survey.Receivers.IndexOf(0));
        double Exact(double t) => (Smooth((t + 1e-6) / Length) - Smooth((t - 1e-6) / Length)) / 2e-6 / C
            + K * Integrate.GaussLegendre(
                s => Smooth(s / Length) * SpecialFunctions.BesselJ(1, C * K * (t - s)) / (t - s),
                0, Math.Min(t, Length), 64);
        double error = Enumerable.Range(1, trace.Count - 1).Max(n => Math.Abs(trace[n] - Exact(survey.Times[n])));
        Assert.InRange(error / trace.AbsoluteMaximum(), 0, 1e-3);
    }

    [Theory]
    [InlineData(false, 3.7, 4.4)]
    [InlineData(true, 1.8, 2.3)]
    public void A_plane_wave_converges_with_order_four_in_space_and_two_in_time(
        bool shrinkTimeStep, double least, double most)
    {
        double Error(int cells)
        {
            int steps = shrinkTimeStep ? 6 * cells : 600;
            var box = new Box(new(0, 1.0 / cells, 5 * cells), new(0, -1.0 / cells, 2 * cells),
                [.. Enumerable.Repeat(1.0, 10 * cells * cells)]);
            var scheme = new Leapfrog(box, shrinkTimeStep ? 0.5 / cells : 1.5 / steps);
            steps = (int)Math.Round(1.5 / scheme.TimeStep);
            double[] flat = [.. Enumerable.Range(0, 5 * cells).Select(i => i > 1 && i < 5 * cells - 2 ? 1.0 : 0)];
            var shot = new Propagator(scheme);
            var source = new BoundaryValues(
                [(flat, [.. Enumerable.Range(0, steps + 2).Select(n => Smooth(n * scheme.TimeStep))])]);
            shot.Start(new BoundarySource(scheme, source), null, scheme.Everywhere());
            shot.AdvanceTo(steps);
            return Enumerable.Range(0, 2 * cells)
                .Max(j => Math.Abs(shot.Wave.Row(j)[5 * cells / 2] * source.Scale - Smooth(1.5 - (double)j / cells)));
        }
        int coarse = shrinkTimeStep ? 64 : 16;
        Assert.InRange(Math.Log2(Error(coarse) / Error(2 * coarse)), least, most);
    }

    public static TheoryData<int> VectorPaths => [.. Enumerable.Range(1, Math.Max(1, (int)Stencil.Best))];

    [Theory]
    [MemberData(nameof(VectorPaths))]
    public void Vector_paths_agree_with_the_scalar_one(int instructions)
    {
        var plan = Simulation.Plan(Media.Test4, Controls.Gaussians(5).Shifted(8, 0.6));
        Survey Run(Instructions chosen) =>
            Recording.Run(plan, new Leapfrog(plan.Box, plan.Times.Step) { Instructions = chosen }, skip: true);
        Assert.InRange(Difference(Run(Instructions.Scalar), Run((Instructions)instructions)), 0, 2e-6);
    }

    public static TheoryData<string> HardMedia =>
        ["test3", "test5", "uniform", "thin fast layer", "fast dike", "rough"];

    [Theory]
    [MemberData(nameof(HardMedia))]
    public void Skipping_silent_nodes_changes_no_sample_beyond_rounding(string name)
    {
        var medium = Media.Find(name) ?? Medium.FromSpeed(name switch
        {
            "thin fast layer" => (_, x2) => Math.Abs(x2 + 0.2) < 0.012 ? 3 : 1,
            "fast dike" => (x1, x2) => Math.Abs(x1 + x2) < 0.02 ? 2.5 : 1,
            _ => (x1, x2) => 1.5 + Math.Sin(91 * x1 + 7 * Math.Sin(53 * x2)) * Math.Cos(77 * x2) / 2,
        });
        var plan = Simulation.Plan(medium, Controls.Tents(5).Shifted(32, 0.9), cell: 0.01);
        var everywhere = Recording.Run(plan, new Leapfrog(plan.Box, plan.Times.Step), skip: false);
        Assert.InRange(Difference(plan.Run(), everywhere), 0, 3e-6);
    }

    [Fact]
    public void The_walls_send_no_echo_into_the_record()
    {
        // Twice the time at the same step gives a box twice as large, and the same first half of the record.
        var medium = Medium.FromSpeed((x1, x2) => 1 + 0.5 * Math.Exp(-x1 * x1 - 20 * x2 * x2));
        Survey near = Survey.Simulate(medium, Controls.Tents(3).Shifted(16, 0.8), 0.0125);
        Survey far = Survey.Simulate(medium, Controls.Tents(3).Shifted(32, 1.6), 0.0125);
        var a = near.Response(0).Row((int)near.Receivers.IndexOf(-0.9));
        var b = far.Response(0).Row((int)far.Receivers.IndexOf(-0.9));
        Assert.InRange((a - b.SubVector(0, a.Count)).AbsoluteMaximum() / a.AbsoluteMaximum(), 0, 1e-5);
    }

    [Fact]
    public void A_coarse_grid_draws_a_warning_with_numbers()
    {
        var controls = Controls.Tents(31).Shifted(32, 1);
        Assert.Empty(Simulation.Plan(Media.Test1, controls).Warnings);
        Assert.Matches(@"0\.05 are too coarse.* 1\.[23] cells.*Use cells of 0\.01",
            Assert.Single(Survey.Simulate(Media.Test1, controls, 0.05).Warnings));
    }

    [Theory]
    [InlineData(0, "is 0 at")]
    [InlineData(-2, "is -2 at")]
    [InlineData(double.NaN, "is NaN at")]
    public void A_speed_that_is_not_positive_is_named(double speed, string words) => AssertRefused(
        () => Survey.Simulate(Medium.FromSpeed((_, x2) => x2 < -0.3 ? speed : 1, "mine"),
            Controls.Tents(5).Shifted(8, 1)),
        "mine", words, "x2 = -0.3");

    [Fact]
    public void What_lies_beyond_the_reach_of_the_waves_does_not_matter()
    {
        var controls = Controls.Tents(15).Shifted(32, 0.5);
        var bounded = Medium.FromSpeed((_, x2) => x2 < -0.8 ? double.NaN : 1);
        Assert.Equal(0, Difference(Survey.Simulate(bounded, controls), Survey.Simulate(Media.Uniform, controls)));
    }

    [Fact]
    public void Long_work_reports_progress_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var observer = new Observer(status => { if (status.Fraction > 0.2) stop.Cancel(); });
        Assert.ThrowsAny<OperationCanceledException>(() => Survey.Simulate(
            Media.Test1, Controls.Tents(31).Shifted(8, 1), progress: observer, cancellation: stop.Token));
    }

    internal sealed class Observer(Action<WorkStatus> action) : IProgress<WorkStatus>
    {
        public void Report(WorkStatus value) => action(value);
    }
}
