using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

public class NumericsTests
{
    private static readonly Gen<Matrix<double>> Square =
        Gen.Select(Gen.Int[1, 110], Gen.Int, (n, seed) => Matrix<double>.Build.Random(n, n, seed));

    private static readonly Gen<(int Rows, int Others, int Length)> Sizes =
        Gen.Select(Gen.Int[1, 20], Gen.Int[1, 220], Gen.Int[1, 600]);

    [Fact]
    public void Cholesky_solves_like_MathNet() => Square.Seeded().Sample(root =>
    {
        var matrix = root * root.Transpose() + Matrix<double>.Build.DenseIdentity(root.RowCount);
        var factor = new CholeskyFactor(matrix.LowerRows());
        var ours = Vector<double>.Build.Dense(factor.Backward(factor.Forward(root.Column(0).ToArray())));
        Assert.InRange((ours - matrix.Cholesky().Solve(root.Column(0))).L2Norm(), 0, 1e-10);
    }, iter: 25, threads: 1);

    [Fact]
    public void The_product_is_MathNets() => Sizes.Seeded().Sample((rows, others, length) =>
    {
        var (a, b) = (Matrix<double>.Build.Random(rows, length, 1), Matrix<double>.Build.Random(others, length, 2));
        var ours = Matrix<double>.Build.DenseOfRowArrays(MatrixProduct.Of(a.ToRowArrays(), b.ToRowArrays()));
        Assert.InRange((ours - a.TransposeAndMultiply(b)).FrobeniusNorm(), 0, 1e-10);
    }, iter: 25, threads: 1);

    [Fact]
    public void The_factor_of_the_lesser_index_is_all_ones_over_several_panels()
    {
        double[][] rows =
            [.. Enumerable.Range(1, 1700).Select(i => Enumerable.Range(1, i).Select(j => (double)j).ToArray())];
        rows[1650][^1] -= 1;
        Assert.Equal(1650, new CholeskyFactor(rows).Order);
        Assert.All(rows[..1650], row => Assert.False(row.ContainsAnyExcept(1)));
    }

    [Fact]
    public void Cholesky_stops_at_the_first_block_that_is_not_definite()
    {
        var matrix = Matrix<double>.Build.Dense(100, 100, (i, j) => i != j ? 0.001 : i == 70 ? -1 : 1);
        Assert.Equal(70, new CholeskyFactor(matrix.LowerRows()).Order);
    }

    [Fact]
    public void Eigenvalues_are_MathNets() => Square.Seeded().Sample(root =>
    {
        var matrix = root + root.Transpose();
        var expected = matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).OrderDescending();
        double[] found = Spectrum.All(matrix.LowerRows());
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
    }, iter: 25, threads: 1);

    [Fact]
    public void A_Gaussian_damps_a_sine_by_its_transform()
    {
        double[] sine = [.. Enumerable.Range(0, 200).Select(i => Math.Sin(0.3 * i))];
        Assert.Equal(Math.Exp(-0.09 * 16 / 2) * sine[100], Gaussian.Smooth(sine, 4)[100], 1e-7);
    }
}
