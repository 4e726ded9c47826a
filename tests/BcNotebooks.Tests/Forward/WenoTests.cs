using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class WenoTests
{
    private static readonly Controls Gentle =
        Controls.Gaussians(2, new(-0.3, 0.3)).Shifted(4, 0.5, Pulse.From(steps => Smooth(steps / 4), 4));

    private static double Smooth(double t) => t is > 0 and < 1 ? Math.Pow(Math.Sin(Math.PI * t), 6) : 0;

    [Fact]
    public void A_plane_wave_converges_with_order_three()
    {
        var flat = Controls.Custom(2, (_, x) => Math.Exp(-Math.Pow(x, 20)))
            .Shifted(4, 0.5, Pulse.From(steps => Smooth(steps / 3), 3));
        double Error(int cells)
        {
            var plan = Simulation.Plan(Medium.FromSpeed((_, _) => 1.25), flat, 1.0 / cells, Scheme.Weno);
            var wave = plan.Wave(0).At(0.5);
            return wave.X2.ToArray().Average(x2 => Math.Abs(wave.At(0, x2) - Smooth((0.5 + x2 / 1.25) / 0.375)))
                * wave.X2.End;
        }
        Assert.InRange(Math.Log2(Error(128) / Error(256)), 2.7, 3.5);
    }

    [Fact]
    public void Both_schemes_converge_to_the_same_data_where_the_speed_varies()
    {
        double Gap(int cells) => Difference(
            Survey.Simulate(Media.Test4, Gentle, 1.0 / cells),
            Survey.Simulate(Media.Test4, Gentle, 1.0 / cells, Scheme.Weno));
        double coarse = Gap(64), fine = Gap(128);
        Assert.InRange(fine, 1e-6, 2e-3);
        Assert.InRange(Math.Log2(coarse / fine), 2.7, 3.6);
    }

    [Fact]
    public void Skipping_silent_cells_changes_no_sample_beyond_rounding()
    {
        var plan = Simulation.Plan(Media.Test5, Controls.Tents(2).Shifted(16, 0.8), scheme: Scheme.Weno);
        var everywhere = Recording.Run(plan, new Leapfrog(plan.Box, plan.Times.Step), skip: false);
        Assert.InRange(Difference(plan.Run(), everywhere), 0, 1e-5);
    }

    [Fact]
    public void The_data_do_not_depend_on_the_units()
    {
        var plain = Survey.Simulate(Media.Test4, Controls.Gaussians(2).Shifted(8, 0.5), 0.03, Scheme.Weno).Response(0);
        var metres = Survey.Simulate(Media.Test4.Scaled(2000, 1000),
            Controls.Gaussians(2, new(-2000, 2000)).Shifted(8, 1), 60, Scheme.Weno);
        Assert.InRange((2000 * metres.Response(0) - plain).FrobeniusNorm() / plain.FrobeniusNorm(), 0, 1e-4);
    }

    [Fact]
    public void A_sharp_contrast_of_ten_leaves_the_wave_bounded()
    {
        var blocks = Medium.FromSpeed((x1, x2) => Math.Sin(23 * x1) * Math.Cos(19 * x2) > 0 ? 1 : 0.1);
        var wave = Simulation.Plan(blocks, Controls.Tents(3).Shifted(16, 2), 0.025, Scheme.Weno).Wave(1);
        Assert.InRange(wave.At(2).Values.Enumerate().Max(Math.Abs), 1e-4, 1);
    }

    [Fact]
    public void Damping_lowers_the_condition_number()
    {
        double Condition(Scheme scheme) =>
            GramSystem.From(Survey.Simulate(Media.Test1, Controls.Tents(16).Shifted(16, 1), 1.0 / 68, scheme))
                .ConditionNumbers()[^1];
        Assert.InRange(Condition(Scheme.Leapfrog) / Condition(Scheme.Weno), 1e3, 1e5);
    }

    [Fact]
    public void It_reports_progress_and_can_be_cancelled()
    {
        using var stop = new CancellationTokenSource();
        var observer = new SolverTests.Observer(status => { if (status.Fraction > 0) stop.Cancel(); });
        var plan = Simulation.Plan(Media.Test1, Controls.Tents(200).Shifted(4, 0.05), 0.01, Scheme.Weno);
        Assert.ThrowsAny<OperationCanceledException>(() => plan.Run(observer, stop.Token));
        Assert.ThrowsAny<OperationCanceledException>(() => plan.Wave(0, stop.Token));
    }

    [Fact]
    public void The_command_line_selects_it_and_names_the_choices()
    {
        using var folder = new TempFolder();
        string[] command =
            ["simulate", "test1", "--shapes", "3", "--shifts", "4", "--out", folder["a.npz"], "--scheme"];
        Assert.Equal("weno", (string)Bcm.Json([.. command, "WENO"])["settings"]!["scheme"]!);
        var expected = Survey.Simulate(Media.Test1, Controls.Tents(3).Shifted(4, 1), scheme: Scheme.Weno);
        Assert.Equal(0, Difference(expected, Survey.Load(folder["a.npz"])));
        Bcm.Run([.. command, "upwind"]).AssertRefused("upwind", "leapfrog", "weno");
    }
}
