using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class MissingReceiverTests(ITestOutputHelper output)
{
    [Theory, Slow]
    [InlineData("test1", 1.8, 3.5)]
    [InlineData("test4-metres", 3.0, 9)]
    [InlineData("test3", 3.5, 35)]
    public void Receivers_on_the_aperture_are_enough(string name, double median, double p90)
    {
        var survey = ReferenceSurvey(name);
        Assert.All([false, true], zeroed => AssertWithin(Recovered(OnAperture(survey, zeroed), name), median, p90));
    }

    [Theory, Slow]
    [InlineData("test1", 3)]
    [InlineData("test4-metres", 6.5)]
    [InlineData("test3", 12)]
    public void They_are_enough_with_noise_too(string name, double median)
    {
        var survey = ReferenceSurvey(name);
        Assert.All([false, true],
            zeroed => Assert.InRange(Recovered(OnAperture(survey, zeroed).WithNoise(0.01), name).Median, 0, median));
    }

    [Theory]
    [InlineData("test1")]
    [InlineData("test3")]
    [InlineData("test4-metres")]
    [InlineData("layers")]
    public void A_whole_survey_is_left_alone(string name)
    {
        Assert.Same(ReferenceSurvey(name), ReferenceSurvey(name).Prepare().Survey);
        Assert.Equal(Repairs.Muting, ReferenceSurvey(name).WithNoise(0.05).Prepare().Applied);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_summary_says_whether_receivers_were_filled_in(bool cut)
    {
        using var folder = new TempFolder();
        (cut ? OnAperture(Small, zeroed: false) : Small).Save(folder["survey.npz"]);
        var summary = Bcm.Json("invert", folder["survey.npz"], "--out", folder.Path);
        Assert.Equal(cut, (bool)summary["diagnostics"]!["receivers_filled_in"]!);
        Assert.Equal(cut, summary["warnings"]!.AsArray().Any(warning => IsAboutFilling((string)warning!)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1500)]
    public void The_closed_form_for_a_uniform_medium_agrees_with_the_solver(double speed)
    {
        var solved = Survey.Simulate(
            Medium.FromSpeed((_, _) => speed), Controls.Gaussians(9).Shifted(10, 0.6 / speed), cell: 0.01);
        var closed = UniformResponse.Of(solved.Receivers, solved.Shapes, solved, speed, default);
        var (expected, found) = (GramSystem.From(solved), GramSystem.From(closed));
        Assert.InRange(Difference(solved, closed), 0, 0.05);
        Assert.InRange((found.Matrix - expected.Matrix).FrobeniusNorm() / expected.Matrix.FrobeniusNorm(), 0, 0.01);
        double gap = (found.HarmonicProducts - expected.HarmonicProducts).FrobeniusNorm();
        Assert.InRange(gap / expected.HarmonicProducts.FrobeniusNorm(), 0, 0.01);
        Assert.Equal(1, SurfaceSpeed.Mean(solved) / speed, 0.02);
    }

    private static bool IsAboutFilling(string warning) => warning.Contains("filled in");

    private ErrorStatistics Recovered(Survey survey, string name)
    {
        var result = Reconstruction.From(survey);
        Assert.Contains(result.Warnings, IsAboutFilling);
        var core = result.CompareWith(TruthOf(name)).Core;
        output.WriteLine($"Core error: {core}");
        return core;
    }
}
