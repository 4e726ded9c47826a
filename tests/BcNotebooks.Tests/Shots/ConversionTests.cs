using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.KnownShots;

namespace BcNotebooks.Tests;

public class ConversionTests
{
    [Theory, Slow]
    [InlineData(Top.Free, true, 1.6, 8.5)]
    [InlineData(Top.Rigid, true, 1.6, 8.5)]
    [InlineData(Top.Open, true, 1.6, 8.5)]
    [InlineData(Top.Free, false, 4.5, 100)]
    [InlineData(Top.Rigid, false, 6.5, 100)]
    public void The_seabed_is_recovered_from_another_solver(Top top, bool reference, double median, double p90)
    {
        var result =
            Reconstruction.From((reference ? Devito(top) : Devito(top).WithReference(null)).Convert(top).Survey);
        Assert.Empty(result.Warnings);
        AssertWithin(OnSeabed(result.Speed), median, p90);
        Assert.InRange(TrustOf(result.CompareWith(Seabed)).Within, 0.8, 1);
        Assert.InRange(result.Speed.MedianErrorEstimate, 0, 0.1);
    }

    [Theory, Slow]
    [InlineData("reference-gain", "")]
    [InlineData("shot-gains", "gains of the shots differ")]
    [InlineData("loud-shot", "gains of the shots differ, by up to 5 %")]
    [InlineData("receiver-gains", "gains of the receivers differ")]
    [InlineData("stray-receiver", "shot at -1600 has a stray position, 2E+07")]
    [InlineData("tutorial-free", "")]
    public void Gains_a_stray_trace_and_a_near_sponge_do_not_spoil_the_direct_result(string name, string words)
    {
        var (records, top) = ImperfectShots.Named(name, Load);
        var converted = records.Convert(top);
        Assert.Equal(words != "", converted.Warnings.Count > 0);
        Assert.Contains(words, string.Concat(converted.Warnings));
        Assert.InRange(OnSeabed(Reconstruction.From(converted.Survey).Speed).Median, 0, 1.5);
    }

    [Theory]
    [InlineData(Top.Free)]
    [InlineData(Top.Rigid)]
    public void A_medium_that_changes_along_the_line_is_not_taken_for_gains(Top top) =>
        Assert.All([Media.Test1, KnownMedia.RandomMedium(1), KnownMedia.RandomMedium(2)], medium =>
        {
            var spread = Spread.Over(Aperture.Unit, 0.8, medium.SpeedAt(0, 0), sources: 25);
            var records = ShotRecords.Simulate(medium, top == Top.Rigid ? spread with { Depth = 0 } : spread, top);
            var gains = new Gains(records, new(records, top, new()), noiseDensity: 0);
            Assert.Equal((1, 0, 0), (gains.OfWhole, gains.WorstShot, gains.WorstReceiver));
        });

    [Fact, Slow]
    public void Marmousi_is_recovered()
    {
        var survey = Load("marmousi-free").WithReference(Load("marmousi-water")).Convert(Top.Free).Survey;
        var truth = UnderWater(GriddedModel.Load(Reference("models/marmousi_dz10.mat"), 10, 10));
        AssertWithin(InMarmousiWindow(Reconstruction.From(survey).Speed, truth), 5, 15);
    }

    [Theory, Slow]
    [InlineData("every second source")]
    [InlineData("every fourth source")]
    [InlineData("receivers at the sources")]
    [InlineData("a moving spread")]
    [InlineData("a streamer")]
    [InlineData("gaps")]
    public void Sparser_records_give_as_good_a_picture(string kind)
    {
        var random = new Random(1);
        var records = Only(Devito(Top.Free), (source, x) => kind switch
        {
            "every second source" => source % 200 == 0,
            "every fourth source" => source % 400 == 0,
            "receivers at the sources" => x % 100 == 0 && Math.Abs(x) <= 2000,
            "a moving spread" => Math.Abs(x - source) <= 3000,
            "a streamer" => x - source is >= 100 and <= 3000,
            _ => source is not (-700 or 300 or 400) && random.NextDouble() > 0.15,
        });
        AssertWithin(OnSeabed(Reconstruction.From(records.Convert(Top.Free).Survey).Speed), 1.6, 8.5);
    }

