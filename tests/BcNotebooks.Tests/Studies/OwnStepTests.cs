using BcNotebooks.Studies;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests.Studies;

public sealed class OwnStepTests : IDisposable
{
    private static readonly Study Lens = Study.Of(Media.Test1).Quick().With("noise", 0.01);
    private static readonly GramSystem Gram = GramSystem.From(Fixtures.Small.WithNoise(0.01));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Our_steps_given_as_own_ones_give_the_same_speed_and_error_estimate()
    {
        var ours = Reconstruction.From(Gram.Solve(), Smoothing.Constant(0.2).With(temporal: 0.05, subtraction: 1));
        var own = Reconstruction.From(Stiffer(1).Solve(Gram), Gaussian(0.2).With(temporal: 0.05));
        Assert.True(own.IsBiasCorrected);
        Assert.Equal(ours.Solution.Alpha, own.Solution.Alpha);
        Fixtures.AssertClose(ours.Speed.Speed.Values, own.Speed.Speed.Values, 1e-9);

        var estimate = Reconstruction.From(Gram.Solve()).Speed.ErrorEstimate!.Values;
        Assert.InRange(estimate.Enumerate().Where(double.IsFinite).Min(), 0.01, 0.5);
        Fixtures.AssertClose(estimate, Reconstruction.From(Stiffer(1).Solve(Gram)).Speed.ErrorEstimate!.Values, 1e-6);
    }

    [Fact]
    public void The_uniform_medium_and_the_trials_go_through_the_own_steps()
    {
        var (alphas, smoothed) = (new List<double>(), 0);
        var regulariser = new Regulariser((gram, alpha) =>
        {
            alphas.Add(alpha);
            return gram.Solve(alpha).Coefficients;
        });
        var smoother = Smoothing.Custom(images =>
        {
            smoothed++;
            return images.Smooth(0.2);
        });
        Assert.False(Reconstruction.From(regulariser.Solve(Gram, 0.5), smoother.With(subtraction: 0)).IsBiasCorrected);
        Assert.Equal((1, 1), (alphas.Count, smoothed));
        var result = Reconstruction.From(regulariser.Solve(Gram, 0.5), smoother);
        Assert.Equal((3, 3), (alphas.Count, smoothed));
        // Each of the three draws of noise is solved and smoothed.
        Assert.NotNull(result.Speed.ErrorEstimate);
        Assert.True(alphas.Count >= 3 + 3 && smoothed >= 3 + 3);
        Assert.All(alphas, alpha => Assert.Equal(0.5, alpha));
    }

    [Fact]
    public void A_study_compares_own_steps_on_shared_data_and_opens_them()
    {
        var study = Lens.Vary("regulariser", null, Stiffer(9)).Vary("smoother", null, Gaussian(0.2));
        var sweep = new Sweep(study, null, null, default);
        var result = sweep.Run();
        Assert.Equal((1, 1, 2), sweep.Pipeline.Computed);
        Assert.Equal(4, result["core_median"].Where(double.IsFinite).Distinct().Count());
        Assert.Equal(Lens.Run()["core_median"][0], result[0]["core_median"]);
        Assert.Equal("regulariser = stiffer, smoother = gaussian", result[3].ToString());
        Assert.Equal([true, true, false, false], result["condition_number"].Select(double.IsFinite));

        var byHand = Reconstruction.From(Stiffer(9).Solve(result[0].Open().Gram), Gaussian(0.2));
        Assert.Equal(byHand.Speed.CompareWith(Media.Test1).Core.Median, result[3]["core_median"]);
        Assert.Equal(result[3]["core_median"], result[3].OpenScore().Core.Median);
    }

    [Theory]
    [InlineData("regulariser")]
    [InlineData("smoother")]
    public void An_edited_step_with_the_same_name_gets_no_stored_run(string setting)
    {
        Study With(double size) =>
            Lens.Vary<object>(setting, [null, setting == "smoother" ? Gaussian(size) : Stiffer(10 * size)]);
        double[] first = With(0.2).Run(_folder.Path)["core_median"];
        var again = new Sweep(With(0.4), _folder.Path, null, default);
        double[] second = again.Run()["core_median"];
        Assert.Equal(1, again.Found);
        Assert.Single(Directory.GetFiles(_folder["runs"], "*.json"));
        Assert.NotEqual(first[1], second[1]);
        Assert.Equal(With(0.4).Run()["core_median"], second);

        var stored = StudyResult.Load(_folder.Path);
        Assert.Equal(second, stored["core_median"]);
        Assert.Contains("own step", Assert.Throws<InputException>(() => stored[1].Open()).Message);
    }

    [Fact]
    public void Steps_that_a_table_could_not_tell_apart_are_refused()
    {
        Action[] calls =
        [
            () => Lens.Vary("regulariser", Stiffer(1), Stiffer(2)),
            () => Lens.Vary("smoother", Gaussian(0.1), Gaussian(0.2)),
            () => Lens.Vary("smoother", null, Smoothing.Custom(images => images, "default")),
        ];
        Assert.All(calls, call => Assert.Contains("same name", Assert.Throws<InputException>(call).Message));
        Assert.Contains("Custom",
            Assert.Throws<InputException>(() => Lens.With("smoother", Smoothing.Default)).Message);
        Assert.Contains("a Regulariser",
            Assert.Throws<InputException>(() => Lens.With("regulariser", "stiffer")).Message);
    }

    [Fact]
    public void A_faulty_step_fails_only_its_own_runs()
    {
        var result = Lens.Vary("regulariser", null,
            new Regulariser((gram, alpha) => gram.Solve(alpha).Coefficients.Skip(1), "short"),
            new Regulariser(
                (gram, alpha) => gram.Solve(alpha).Coefficients.Select(layer => layer * 1e308 * 1e308), "infinite"),
            new Regulariser((_, _) => [Matrix<double>.Build.Dense(2, 3).Inverse()], "throwing")).Run();
        Assert.Null(result[0].Error);
        Assert.Contains("Layer 0 must be 7 × 3", result[1].Error);
        Assert.Contains("'infinite' holds a NaN", result[2].Error);
        Assert.StartsWith("ArgumentException", result[3].Error);
        Assert.Contains("returned null", Lens.With("smoother", Smoothing.Custom(_ => null)).Run()[0].Error);
    }

    [Fact]
    public void A_parameter_of_a_medium_may_still_have_the_name_of_a_step()
    {
        var study = Study.Of(slope => Medium.FromSpeed((_, x2) => 1 - slope * x2), "smoother")
            .Quick().Vary("smoother", 0, 0.5);
        Assert.Equal(2, study.Run(_folder.Path)["core_median"].Where(double.IsFinite).Distinct().Count());
        Assert.Equal(2, Directory.GetFiles(_folder["runs"], "*.json").Length);
    }

    private static Regulariser Stiffer(double factor) =>
        new((gram, alpha) => gram.Solve(factor * alpha).Coefficients, "stiffer");

    private static Smoothing Gaussian(double width) => Smoothing.Custom(images => images.Smooth(width), "gaussian");
}
