using System.Globalization;
using BcNotebooks.Views;
using MathNet.Numerics.Statistics;
using Xunit.Abstractions;
using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.Views.FigureTests;

namespace BcNotebooks.Tests;

public class TrustTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData("uniform", 0)]
    [InlineData("test1", 0.01)]
    [InlineData("test2", 0)]
    [InlineData("test3", 0)]
    [InlineData("test4", 0.05)]
    [InlineData("test5", 0)]
    public void The_estimate_holds_on_the_presets(string name, double noise) =>
        AssertHolds(Simulated(Media.Find(name)!), noise, Media.Find(name)!);

    [SkippableTheory]
    [InlineData("test1")]
    [InlineData("test3")]
    [InlineData("test4-metres")]
    [InlineData("layers")]
    public void The_estimate_holds_on_surveys_from_other_solvers(string name) =>
        Assert.All([0, 0.01, 0.05], noise => AssertHolds(ReferenceSurvey(name), noise, TruthOf(name)));

    /// <summary>Not each of them reaches 80 %: the medium 102 with its noise has 71 %.</summary>
    [Fact]
    public void The_estimate_holds_on_most_media_that_it_was_not_fitted_to()
    {
        (int Seed, double Noise)[] cases = [(101, 0), (102, 0.01), (103, 0.05), (104, 0), (105, 0.01)];
        var verdicts = Array.ConvertAll(cases, one =>
            Judge(Simulated(RandomMedium(one.Seed)), one.Noise, RandomMedium(one.Seed)));
        Assert.InRange(verdicts.Count(verdict => verdict.Covered >= 0.8), 4, 5);
        Assert.All(verdicts, verdict => Assert.True(verdict is { Covered: >= 0.65, Ratio: <= 6 }, $"{verdict}"));
    }

    [Fact]
    public void The_speed_fades_where_the_estimate_is_large()
    {
        var speed = Field.From("speed", Axis.Between(0, 1, 2), Axis.Between(0, -1, 5), (_, x2) => 1 - x2);
        var plain = new SpeedMap(speed, Aperture.Unit, 1);
        var judged = plain.WithErrorEstimate(_ => speed.Map("error estimate", value => 0.4 * (value - 1)));
        Assert.Equal([0, 0, 0.5, 1, 1], Parse(judged.Plot())["data"]![1]!["z"]!.AsArray().Select(row => Values(row)[0]));
        var drawn = Parse(judged.PlotErrorEstimate())["data"]![0]!["z"]!.AsArray();
        Assert.Equal([0, 10, 20, 30, 40], drawn.Select(row => Values(row)[0]));
        Assert.Single(Parse(plain.Plot())["data"]!.AsArray());
        AssertRefused(() => plain.PlotErrorEstimate(), "no error estimate");
    }

    private static Survey Simulated(Medium medium) => Survey.Simulate(medium, new RunSettings().ControlsFor(medium));

    /// <summary>Gradients in both directions, and four smooth lenses of up to 15 %.</summary>
    private static Medium RandomMedium(int seed)
    {
        var random = new Random(seed);
        double Between(double least, double most) => double.Lerp(least, most, random.NextDouble());
        var (down, across) = (Between(-0.15, 0.55), Between(-0.1, 0.1));
        var lenses = Enumerable.Range(0, 4)
            .Select(_ => (X1: Between(-1, 1), X2: Between(0, -1), Width: Between(0.2, 0.5), Size: Between(-0.15, 0.15)))
            .ToArray();
        return Medium.FromSpeed((x1, x2) => Math.Exp(down * Math.Tanh(-x2) + across * Math.Tanh(x1)
            + lenses.Sum(lens => lens.Size * Math.Exp(-Math.Pow(double.Hypot(x1 - lens.X1, x2 - lens.X2) / lens.Width, 2) / 2))));
    }

    private void AssertHolds(Survey survey, double noise, Medium truth)
    {
        var (covered, ratio) = Judge(survey, noise, truth);
        Assert.InRange(covered, 0.8, 1);
        Assert.InRange(ratio, 0, 6);
    }

    /// <summary>Over the rows of speed.csv: the share of errors within the estimate, and the ratio of the two medians.</summary>
    private (double Covered, double Ratio) Judge(Survey survey, double noise, Medium truth)
    {
        var speed = Reconstruction.From(survey.WithNoise(noise)).Speed;
        byte[] file = ModelSamples.Bytes(stream => SpeedCsv.Write(stream, speed));
        string[] lines = System.Text.Encoding.UTF8.GetString(file).Trim().Split('\n');
        Assert.Equal("x1,x2,speed,error_estimate", lines[0]);
        var rows = lines[1..]
            .Select(line => Array.ConvertAll(line.Split(','), text => double.Parse(text, CultureInfo.InvariantCulture)))
            .Select(row => (Error: Math.Abs(row[2] / truth.SpeedAt(row[0], row[1]) - 1), Estimate: row[3])).ToArray();
        double covered = rows.Average(row => row.Error <= row.Estimate ? 1 : 0);
        double ratio = rows.Select(row => row.Estimate).Median() / rows.Select(row => row.Error).Median();
        output.WriteLine($"Noise {noise}: {covered:P0} within the estimate, ratio of medians {ratio:F1}");
        Assert.All(rows, row => Assert.InRange(row.Estimate, 0, 1));
        return (covered, ratio);
    }
}
