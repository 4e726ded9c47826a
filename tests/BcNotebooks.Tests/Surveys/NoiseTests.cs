using MathNet.Numerics.Statistics;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class NoiseTests(ITestOutputHelper output)
{
    private static readonly Survey Clean = Survey.Simulate(Media.Test1, Controls.Gaussians(15).Shifted(20, 0.8));

    [Theory, Slow]
    [InlineData("test1", 0.01, 2.2)]
    [InlineData("test1", 0.05, 3.0)]
    [InlineData("test4-metres", 0.01, 5.0)]
    [InlineData("test4-metres", 0.05, 6.5)]
    [InlineData("test3", 0.01, 5.5)]
    [InlineData("test3", 0.05, 12)]
    public void Noisy_surveys_are_recovered_with_no_setting(string name, double level, double most)
    {
        var survey = ReferenceSurvey(name);
        double median = Enumerable.Range(0, 5)
            .Select(seed => Reconstruction.From(survey.WithNoise(level, seed)).CompareWith(TruthOf(name)).Core.Median)
            .Median();
        output.WriteLine($"Core median over five seeds: {median:F2} %");
        Assert.InRange(median, 0, most);
    }

    [Fact]
    public void The_seed_decides_the_noise()
    {
        Assert.Equal(Small.WithNoise(0.01, 3).Samples, Small.WithNoise(0.01, 3).Samples);
        Assert.NotEqual(Small.WithNoise(0.01, 3).Samples[0], Small.WithNoise(0.01, 4).Samples[0]);
        Assert.Equal(Small.Samples, Small.WithNoise(0).Samples);
        AssertRefused(() => Small.WithNoise(-0.01), "noise level");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Noise_has_the_level_and_the_spectrum_asked_for(bool bandLimited)
    {
        var noisy = Clean.WithNoise(0.05, 1, bandLimited);
        int[] shapes = [.. Enumerable.Range(0, Clean.Shapes.RowCount)];
        double[] signal = OnAperture(Clean), noise = [.. OnAperture(noisy).Zip(signal, (sum, part) => sum - part)];
        Assert.Equal(0.05, noise.RootMeanSquare() / signal.RootMeanSquare(), 0.002);

        // Noise with the spectrum of the pulse has its autocorrelation too.
        double[] pulse = [.. Clean.Pulse];
        Assert.All([1, 4], lag => Assert.Equal(bandLimited ? Lagged(pulse, lag) : 0, Lagged(noise, lag), 0.04));

        double[] OnAperture(Survey survey) => [.. shapes.SelectMany(l => survey.Response(l).EnumerateRows()
            .Where((_, i) => Math.Abs(survey.Receivers[i]) <= 1).SelectMany(trace => trace))];

        static double Lagged(double[] values, int lag) =>
            values.Zip(values[lag..], (a, b) => a * b).Sum() / values.Sum(a => a * a);
    }

    [Theory]
    [InlineData(0.001, false)]
    [InlineData(0.05, false)]
    [InlineData(0.5, false)]
    [InlineData(0.01, true)]
    public void The_level_is_estimated_from_the_data(double level, bool bandLimited) =>
        Assert.Equal(1, Clean.WithNoise(level, 2, bandLimited).NoiseLevel / level, 0.15);

    [Fact]
    public void Clean_data_are_not_taken_for_noisy()
    {
        Assert.InRange(Clean.NoiseLevel, 0, 1e-5);
        Assert.False(Reconstruction.From(Clean, smoothing: Smoothing.Constant(0.1)).IsBiasCorrected);
        Assert.Same(Clean, Clean.Prepare().Survey);
    }

    [Fact]
    public void Muting_removes_noise_and_spares_the_signal()
    {
        var noisy = Clean.WithNoise(0.05);
        Assert.InRange(Distance(noisy.Prepare().Survey) / Distance(noisy), 0, 0.9);
        Assert.InRange(Difference(Clean, Clean.WithNoise(1e-3).Prepare().Survey), 0, 1e-3);

        static double Distance(Survey survey) => (survey.Response(7) - Clean.Response(7)).FrobeniusNorm();
    }

    [Fact]
    public void Band_limited_noise_is_withstood_and_reported()
    {
        using var folder = new TempFolder();
        Clean.Save(folder["survey.npz"]);
        var summary = Bcm.Json(
            "invert", folder["survey.npz"], "--noise", "0.01", "--noise-type", "band",
            "--truth", "test1", "--out", folder.Path);
        Assert.Equal(0.01, (double)summary["diagnostics"]!["noise_level"]!, 0.002);
        Assert.True((bool)summary["diagnostics"]!["bias_corrected"]!);
        Assert.InRange((double)summary["score"]!["core_median"]!, 0, 4);
        Assert.Contains("corrected for the bias of a large", File.ReadAllText(folder["report.html"]));
    }

    [Theory]
    [InlineData(0.05, 0.0)]
    [InlineData(0.05, 1e-6)]
    [InlineData(3, null)]
    [InlineData(1000, null)]
    public void An_indefinite_Gram_matrix_still_gives_a_result(double level, double? alpha)
    {
        // Drowned in noise, a small survey is indefinite too, and the trial of its absurd result is far quicker.
        var survey = level < 1 ? Clean : Survey.Simulate(Media.Test1, Controls.Gaussians(9).Shifted(12, 0.5));
        for (int seed = 0; seed < 3; seed++)
        {
            var result = Reconstruction.From(survey.WithNoise(level, seed), alpha);
            Assert.True(result.Gram.Eigenvalues()[^1] < 0 && result.Solution.Alpha > (alpha ?? 0));
            Assert.Equal(alpha is not null, result.Warnings.Any(warning => warning.Contains("not positive definite")));
            if (level > 1) Assert.False(result.Speed.MedianErrorEstimate < 0.1);
        }
    }
}
