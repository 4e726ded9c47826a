using BcNotebooks.Views;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

/// <summary>What a value shows is what the next step uses.</summary>
public class EditTests
{
    [Fact]
    public void Edited_coefficients_reach_the_images_and_the_residuals()
    {
        var solution = GramSystem.From(Small).Solve(1e-4);
        var before = solution.Images();
        Assert.InRange(solution.Residuals[3], 0, 0.01);

        solution.Coefficients[3].Clear();

        var after = solution.Images();
        Assert.Equal(1, solution.Residuals[3], 1e-12);
        Assert.Single(Enumerable.Range(0, after.One.RowCount), row => !after.One.Row(row).Equals(before.One.Row(row)));
        AssertClose(new Solution(solution.Gram, solution.Alpha, solution.Coefficients).Images().One, after.One, 1e-12);
    }

    [Fact]
    public void An_edited_Gram_matrix_reaches_the_solve_the_spectrum_and_the_figure()
    {
        var gram = GramSystem.From(Small);
        var (before, largest, figure) = (gram.Solve(0.01), gram.Eigenvalues()[0], gram.Plot().ToJson(still: true));

        gram.Matrix.Multiply(4, gram.Matrix);

        // The penalty scales with the trace, so the whole system is four times as large.
        AssertClose(before.Coefficients[^1] / 4, gram.Solve(0.01).Coefficients[^1], 1e-10);
        Assert.Equal(4, gram.Eigenvalues()[0] / largest, 1e-10);
        Assert.NotEqual(figure, gram.Plot().ToJson(still: true));
    }

    [Theory]
    [InlineData(2, 5)]
    [InlineData(5, 2)]
    public void An_edit_on_either_side_of_the_diagonal_counts_as_in_the_constructor(int row, int column)
    {
        var gram = GramSystem.From(Small);
        var before = gram.Solve(0.01).Coefficients[^1];

        gram.Matrix[row, column] += 0.2 * gram.Matrix[row, row];

        var after = gram.Solve(0.01).Coefficients[^1];
        var rebuilt = new GramSystem(Small, gram.Matrix, gram.HarmonicProducts);
        AssertClose(rebuilt.Solve(0.01).Coefficients[^1], after, 1e-10);
        Assert.InRange(Distance(before, after), 1e-3, 1);
    }

    [Fact]
    public void Edited_rays_are_checked_for_folds()
    {
        var rays = Reconstruction.From(Small).Rays;
        Assert.Empty(rays.Differentiate().Warnings);
        rays.X2.SetRow(4, rays.X2.Row(1));
        Assert.Contains("fold", Assert.Single(rays.Differentiate().Warnings));
    }

    [Fact]
    public void Images_that_are_rebuilt_from_their_numbers_smooth_to_the_same_result()
    {
        var result = Reconstruction.From(Small);
        var raw = result.RawImages;
        var rebuilt = new Images(raw.Starts, raw.TravelTimes, raw.One, raw.X1, raw.X2, raw.ObservationTime);
        Assert.Null(rebuilt.Uniform);
        AssertClose(result.Images.X2, rebuilt.Smooth(result.Images.Smoothing).X2, 1e-12);
    }

    [Fact]
    public void The_least_alpha_changes_gradually_with_the_number_of_unknowns()
    {
        // The identity needs no α at all, so the least one is chosen.
        double LeastAlpha(int shifts)
        {
            var survey = Small.With(shifts: 4);
            var times = new Axis(0, 0.5 / shifts, 2 * shifts + 1);
            var silent = new Survey(survey.Receivers, times, survey.Shapes, times.ToArray(),
                [.. Enumerable.Repeat(new float[survey.Receivers.Count * times.Count], 7)],
                0.5, shifts, survey.Aperture);
            var gram = GramSystem.From(new PreparedSurvey(silent));
            Matrix<double>.Build.DenseIdentity(7 * shifts).CopyTo(gram.Matrix);
            return AlphaChoice.FromData(gram, default).Alpha;
        }

        Assert.Equal(1.5e-7, LeastAlpha(100), 1e-12);
        Assert.InRange(LeastAlpha(293) / LeastAlpha(292), 1, 1.02);
    }
}
