using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class GradientTests : IDisposable
{
    private readonly FitProblem _problem =
        FitSetup.For(Small, Reconstruction.From(Small).Speed, Repairs.None, default).Problem;
    private readonly FitStage _stage;
    private readonly Random _random = new(5);

    public GradientTests() => _stage = new(_problem, _problem.NoChange, StagePlan.ForJudging, default);

    public void Dispose() => _stage.Dispose();

    [Fact]
    public void The_bumps_pass_the_dot_test()
    {
        var bumps = _problem.Space.On(_stage.Grid.X1, _stage.Grid.X2);
        double[] coefficients = Draw(_problem.Space.Count), nodes = Draw(_stage.Grid.Speeds.Length);
        double forward = Simd.Dot(bumps.Expand(coefficients), nodes);
        Assert.Equal(1, forward / Simd.Dot(coefficients, bumps.Collect(nodes)), 1e-10);
    }

    [Fact]
    public void The_adjoint_wave_of_a_survey_passes_the_dot_test() => AssertAdjoint(_stage.Misfit, _stage.Grid);

    [Theory]
    [InlineData(Top.Free, 0.03)]
    [InlineData(Top.Rigid, 0)]
    [InlineData(Top.Open, 0.03)]
    public void The_adjoint_wave_of_points_between_the_nodes_passes_the_dot_test(Top top, double depth)
    {
        // The test needs no medium behind the data, so the traces are random. The open top has a sponge.
        var times = Axis.Between(0, 1.2, 121);
        double[] receivers = [.. Enumerable.Range(0, 9).Select(i => -0.6 + 0.137 * i)];
        var gathers = new[] { -0.31, 0.02, 0.43 }.Select(source =>
            new Gather(source, receivers, Array.ConvertAll(receivers, _ => Simd.Scaled(1e-3, Draw(times.Count)))));
        var records = new ShotRecords(gathers, times, times.ToArray().Select(Wavelets.Ricker(5, 0.3)), depth);
        var echoes = new EchoTraces(records, top, LineSpeed: 1, Unevenness: 0, RecordPower: 1, NoiseDensity: 0);
        var traces = new LineExperiment(echoes, new(-0.31, 0.43), 0.5, [], default);
        var medium = Medium.FromSpeed((_, x2) => 1 - 0.5 * x2);
        var grid = traces.Plan(StagePlan.ForJudging, medium, slowSpeed: 0.6, default);

        // With so small a pulse width every step is kept, and the gradient is exact.
        var filter = new ResamplingFilter(times, grid.Steps, new(0.04, Corner: 16, Integrations: 1), grid.Steps.Step);
        var sponge = top == Top.Open ? new Sponge(Start: 0.05, Thickness: 0.2, Rate: 20, Power: 2) : null;
        var waves = new ShotWaves(echoes, Supershot.Draw(records, 0.1, 0), grid.Box, sponge, filter, default);
        using var misfit = new WaveformMisfit(waves, grid.Box, default);
        AssertAdjoint(misfit, grid.Box);
    }

    [Fact]
    public void The_adjoint_wave_of_a_ring_passes_the_dot_test()
    {
        var (ring, times) = (new Ring(0.4, 12, centerX1: 2, centerX2: -3, firstAngle: 0.1), Axis.Between(0, 1.2, 121));
        double[] positions = ring.Positions.ToArray();
        var gathers = positions.Select(source =>
            new Gather(source, positions, Array.ConvertAll(positions, _ => Simd.Scaled(1e-3, Draw(times.Count)))));
        var records = new ShotRecords(gathers, times, times.ToArray().Select(Wavelets.Ricker(5, 0.3))) { Ring = ring };
        var echoes = new EchoTraces(records, Top.Open, LineSpeed: 1, Unevenness: 0, RecordPower: 1, NoiseDensity: 0);
        var medium = Medium.FromSpeed((_, x2) => -0.5 - 0.5 * x2).InWater(ring);
        var grid = new RingExperiment(echoes, []).Plan(StagePlan.ForJudging, medium, slowSpeed: 0.6, default);

        var filter = new ResamplingFilter(times, grid.Steps, new(0.04, Corner: 16, Integrations: 0), grid.Steps.Step);
        var waves = new ShotWaves(echoes, Supershot.Draw(records, 0.1, 0), grid.Box, null, filter, default);
        using var misfit = new WaveformMisfit(waves, grid.Box, default);
        AssertAdjoint(misfit, grid.Box);
    }

    [Fact]
    public void The_objective_passes_the_Taylor_test()
    {
        double[] point = [.. Draw(_problem.Space.Count).Select(value => 0.3 * value)], direction = Draw(point.Length);
        var objective = _stage.Objective([.. point.Select(_ => 1.5)], 1e-3);
        var (value, gradient, _) = objective(point);
        double ValueAt(double step) => objective([.. point.Zip(direction, (p, d) => p + step * d)]).Value;
        double Remainder(double step) => Math.Abs(ValueAt(step) - value - step * Simd.Dot(gradient, direction));
        Assert.All([0.08, 0.04, 0.02],
            step => Assert.InRange(Math.Log2(Remainder(step) / Remainder(step / 2)), 1.9, 2.1));
    }

    [Fact]
    public void Lbfgs_finds_the_minimum_of_Rosenbrocks_valley()
    {
        var last = Lbfgs.Descend([-1.2, 1], p =>
        {
            double across = p[1] - p[0] * p[0];
            double[] gradient = [-400 * across * p[0] - 2 * (1 - p[0]), 200 * across];
            return (100 * across * across + Math.Pow(1 - p[0], 2), gradient, 0);
        }, 0.1, [1.0, 1.0]).Take(1000).Last();
        Assert.All(last.Point, coordinate => Assert.Equal(1, coordinate, 1e-6));
    }

    [Fact]
    public void No_stage_shares_the_grid_that_made_the_data()
    {
        var survey = Survey.Simulate(Media.Test1, Controls.Tents(7).Shifted(8, 0.5), _stage.Grid.Cell);
        var problem = FitSetup.For(survey, Reconstruction.From(Small).Speed, Repairs.None, default).Problem;
        using var stage = new FitStage(problem, problem.NoChange, StagePlan.ForJudging, default);
        Assert.True(Math.Abs(stage.Grid.Cell / survey.Receivers.Step - 1) > 0.1);
    }

    /// <summary>
    /// ⟨J δ, w r⟩ = ⟨δ, Jᵀ w r⟩ for the derivative J of the signals by log c, with a rough δ from the boundary down.
    /// </summary>
    private void AssertAdjoint(WaveformMisfit misfit, Box grid)
    {
        double[] speeds = grid.Speeds, change = Draw(speeds.Length);
        Array.Clear(change, 0, Math.Max(0, (int)grid.X2.IndexOf(0)) * grid.X1.Count);
        double[] weights = [.. Draw(misfit.Waves.Measured.Length).Select(Math.Abs)];
        double[][] Residuals(double step) =>
            misfit.Residuals([.. speeds.Zip(change, (speed, delta) => speed * Math.Exp(step * delta))]);
        var (here, gradient) = misfit.Gradient(speeds, weights);
        double[][] above = Residuals(0.01), below = Residuals(-0.01);
        double forward = here
            .Select((r, signal) => weights[signal] * (Simd.Dot(r, above[signal]) - Simd.Dot(r, below[signal])) / 0.02)
            .Sum();
        Assert.Equal(1, forward / Simd.Dot(change, gradient), 2e-3);
    }

    private double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => 2 * _random.NextDouble() - 1)];
}
