using static BcNotebooks.Tests.Studies.Small;
using BcNotebooks.Views;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class CorrectionTests : IDisposable
{
    private static readonly string[] Line =
        ["run", "test4", "--basis", "gaussians", "--shapes", "11", "--shifts", "14", "--time", "0.7"];

    private static readonly Lazy<Reconstruction> Lenses =
        new(() => Reconstruction.From(Survey.Simulate(Media.Test4, Controls.Gaussians(11).Shifted(14, 0.7))));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory, Slow]
    [InlineData("test1", 0.08)]
    [InlineData("test2", 0.2)]
    [InlineData("test3", 0.4)]
    [InlineData("test4", 0.6)]
    public void Three_rounds_meet_the_targets_on_the_presets(string name, double most) =>
        AssertCorrected(Reconstruction.From(DefaultSurvey(name)), Media.Find(name), most);

    [Theory, Slow]
    [InlineData("test1")]
    [InlineData("test3")]
    [InlineData("test4-metres")]
    [InlineData("layers")]
    public void They_take_a_quarter_or_more_off_the_error_on_surveys_from_other_solvers(string name)
    {
        var direct = Reconstruction.From(ReferenceSurvey(name));
        AssertCorrected(direct, TruthOf(name), 0.75 * direct.CompareWith(TruthOf(name)).Core.Median);
    }

    [Theory, Slow]
    [InlineData("test5", 0)]
    [InlineData("test1", 0.05)]
    [InlineData("test2", 0.01)]
    [InlineData("test3", 0.01)]
    public void Noisy_and_rough_data_are_not_made_worse(string name, double noise)
    {
        var direct = Reconstruction.From(DefaultSurvey(name).WithNoise(noise));
        var correction = direct.Correct(3);
        Assert.InRange(correction.Speed.CompareWith(Media.Find(name)).Core.Median, 0,
            direct.CompareWith(Media.Find(name)).Core.Median);
        Assert.Equal(correction.Rounds == 0, correction.Warnings.Count == 1);
    }

    [Theory, Slow]
    [InlineData(732)]
    [InlineData(830)]
    [InlineData(930)]
    public void Layers_with_jumps_are_left_as_they_are_since_the_rounds_would_raise_their_error(int seed)
    {
        var direct = Reconstruction.From(Survey.Simulate(RandomLayers(seed), Controls.Tents(31).Shifted(32, 1)));
        var correction = direct.Correct(3);
        Assert.Same(direct.Speed, correction.Speed);
        Assert.Contains("jumps", Assert.Single(correction.Warnings));
    }

    [Fact, Slow]
    public void Shot_records_gain_too_and_get_no_wild_values_at_the_bottom()
    {
        var direct = Reconstruction.From(ConversionTests.Devito(Top.Free).Convert(Top.Free).Survey);
        var corrected = direct.Correct(3).Speed;
        Assert.InRange(KnownShots.OnSeabed(corrected).Median, 0, 0.75 * KnownShots.OnSeabed(direct.Speed).Median);
        Assert.InRange(TrustOf(corrected.CompareWith(KnownShots.Seabed)).Within, 0.8, 1);
        Assert.InRange(Fastest(corrected), 0, 1.1 * Fastest(direct.Speed));

        static double Fastest(SpeedMap map) => map.Speed.Values.Enumerate().Where(double.IsFinite).Max();
    }

    [Fact]
    public void Each_round_that_is_kept_lowers_the_mismatch_and_the_first_ones_the_error()
    {
        var (one, many) = (Lenses.Value.Correct(1), Lenses.Value.Correct(100));
        Assert.Equal((1, 2), (one.Rounds, one.Mismatches.Count));
        Assert.InRange(many.Rounds, 2, 40);
        Assert.Contains("stopped there", many.Outcome);
        Assert.Equal(many.Mismatches.SkipLast(1).OrderDescending(), many.Mismatches.SkipLast(1));
        double[] errors = [.. new[] { Lenses.Value.Speed, one.Speed, many.Speed }
            .Select(speed => speed.CompareWith(Media.Test4).Core.Median)];
        Assert.Equal(errors.OrderDescending(), errors);
    }

    [Fact]
    public void What_is_lost_in_the_noise_is_left_as_it_is_with_the_reason()
    {
        var direct = Reconstruction.From(
            Survey.Simulate(Media.Uniform, Controls.Gaussians(7).Shifted(12, 0.6)).WithNoise(0.02));
        var correction = direct.Correct();
        Assert.Same(direct.Speed, correction.Speed);
        Assert.Contains("lost in the noise", Assert.Single(correction.Warnings));
        Assert.Contains("is kept", correction.Plot().Panels[^1].Title);
    }

    [Fact]
    public void The_rounds_go_through_the_own_steps()
    {
        var (solved, smoothed) = (0, 0);
        var regulariser = new Regulariser((gram, alpha) =>
        {
            solved++;
            return gram.Solve(alpha).Coefficients;
        });
        var smoother = Smoothing.Custom(images =>
        {
            smoothed++;
            return images.Smooth(0.15);
        });
        var direct = Reconstruction.From(regulariser.Solve(Lenses.Value.Gram, 1e-4), smoother);
        (solved, smoothed) = (0, 0);

        var correction = direct.Correct(2);

        Assert.Equal(2, correction.Rounds);
        Assert.True(solved >= 3 && smoothed >= 3);
        Assert.True(correction.Speed.CompareWith(Media.Test4).Core.Median
            < direct.CompareWith(Media.Test4).Core.Median);
    }

    [Fact]
    public void It_reports_progress_can_be_cancelled_and_refuses_what_it_cannot_repeat()
    {
        List<double> fractions = [];
        Lenses.Value.Correct(1, new SolverTests.Observer(status => fractions.Add(status.Fraction)));
        Assert.Equal([0, 0.5, 1], fractions);
        Assert.ThrowsAny<OperationCanceledException>(() => Lenses.Value.Correct(cancellation: new(true)));
        AssertRefused(() => Lenses.Value.Correct(0), "rounds");
        var numbers = new Solution(Lenses.Value.Gram, 1e-4, Lenses.Value.Solution.Coefficients);
        AssertRefused(() => Reconstruction.From(numbers).Correct(), "Regulariser");
    }

    [Fact]
    public void The_command_keeps_both_results_and_corrects_only_when_asked()
    {
        var summary = Bcm.Json([.. Line, "--correct", "2", "--out", _folder.Path]);
        Assert.Equal((2, 2), ((int)summary["settings"]["correct"], (int)summary["correction"]["rounds"]));
        Assert.All([("", "score"), ("speed-direct.csv", "direct_score")], file => Assert.Equal(
            (double)summary[file.Item2]["core_median"],
            SpeedMap.Load(_folder[file.Item1]).CompareWith(Media.Test4).Core.Median, 1e-4));
        Assert.True((double)summary["score"]["core_median"] < (double)summary["direct_score"]["core_median"]);
        Assert.Contains("Corrected result", File.ReadAllText(_folder["report.html"]));

        Assert.Null(Bcm.Json([.. Line, "--out", _folder.Path])["correction"]);
        Assert.False(File.Exists(_folder["speed-direct.csv"]));
        Bcm.Run([.. Line, "--correct", "-1"]).AssertRefused("rounds");
    }

    [Fact]
    public void A_study_varies_the_rounds_and_opens_its_rows()
    {
        var result = Study.Of(Media.Test1).Quick().Vary("correct", 0, 2).Run();
        Assert.True(result[1]["core_median"] < result[0]["core_median"]);
        Assert.Null(result[0].OpenCorrection());
        Assert.Equal(result[1]["core_median"], result[1].OpenScore().Core.Median, 1e-9);

        result[1].OpenCorrection().Save(_folder.Path, Media.Test1);
        Assert.Equal(result[1]["core_median"], SpeedMap.Load(_folder.Path).CompareWith(Media.Test1).Core.Median, 1e-4);
    }

    private static void AssertCorrected(Reconstruction direct, Medium truth, double most)
    {
        var score = direct.Correct(3).Speed.CompareWith(truth);
        Assert.InRange(score.Core.Median, 0, most);
        Assert.InRange(TrustOf(score).Within, 0.8, 1);
    }
}
