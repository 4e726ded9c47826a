using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class ContinuingTests
{
    private static readonly Axis Across = Axis.Between(-1.2, 1.2, 97), Down = Axis.Between(0, -1, 41);

    [Fact]
    public void The_membrane_solves_its_equations_and_stays_within_its_targets() =>
        Gen.Select(Gen.Double[-1, 1].Array[30], Gen.Double[-3, 6].Array[30]).Seeded().Sample((values, exponents) =>
        {
            var targets = Matrix<double>.Build.Dense(5, 6, values);
            var pulls = Matrix<double>.Build.Dense(5, 6,
                (j, i) => (i + j) % 3 == 0 ? Math.Pow(10, exponents[5 * i + j]) : 0);
            var system = Matrix<double>.Build.DenseOfDiagonalArray(pulls.ToColumnMajorArray())
                + 7 * Laplacian(6).KroneckerProduct(Matrix<double>.Build.DenseIdentity(5))
                + 2 * Matrix<double>.Build.DenseIdentity(6).KroneckerProduct(Laplacian(5));
            var exact = system.Solve(Vector<double>.Build.Dense(pulls.PointwiseMultiply(targets).ToColumnMajorArray()));
            var fitted = Membrane.Fit(targets, pulls, across: 7, down: 2);
            AssertClose(Matrix<double>.Build.Dense(5, 6, [.. exact]), fitted, 1e-4);
            Assert.All(fitted.Enumerate(), height => Assert.InRange(height, values.Min() - 1e-6, values.Max() + 1e-6));
        }, iter: 50, threads: 1);

    [Fact]
    public void Layers_go_on_beside_the_tube_and_the_speed_at_the_line_above_it()
    {
        var onGrid = Tube(error: 0.01).OnGrid(Axis.Between(-4, 4, 81), Axis.Between(0.5, -2, 51));
        Assert.All(onGrid.Speed.Values.Enumerate(), speed => Assert.InRange(speed, 1, 1.4));
        Assert.Equal(1.2, onGrid.At(0.1, -0.4), 1e-4);
        Assert.Equal(1.2, onGrid.At(-3.9, -0.4), 0.01);
        Assert.Equal(1, onGrid.At(0, 0.4), 1e-3);
        Assert.Equal(1.4, onGrid.At(0, -1.9), 0.02);
        Assert.Equal((0.01, 1),
            (Math.Round(onGrid.ErrorEstimate!.At(0, -0.4), 9), onGrid.ErrorEstimate.At(-3.9, -0.4)));
        Assert.Empty(onGrid.Warnings);
        Assert.Single(Tube(error: 0.01).OnGrid(new(100, 1, 5), Down).Warnings);
    }

    [Fact]
    public void A_wild_value_with_a_poor_estimate_gives_way()
    {
        var map = Tube(error: 0.01);
        for (int column = 40; column < 50; column++)
            for (int row = 16; row < 20; row++)
                (map.Speed.Values[row, column], map.ErrorEstimate!.Values[row, column]) = (9, 1);
        Assert.Equal(1.225, map.ToMedium().SpeedAt(Across[45], Down[18]), 0.005);
    }

    [Fact]
    public void A_ring_is_filled_at_its_centre_and_has_water_around_it()
    {
        var ring = new Ring(radius: 2, centerX1: 5, centerX2: 1);
        var (x1, x2) = ring.Grid();
        var speed = Field.From("speed", x1, x2,
            (x, z) => ring.RadiiFromCenter(x, z) is > 0.2 and < 1 ? 1.5 + 0.02 * (x - 5) : double.NaN);
        var onGrid = new SpeedMap(speed, Aperture.Unit, 1).In(new(ring, 1.48))
            .OnGrid(new(0, 0.1, 101), new(6, -0.1, 101));
        Assert.Equal(1.502, onGrid.At(5.1, 1), 1e-4);
        Assert.Equal((1.48, 1.48), (onGrid.At(5, 3.5), onGrid.At(9, -3)));
    }

    private static SpeedMap Tube(double error)
    {
        var speed = Field.From("speed", Across, Down,
            (x1, x2) => Math.Abs(x1) < 1 - 0.2 * x2 && x2 > -0.81 ? 1 - 0.5 * x2 : double.NaN);
        return new SpeedMap(speed, Aperture.Unit, 1)
            .WithErrorEstimate(_ => speed.Map("error estimate", value => 0 * value + error));
    }

    private static Matrix<double> Laplacian(int count)
    {
        var differences = Matrix<double>.Build.Dense(count - 1, count, (j, i) => i == j ? -1 : i == j + 1 ? 1 : 0);
        return differences.TransposeThisAndMultiply(differences);
    }
}
