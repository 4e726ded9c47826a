using CsCheck;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

public class NumericsTests
{
    private static readonly Gen<Matrix<double>> Square =
        Gen.Select(Gen.Int[1, 110], Gen.Int, (n, seed) => Matrix<double>.Build.Random(n, n, seed));

    [Fact]
    public void Cholesky_solves_like_MathNet() => Square.Sample(root =>
    {
        var matrix = root * root.Transpose() + Matrix<double>.Build.DenseIdentity(root.RowCount);
        var factor = new CholeskyFactor(CholeskyFactor.LowerRows(matrix));
        var ours = Vector<double>.Build.Dense(factor.Backward(factor.Forward(root.Column(0).ToArray())));
        Assert.InRange((ours - matrix.Cholesky().Solve(root.Column(0))).L2Norm(), 0, 1e-10);
    }, seed: "0000000000aa", iter: 25, threads: 1);

    [Fact]
    public void Cholesky_stops_at_the_first_block_that_is_not_definite()
    {
        var matrix = Matrix<double>.Build.Dense(100, 100, (i, j) => i != j ? 0.001 : i == 70 ? -1 : 1);
        Assert.Equal(70, new CholeskyFactor(CholeskyFactor.LowerRows(matrix)).Order);
    }

    [Fact]
    public void Eigenvalues_are_MathNets() => Square.Sample(root =>
    {
        var matrix = root + root.Transpose();
        var expected = matrix.Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).OrderDescending();
        double[] found = Spectrum.All(CholeskyFactor.LowerRows(matrix));
        Assert.All(expected.Zip(found), pair => Assert.Equal(pair.First, pair.Second, 1e-10));
    }, seed: "0000000000aa", iter: 25, threads: 1);

    [Fact]
    public void A_Gaussian_damps_a_sine_by_its_transform()
    {
        double[] sine = [.. Enumerable.Range(0, 200).Select(i => Math.Sin(0.3 * i))];
        Assert.Equal(Math.Exp(-0.09 * 16 / 2) * sine[100], Gaussian.Smooth(sine, 4)[100], 1e-7);
    }
}
