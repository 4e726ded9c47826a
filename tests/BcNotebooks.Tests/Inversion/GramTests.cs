using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class GramTests
{
    [Fact]
    public void Products_from_the_boundary_equal_volume_integrals()
    {
        var plan = Simulation.Plan(Media.Test4, Controls.Gaussians(4).Shifted(6, 0.8), cell: 0.01);
        var gram = GramSystem.From(plan.Run());
        var waves = Enumerable.Range(0, 4).Select(l => plan.Wave(l)).ToArray();
        Vector<double> Flat(Func<double, double, double> f) =>
            Vector<double>.Build.Dense(Field.From("", plan.X1, plan.X2, f).Values.ToColumnMajorArray());
        var weights = Flat((x1, x2) => Media.Test4.DensityAt(x1, x2) * 1e-4 * (x2 == 0 ? 0.5 : 1));
        var snapshots = Enumerable.Range(0, 24)
            .Select(n => waves[n % 4].Snapshots[n / 4 + 1].Values.ToColumnMajorArray());
        var columns = Matrix<double>.Build.DenseOfColumnArrays(snapshots);
        var weighted = columns.MapIndexed((node, _, value) => value * weights[node]).Transpose();
        var harmonics = Matrix<double>.Build.DenseOfColumnVectors(
            Flat((_, _) => 1), Flat((x1, _) => x1), Flat((_, x2) => x2));
        Assert.InRange((weighted * columns - gram.Matrix).FrobeniusNorm() / gram.Matrix.FrobeniusNorm(), 0, 1e-3);
        double difference = (weighted * harmonics - gram.HarmonicProducts).FrobeniusNorm();
        Assert.InRange(difference / gram.HarmonicProducts.FrobeniusNorm(), 0, 1e-3);
    }

    [Fact]
    public void Entries_match_the_check_values_of_the_reference_survey()
    {
        var gram = GramSystem.From(ReferenceSurvey("test1"));
        static int At(int steps, int shape) => (steps - 1) * 22 + shape;
        (double Expected, double Actual)[] entries =
        [
            (1.91282e-3, gram.Matrix[At(8, 10), At(8, 10)]), (5.24599e-4, gram.Matrix[At(16, 10), At(17, 10)]),
            (1.33894e-3, gram.Matrix[At(32, 10), At(32, 11)]), (4.35403e-4, gram.Matrix[At(32, 3), At(31, 3)]),
            .. new[] { 6.10219e-3, -2.42239e-4, -9.54673e-4 }.Zip(gram.HarmonicProducts.Row(At(8, 10))),
            .. new[] { 5.70449e-3, -3.18927e-3, -4.47962e-3 }.Zip(gram.HarmonicProducts.Row(At(32, 3))),
        ];
        Assert.All(entries, entry => Assert.Equal(1, entry.Actual / entry.Expected, 1e-5));
        double[] spectrum = gram.Eigenvalues();
        Assert.Equal(1.04e-2, spectrum[0], 5e-5);
        Assert.InRange(spectrum[^1], -1e-11, 0);
    }

    [Fact]
    public void Every_depth_solves_its_own_regularised_system()
    {
        var gram = GramSystem.From(Small);
        var solution = gram.Solve(1e-3);
        double weight = 1e-3 * gram.Matrix.Trace() / (8 * gram.Mass.Trace());
        var penalty = Matrix<double>.Build.DenseIdentity(8).KroneckerProduct(gram.Mass) * weight;
        for (int layer = 0; layer < 8; layer++)
        {
            int n = 7 * (layer + 1);
            var block = (gram.Matrix + penalty).SubMatrix(0, n, 0, n);
            var plain = gram.Matrix.SubMatrix(0, n, 0, n);
            var right = gram.HarmonicProducts.SubMatrix(0, n, 0, 3);
            var expected = block.LU().Solve(right);
            Assert.InRange(
                (expected - solution.Coefficients[layer]).FrobeniusNorm() / expected.FrobeniusNorm(), 0, 1e-10);
            double residual = (plain * expected - right).Column(0).L2Norm() / right.Column(0).L2Norm();
            Assert.Equal(residual, solution.Residuals[layer], 1e-10);
            Assert.Equal(1, solution.ConditionNumbers[layer] / block.ConditionNumber(), 0.02);
            Assert.Equal(1, gram.ConditionNumbers()[layer] / plain.ConditionNumber(), 0.02);
        }
    }

    [Fact]
    public void An_alpha_that_is_too_small_is_raised_with_a_warning()
    {
        var gram = GramSystem.From(Small);
        var shift = 0.1 * gram.Eigenvalues()[0] * Matrix<double>.Build.DenseIdentity(56);
        var indefinite = new GramSystem(Small, gram.Matrix - shift, gram.HarmonicProducts);
        var solution = indefinite.Solve(0);
        Assert.True(solution.Alpha > 0.01);
        Assert.Contains("not positive definite", Assert.Single(solution.Warnings));
    }
}