    [Theory, Slow]
    [InlineData(Top.Rigid)]
    [InlineData(Top.Open)]
    public void The_derivative_of_a_Gaussian_bears_noise_on_a_typical_smooth_medium(Top top)
    {
        var errors = SmoothSeeds.Select(seed =>
        {
            var (truth, records) = Smooth(seed, top);
            var converted = records.WithNoise(0.01, seed).Convert(top);
            var score = Reconstruction.From(converted.Survey).CompareWith(truth);
            Assert.Equal(0.01, converted.NoiseLevel, 0.002);
            Assert.InRange(TrustOf(score).Within, 0.8, 1);
            return score.Core;
        }).ToArray();
        Assert.InRange(errors.Select(error => error.Median).Order().ElementAt(errors.Length / 2), 0, 1.5);
        Assert.All(errors, error => Assert.InRange(error.P90, 0, 10));
    }

    [Fact, Slow]
    public void A_phantom_in_millimetres_and_microseconds_is_recovered_from_uneven_shots()
    {
        var phantom = Medium.FromSpeed((x1, x2) =>
            1.48 + 0.04 * (1 + Math.Tanh(-x2 / 1.5 - 5))
            - 0.07 * Math.Exp(-Math.Pow(double.Hypot(x1 - 34, x2 + 16) / 7, 2)));
        var spread = Spread.Over(new(10, 50), 16, 1.48, sources: 61, frequency: 0.6) with { Depth = 0 };
        var random = new Random(2);
        double[] kept = [.. spread.Sources.ToArray().Where((_, s) => s % 60 == 0 || random.NextDouble() > 0.4)];
        var records = Only(ShotRecords.Simulate(phantom, spread, Top.Rigid), (source, _) => kept.Contains(source));
        AssertWithin(Reconstruction.From(records.Convert(Top.Rigid).Survey).CompareWith(phantom).Core, 0.5, 1.5);
    }

    [Theory]
    [InlineData(1e-9, 1e3, 0, -1e12)]
    [InlineData(1e3, 1e-6, 452e6, 1e-20)]
    public void Units_frame_and_gain_change_nothing(double length, double time, double centre, double gain)
    {
        ShotRecords Scaled(ShotRecords records, double factor) => new(
            records.Gathers.Select(gather => new Gather(centre + length * gather.Source,
                gather.Receivers.Select(x => centre + length * x), factor * gather.Traces)),
            records.Times with { Step = time * records.Times.Step }, records.Wavelet);
        var usual = Reconstruction.From(SmallShots.Convert(Top.Rigid).Survey).Speed;
        var scaled = Reconstruction.From(
            Scaled(SmallShots, gain).WithReference(Scaled(SmallShots.Reference, gain)).Convert(Top.Rigid).Survey);
        foreach (var (x1, x2) in new[] { (0, -0.1), (0.5, -0.3), (-0.3, -0.4) })
            Assert.Equal(usual.At(x1, x2), scaled.Speed.At(centre + length * x1, length * x2) * time / length, 1e-3);
    }

    [Fact]
    public void A_reference_with_another_gain_and_a_wavelet_that_is_late_are_found()
    {
        var (records, water) = (Devito(Top.Rigid), Devito(Top.Rigid).Reference);
        var louder = new ShotRecords([new(0, water.Gathers[0].Receivers, 7 * water.Gathers[0].Traces)], water.Times);
        var converted = records.WithReference(louder).WithWavelet(Wavelets.Ricker(8, center: 0.19)).Convert(Top.Rigid);
        Assert.All(["(-0.065): they are early", "another gain, 350"],
            words => Assert.Contains(converted.Findings, text => text.Contains(words)));
        AssertWithin(OnSeabed(Reconstruction.From(converted.Survey).Speed), 1.6, 8.5);
    }

