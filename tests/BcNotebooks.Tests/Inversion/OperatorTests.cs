using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

/// <summary>The paper's operators, taken literally, against the fast formulas.</summary>
public class OperatorTests
{
    [Fact]
    public void The_connecting_operator_gives_the_Gram_matrix()
    {
        // Where a control still acts at T, in the top two layers, S f jumps, and the two quadratures
        // differ in first order.
        Matrix<double> coarse = Mismatch(1.0 / 48), fine = Mismatch(1.0 / 96);
        Assert.InRange(fine.SubMatrix(6, 12, 6, 12).FrobeniusNorm(), 0, 1e-5);
        Assert.InRange(fine.FrobeniusNorm(), 0, 0.03);
        Assert.InRange(coarse.FrobeniusNorm() / fine.FrobeniusNorm(), 1.7, 2.4);
    }

    [Fact]
    public void The_observation_operator_is_the_adjoint_of_the_control_operator()
    {
        var controls = Controls.Gaussians(3).Shifted(8, 0.8);
        var plan = Simulation.Plan(Media.Test4, controls, 0.01);
        static double Y(double x1, double x2) => 1e6 * (1 + x1) * Math.Sin(5 * x2);
        var (u, observed) = (plan.Wave(2).At(0.8), plan.SolveDual(Y).Observation);
        double inside = u.Values.EnumerateIndexed().Sum(node =>
            node.Item3 * Y(u.X1[node.Item2], u.X2[node.Item1])
            * Media.Test4.DensityAt(u.X1[node.Item2], u.X2[node.Item1])) * 1e-4;
        double outside = observed.EnumerateIndexed().Sum(node => node.Item3 * controls.Shapes.At(2, plan.X1[node.Item1])
            * controls.Pulse.At(plan.Times[node.Item2] / controls.Step)) * 0.01 * plan.Times.Step;
        Assert.Equal(1, outside / inside, 1e-3);
    }

    [Fact]
    public void A_standing_dual_wave_matches_its_closed_form()
    {
        var dual = Simulation.Plan(Media.Uniform, Controls.Tents(3).Shifted(8, 1), 0.01)
            .SolveDual((_, x2) => Math.Sin(4 * x2));
        Assert.Equal(Math.Sin(4 * -0.3) * Math.Sin(4 * (0.5 - 1)) / 4, dual.Wave.At(0.5).At(0, -0.3), 1e-4);
    }

    [Fact]
    public void The_jump_arrives_with_the_amplitude_that_ray_spreading_predicts()
    {
        const double Depth = 0.6, Cell = 1.0 / 160;
        var (medium, rays) = (Media.Test1, Media.Test1.TraceRays(Depth, new(-3, 3), rays: 241, points: 2));
        var front = Interpolate.Linear(rays.X1.Row(1), rays.X2.Row(1));
        var plan = Simulation.Plan(medium, Controls.Tents(3).Shifted(4, 0.75), Cell);
        double Jump(double x1, double x2) =>
            (1 + SpecialFunctions.Erf((front.Interpolate(x1) - x2) / (2.5 * Cell))) / 2;
        var trace = plan.SolveDual(Jump).Observation.Row((int)plan.X1.IndexOf(0));
        double At(double lag) => trace[(int)Math.Round((0.75 - Depth - lag) / plan.Times.Step)];
        double spreading = (rays.X1[1, 121] - rays.X1[1, 119]) / (2 * rays.Starts.Step);
        double beta = Math.Sqrt(spreading / (medium.SpeedAt(0, 0) * medium.SpeedAt(0, rays.X2[1, 120])));
        Assert.Equal(1, (2 * At(0.05) - At(0.1)) / beta, 0.01);
        Assert.Equal(0, At(-0.06), 0.005);
    }

    [Fact]
    public void The_dual_system_refuses_what_it_cannot_solve()
    {
        var controls = Controls.Tents(3).Shifted(4, 0.5);
        AssertRefused(
            () => Simulation.Plan(Media.Test1, controls, scheme: Scheme.Weno).SolveDual((_, _) => 1), "leapfrog");
        AssertRefused(() => Simulation.Plan(Media.Test1, controls).SolveDual((_, _) => double.NaN), "final velocity");
    }

    /// <summary>½ (R J S f, S g) less the fast Gram matrix, relative to it. Each J S f is really sent.</summary>
    private static Matrix<double> Mismatch(double cell)
    {
        const int Shapes = 3, Shifts = 6;
        var shapes = Controls.Gaussians(Shapes);
        var survey = Survey.Simulate(Media.Test4, shapes.Shifted(Shifts, 0.6), cell);
        var (count, dt, perStep) = (survey.Times.Count, survey.Times.Step, survey.Times.Count / 2 / Shifts);
        Vector<double> Extended(int layer) => Vector<double>.Build.Dense(count, n =>
            Math.Sign(count / 2 - n) * Pulse.Spline.At(layer + 1 - Math.Abs(n - count / 2.0 + 0.5) / perStep));
        var integration = Matrix<double>.Build.Dense(count, count, (n, m) => m < n && (n - m) % 2 == 1 ? 2 * dt : 0);
        var literal = Matrix<double>.Build.Dense(Shapes * Shifts, Shapes * Shifts);
        for (int i = 0; i < Shifts; i++)
        {
            var signal = integration * Extended(i);
            var pulse = Pulse.From(steps => signal[(int)Math.Round(steps * perStep)], 2 * Shifts);
            var sent = Survey.Simulate(Media.Test4, shapes.Shifted(Shifts, 0.6, pulse), cell);
            for (int l = 0; l < Shapes; l++)
                for (int j = 0; j < Shifts; j++)
                    literal.SetSubMatrix(i * Shapes + l, j * Shapes,
                        (sent.Shapes * (sent.Response(l) * Extended(j)) * (cell * dt / 2)).ToRowMatrix());
        }
        var fast = GramSystem.From(survey).Matrix;
        return (literal - fast) / fast.FrobeniusNorm();
    }
}
