using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class GradientTests : IDisposable
{
    private readonly FitProblem _problem = new(Small, Reconstruction.From(Small).Speed, default);
    private readonly FitStage _stage;
    private readonly Random _random = new(5);

    public GradientTests() => _stage = new(_problem, new double[_problem.Space.Count], 12, 1, default);

    public void Dispose() => _stage.Dispose();

    [Fact]
    public void The_bumps_pass_the_dot_test()
    {
        var bumps = _problem.Space.On(_stage.Grid.X1, _stage.Grid.X2);
        double[] coefficients = Draw(_problem.Space.Count), nodes = Draw(_stage.Grid.Speeds.Length);
        Assert.Equal(1, Simd.Dot(bumps.Expand(coefficients), nodes) / Simd.Dot(coefficients, bumps.Collect(nodes)), 1e-10);
    }

    [Fact]
    public void The_adjoint_wave_passes_the_dot_test()
    {
        // ⟨J δ, w r⟩ = ⟨δ, Jᵀ w r⟩ for the derivative J of the signals by log c, with a rough δ that includes the boundary row.
        double[] speeds = _stage.Grid.Speeds, change = Draw(speeds.Length), gradient = new double[speeds.Length];
        double[] weights = [.. Draw(_stage.Probes.Signals.Length).Select(Math.Abs)];
        double[][] Residuals(double step, double[]? into = null) =>
            _stage.Misfit.Residuals(
                [.. speeds.Zip(change, (speed, delta) => speed * Math.Exp(step * delta))], weights, into, default);
        double[][] here = Residuals(0, gradient), above = Residuals(0.01), below = Residuals(-0.01);
        double forward = here
            .Select((r, pair) => weights[pair] * (Simd.Dot(r, above[pair]) - Simd.Dot(r, below[pair])) / 0.02).Sum();
        Assert.Equal(1, forward / Simd.Dot(change, gradient), 2e-3);
    }

    [Fact]
    public void The_objective_passes_the_Taylor_test()
    {
        double[] point = [.. Draw(_problem.Space.Count).Select(value => 0.3 * value)], direction = Draw(point.Length);
        var objective = _stage.Objective([.. point.Select(_ => 1.5)], 1e-3, default);
        var (value, gradient, _) = objective(point);
        double Remainder(double step) => Math.Abs(
            objective([.. point.Zip(direction, (p, d) => p + step * d)]).Value - value - step * Simd.Dot(gradient, direction));
        Assert.All([0.08, 0.04, 0.02], step => Assert.InRange(Math.Log2(Remainder(step) / Remainder(step / 2)), 1.9, 2.1));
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
        var problem = new FitProblem(survey, Reconstruction.From(Small).Speed, default);
        using var stage = new FitStage(problem, new double[problem.Space.Count], 12, 1, default);
        Assert.True(Math.Abs(stage.Grid.Cell / survey.Receivers.Step - 1) > 0.1);
    }

    private double[] Draw(int count) => [.. Enumerable.Range(0, count).Select(_ => 2 * _random.NextDouble() - 1)];
}