    [Theory, Slow]
    [InlineData(Top.Open, true)]
    [InlineData(Top.Rigid, false)]
    public void A_medium_that_changes_along_the_line_is_named_and_covered(Top top, bool reference)
    {
        var records = ShotRecords.Simulate(Media.Test1,
            Spread.Over(Aperture.Unit, 0.8, 0.8, sources: 25) with { Depth = 0 }, top);
        var converted = (reference ? records : records.WithReference(null)).Convert(top);
        var result = Reconstruction.From(converted.Survey);
        Assert.Contains(converted.Findings, finding => finding.Contains("not uniform"));
        Assert.True(result.CompareWith(Media.Test1).Core.Median < 6
            || result.Warnings.Any(warning => warning.Contains("disagrees")));
        Assert.InRange(TrustOf(result.CompareWith(Media.Test1)).Within, 0.8, 1);
    }

    [Fact]
    public void What_cannot_work_is_refused_with_its_cause_and_cure()
    {
        var deep = ShotRecords.Simulate(Media.Test1, Spread.Over(Aperture.Unit, 0.7, 0.8, sources: 11), Top.Free);
        AssertRefused(() => Only(SmallShots, (source, _) => Math.Abs(source) < 0.3).Convert(Top.Rigid), "5 sources",
            "at least 9", "Refine");
        AssertRefused(() => SmallShots.Convert(Top.Free), "top cannot be free", "top: Top.Rigid");
        AssertRefused(() => deep.Convert(Top.Rigid), "top is not rigid", "top: Top.Free");
        AssertRefused(() => SmallShots.WithDepth(0.03).Convert(Top.Free), "top is not free");
        AssertRefused(() => SmallShots.WithReference(null).Convert(Top.Open), "WithReference", "To make one");
        AssertRefused(() => deep.WithReference(null).Convert(Top.Free), "uniform medium", "WithReference");
        AssertRefused(() => deep.WithReference(SmallShots.Reference).Convert(Top.Free), "depths");
        AssertRefused(() => SmallShots.WithWavelet(Wavelets.Ricker(4)).Convert(Top.Rigid), "no direct wave",
            "Wavelets.Ricker");
        AssertRefused(() => new ShotRecords(SmallShots.Gathers, SmallShots.Times).Convert(Top.Rigid), "Wavelets.Ricker",
            "WithWavelet");
        AssertRefused(() => SmallShots.Convert(Top.Rigid, new() { ObservationTime = 5 }), "at most");
        AssertRefused(() => SmallShots.Convert(Top.Rigid, new() { Aperture = new(0, 3) }), "between the first source");
        AssertRefused(() => SmallShots.Convert(Top.Rigid, new() { Shapes = 40 }), "at most 14 shapes");
        Assert.ThrowsAny<OperationCanceledException>(() => SmallShots.Convert(Top.Rigid, cancellation: new(true)));
    }

    [Theory]
    [InlineData(Top.Free)]
    [InlineData(Top.Rigid)]
    public void A_line_on_the_seabed_is_refused_for_its_depth(Top top)
    {
        var spread = Spread.Over(Aperture.Unit, 0.7, 0.8, sources: 11) with { Depth = 0.25 };
        var records = ShotRecords.Simulate(Media.Uniform, spread, top);
        AssertRefused(() => records.Convert(top), "0.25 below the top", "seabed");
    }

    internal static ShotRecords Load(string name) => ShotRecords.Load(Reference($"shots/{name}.npz"));

    internal static ShotRecords Devito(Top top) =>
        Load($"seabed-{top}".ToLowerInvariant()).WithReference(Load($"water-{top}".ToLowerInvariant()));
}
