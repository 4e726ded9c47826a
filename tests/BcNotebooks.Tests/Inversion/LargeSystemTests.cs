using BcNotebooks.Views;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests;

/// <summary>Each short cut for many unknowns or a large record, against the plain way.</summary>
public class LargeSystemTests
{
    private static readonly Lazy<Reconstruction> Large =
        new(() => Reconstruction.From(Survey.Simulate(Media.Test1, Controls.Tents(33).Shifted(64, 1))));

    [Fact]
    public void Images_and_residuals_from_the_factor_are_those_from_the_coefficients()
    {
        var solution = Large.Value.Solution;
        Assert.True(solution.Gram.Survey.IsLarge);
        var plain = new Solution(solution.Gram, solution.Alpha, solution.Coefficients);
        Assert.InRange(Distance(plain.Images().One, solution.Images().One), 0, 1e-8);
        Assert.InRange(Distance(plain.Images().X2, solution.Images().X2), 0, 1e-8);
        Assert.All([0, 20, 63], layer => Assert.Equal(1, solution.Residual(layer) / plain.Residual(layer), 1e-4));
    }

    [Fact]
    public void The_cheaper_trial_covers_the_error()
    {
        var (within, ratio) = KnownMedia.TrustOf(Large.Value.CompareWith(Media.Test1));
        Assert.InRange(within, 0.8, 1);
        Assert.InRange(ratio, 1, 6);
    }

    [Fact]
    public void A_figure_of_a_part_says_so()
    {
        Assert.All(Large.Value.Gram.Plot().Panels, panel => Assert.Contains("31 of 64 layers", panel.Title));
        Assert.All(GramSystem.From(Fixtures.Small).Plot().Panels, panel => Assert.DoesNotContain("layers", panel.Title));
    }

    [Fact]
    public void Thinned_receivers_keep_the_integrals_of_the_response()
    {
        var random = new Random(1);
        var line = new Thinning(new(-1, 0.01, 203), 4);
        float[] record = [.. Enumerable.Range(0, 203).Select(i => i is > 8 and < 192 ? random.NextSingle() : 0)];
        var profiles = Matrix<double>.Build.Dense(3, line.Receivers.Count,
            (row, i) => row switch { 0 => 1, 1 => line.Receivers[i], _ => random.NextDouble() });
        Assert.InRange(Distance(line.Spread(profiles) * Column(record), 4 * profiles * Column(line.Gather(record))), 0, 1e-6);

        static Matrix<double> Column(float[] values) => Matrix<double>.Build.Dense(values.Length, 1, (i, _) => values[i]);
    }

    [Fact]
    public void Only_a_command_thins_and_only_a_large_record_on_its_own_grid()
    {
        var many = Controls.Tents(31).Shifted(144, 1);
        Assert.Equal(1, Simulation.Plan(Media.Test1, many).Line.Stride);
        Assert.Equal((1, 2, 1), (Stride(32, null), Stride(144, null), Stride(144, 0.0024)));

        static int Stride(double shifts, double? cell) => new BcNotebooks.Studies.MediumInput(new BcNotebooks.Studies.RunSettings()
            .With("medium", "test1").With("shifts", shifts).With("cell", cell)).Plan(default).Line.Stride;
    }

    [Fact]
    public void The_uniform_mediums_projections_are_those_of_its_response()
    {
        var survey = Survey.Simulate(Media.Uniform, Controls.Gaussians(7).Shifted(12, 1));
        var ours = UniformResponse.Projected(survey, 0.9, default);
        var plain = UniformResponse.Of(survey.Receivers, survey.Shapes, survey, 0.9, default).Projections.Get();
        Assert.InRange(Distance(Rows(plain.Kernel, 1), Rows(ours.Kernel, 1)), 0, 1e-5);
        Assert.InRange(Distance(Rows(plain.Flux, 2), Rows(ours.Flux, 2)), 0, 1e-5);
        Assert.InRange(Distance(Rows(plain.Moment, 2), Rows(ours.Moment, 2)), 0, 1e-5);

        static Matrix<double> Rows(double[][] series, int part) =>
            Matrix<double>.Build.DenseOfRowArrays(series.Select(values => values[..(values.Length / part)]));
    }

    private static double Distance(Matrix<double> plain, Matrix<double> ours) => (plain - ours).FrobeniusNorm() / plain.FrobeniusNorm();
}
