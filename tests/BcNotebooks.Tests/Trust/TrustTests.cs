using System.Globalization;
using BcNotebooks.Views;
using MathNet.Numerics.Statistics;
using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.Views.FigureTests;

namespace BcNotebooks.Tests;

public class TrustTests(ITestOutputHelper output)
{
    [Theory, Slow]
    [InlineData("uniform", 0)]
    [InlineData("test1", 0.01)]
    [InlineData("test2", 0)]
    [InlineData("test3", 0)]
    [InlineData("test4", 0.05)]
    [InlineData("test5", 0)]
    public void The_estimate_holds_on_the_presets(string name, double noise) =>
        AssertHolds(DefaultSurvey(name), noise, Media.Find(name)!);

    [Theory, Slow]
    [InlineData("test1")]
    [InlineData("test3")]
    [InlineData("test4-metres")]
    [InlineData("layers")]
    public void The_estimate_holds_on_surveys_from_other_solvers(string name)
    {
        var survey = ReferenceSurvey(name);
        Assert.All([0, 0.01, 0.05], noise => AssertHolds(survey, noise, TruthOf(name)));
    }

    public static TheoryData<int> HeldOut => [.. KnownMedia.HeldOut];

    [Theory, Slow]
    [MemberData(nameof(HeldOut))]
    public void The_estimate_holds_on_each_medium_that_it_was_not_tuned_on(int seed)
    {
        var survey = Simulated(RandomMedium(seed));
        Assert.All([0, 0.01], noise => AssertHolds(survey, noise, RandomMedium(seed)));
    }

    [Fact]
    public void The_estimate_of_a_noisy_ring_is_not_needlessly_wide()
    {
        var survey = SmallRing.Records.WithNoise(0.01).Convert(new() { SkipCheck = true }).Survey;
        Assert.InRange(KnownMedia.TrustOf(Reconstruction.From(survey).CompareWith(Media.Blobs)).Ratio, 0, 6);
    }

    [Fact]
    public void The_estimate_is_worked_out_only_when_it_is_asked_for_and_can_be_cancelled()
    {
        var speed = Reconstruction.From(Small).Speed;
        Assert.ThrowsAny<OperationCanceledException>(() => speed.EstimateError(new CancellationToken(true)));
        Assert.Equal(speed.Speed.KnownNodes(), speed.ErrorEstimate!.KnownNodes());
    }

    [Fact]
    public void The_speed_is_hatched_where_the_estimate_is_large()
    {
        var speed = Field.From("speed", Axis.Between(0, 1, 2), Axis.Between(0, -1, 5), (_, x2) => 1 - x2);
        var plain = new SpeedMap(speed, Aperture.Unit, 1);
        var judged = plain.WithErrorEstimate(_ => speed.Map("error estimate", value => 0.4 * (value - 1)));
        var hatching = Assert.Single(judged.Plot().Panels[0].Curves);
        var strokes = hatching.X.Zip(hatching.Y).Chunk(3)
            .ToLookup(ends => ends[1].First < ends[0].First, ends => ends[0].Second);
        Assert.InRange(strokes[true].Max(), -0.37, -0.25);
        Assert.InRange(strokes[false].Max(), -0.87, -0.75);
        Assert.Equal(plain.Plot().ToJson(still: true), judged.Plot().WithoutHatching().ToJson(still: true));
        var drawn = Parse(judged.PlotErrorEstimate())["data"]![0]!["z"]!.AsArray();
        Assert.Equal([0, 10, 20, 30, 40], drawn.Select(row => Values(row)[0]));
        Assert.Single(Parse(plain.Plot())["data"]!.AsArray());
        AssertRefused(() => plain.PlotErrorEstimate(), "no error estimate");
    }

    private static Survey Simulated(Medium medium) => Survey.Simulate(medium, new RunSettings().ControlsFor(medium));

    private void AssertHolds(Survey survey, double noise, Medium truth)
    {
        var (covered, ratio, error) = Judge(survey, noise, truth);
        Assert.InRange(covered, 0.8, 1);
        // Solvers differ by more than such a small error, so no estimate could follow it.
        if (error >= 0.003) Assert.InRange(ratio, 0, 6);
    }

    /// <summary>
    /// Over the rows of speed.csv: the share of errors within the estimate, the ratio of the medians, and the median
    /// error.
    /// </summary>
    private (double Covered, double Ratio, double Error) Judge(Survey survey, double noise, Medium truth)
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
        return (covered, ratio, rows.Select(row => row.Error).Median());
    }
}
