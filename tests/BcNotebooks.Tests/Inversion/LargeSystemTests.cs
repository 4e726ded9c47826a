using BcNotebooks.Views;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

/// <summary>Many unknowns, and the short cuts for a large record against the plain way.</summary>
public class LargeSystemTests
{
    private static readonly Lazy<Reconstruction> Large =
        new(() => Reconstruction.From(Survey.Simulate(Media.Test1, Controls.Tents(33).Shifted(64, 1))));

    [Fact, Slow]
    public void Every_depth_of_a_large_system_is_solved_and_its_coefficients_alone_give_the_images()
    {
        var (solution, gram) = (Large.Value.Solution, Large.Value.Gram);
        var block = solution.Alpha * gram.Matrix.Trace() / (64 * gram.Mass.Trace()) * gram.Mass;
        Assert.All([0, 20, 63], layer =>
        {
            int unknowns = 33 * (layer + 1);
            var control = solution.Coefficients[layer].Column(0);
            var products = gram.HarmonicProducts.Column(0, 0, unknowns);
            var left = products - gram.Matrix.SubMatrix(0, unknowns, 0, unknowns) * control;
            var penalty = block * Matrix<double>.Build.Dense(33, layer + 1, [.. control]);
            AssertClose(penalty, Matrix<double>.Build.Dense(33, layer + 1, [.. left]), 1e-4);
            Assert.Equal(1, solution.Residuals[layer] / (left.L2Norm() / products.L2Norm()), 1e-4);
        });
        var plain = new Solution(gram, solution.Alpha, solution.Coefficients).Images();
        AssertClose(plain.One, solution.Images().One, 1e-8);
        AssertClose(plain.X2, solution.Images().X2, 1e-8);
    }

    [Fact, Slow]
    public void The_estimate_covers_the_error_of_a_large_system()
    {
        var (within, ratio) = KnownMedia.TrustOf(Large.Value.CompareWith(Media.Test1));
        Assert.InRange(within, 0.8, 1);
        Assert.InRange(ratio, 1, 6);
    }

    [Fact, Slow]
    public void A_figure_of_a_part_says_so()
    {
        Assert.All(Large.Value.Gram.Plot().Panels, panel => Assert.Contains("31 of 64 layers", panel.Title));
        Assert.All(GramSystem.From(Small).Plot().Panels, panel => Assert.DoesNotContain("layers", panel.Title));
    }

    [Fact]
    public void Thinned_receivers_keep_the_integrals_of_the_response()
    {
        var random = new Random(1);
        var line = new ReceiverDecimation(new(-1, 0.01, 203), 4);
        float[] record = [.. Enumerable.Range(0, 203).Select(i => i is > 8 and < 192 ? random.NextSingle() : 0)];
        var profiles = Matrix<double>.Build.Dense(3, line.Receivers.Count,
            (row, i) => row switch { 0 => 1, 1 => line.Receivers[i], _ => random.NextDouble() });
        var onColumns = line.Interpolate(profiles) * Column(record);
        Assert.InRange(Distance(onColumns, 4 * profiles * Column(line.Average(record))), 0, 1e-6);

        static Matrix<double> Column(float[] values) =>
            Matrix<double>.Build.Dense(values.Length, 1, (i, _) => values[i]);
    }

    [Fact]
    public void Only_a_command_thins_and_only_a_large_record_on_its_own_grid()
    {
        var many = Controls.Tents(31).Shifted(144, 1);
        Assert.Equal(1, Simulation.Plan(Media.Test1, many).Decimation.Stride);
        Assert.Equal((1, 2, 1), (Stride(32, null), Stride(144, null), Stride(144, 0.0024)));

        static int Stride(double shifts, double? cell)
        {
            var run = new RunSettings().With("medium", "test1").With("shifts", shifts).With("cell", cell);
            return new MediumInput(run).Plan(default).Decimation.Stride;
        }
    }

    [Fact]
    public void The_uniform_mediums_projections_are_those_of_its_response()
    {
        var survey = Survey.Simulate(Media.Uniform, Controls.Gaussians(7).Shifted(12, 1));
        var ours = UniformResponse.Like(survey, 0.9).Projections.Get();
        var plain = UniformResponse.Of(survey.Receivers, survey.Shapes, survey, 0.9, default).Projections.Get();
        Assert.InRange(Distance(Rows(plain.Kernel, 1), Rows(ours.Kernel, 1)), 0, 1e-5);
        Assert.All([0, 1], function =>
            AssertClose(Rows(plain.HarmonicFluxes[function], 2), Rows(ours.HarmonicFluxes[function], 2), 1e-5));

        static Matrix<double> Rows(double[][] series, int part) =>
            Matrix<double>.Build.DenseOfRowArrays(series.Select(values => values[..(values.Length / part)]));
    }
}
