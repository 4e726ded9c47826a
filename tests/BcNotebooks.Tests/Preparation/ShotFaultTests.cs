using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class ShotFaultTests
{
    private static readonly Lazy<(Medium Truth, ShotRecords Records)> Made = new(() => KnownShots.Smooth(7, Top.Free));

    [Theory, Slow]
    [InlineData("negative", "")]
    [InlineData("dead receivers", "at x1 = 0.1, 0.125) are dead")]
    [InlineData("reversed receivers", "at x1 = -1.5, 0.1, 0.125, 0.15) are reversed")]
    [InlineData("a dead shot", "shot 12 (counted from 0; at x1 = -0.4) is dead")]
    [InlineData("late", "delay of 3 samples")]
    [InlineData("early", "delay of -2 samples")]
    public void A_fault_is_named_and_mended(string fault, string words)
    {
        var converted = Faulty(fault).Convert(Top.Free);
        Assert.Equal(words == "" ? 0 : 1, converted.Warnings.Count);
        Assert.All(converted.Warnings, warning => Assert.Contains(words, warning));
        Assert.InRange(Reconstruction.From(converted.Survey).CompareWith(Made.Value.Truth).Core.Median, 0, 2);
    }

    [Fact]
    public void Single_traces_of_zeros_are_left_out_for_the_conversion_to_fill_in()
    {
        var records = Made.Value.Records;
        var gappy = records.WithTraces(records.Traces.Select((trace, at) =>
            at % 97 == 0 ? trace with { Samples = new float[trace.Samples.Length] } : trace));
        var result = Reconstruction.From(gappy.Convert(Top.Free).Survey);
        Assert.InRange(result.CompareWith(Made.Value.Truth).Core.Median, 0, 2);
    }

    [Fact]
    public void A_repair_can_be_switched_off_and_then_no_error_is_claimed_even_after_saving()
    {
        using var folder = new TempFolder();
        var converted = Faulty("dead receivers").Convert(Top.Free, new() { Skip = Repairs.Receivers });
        Assert.Contains("left as it is", converted.Warnings[0]);
        converted.Survey.Save(folder["survey.npz"]);
        Assert.All([converted.Survey, Survey.Load(folder["survey.npz"])], survey =>
        {
            var result = Reconstruction.From(survey);
            Assert.Equal(1, result.Speed.MedianErrorEstimate);
            Assert.Contains("have a fault", Assert.Single(result.Correct().Warnings));
        });
    }

    [Fact]
    public void A_low_cut_is_refused_and_the_advice_to_filter_the_wavelet_too_works()
    {
        var (truth, records) = Made.Value;
        var cut = Changed(records, (_, _, trace) => LowCut(trace));
        AssertRefused(() => cut.Convert(Top.Free), "low frequencies are missing", "pass the wavelet through it too");
        var both = new ShotRecords(cut.Gathers, cut.Times, LowCut([.. records.Wavelet]), cut.SourceDepth)
            .WithReference(Changed(records.Reference, (_, _, trace) => LowCut(trace)));
        Assert.InRange(Reconstruction.From(both.Convert(Top.Free).Survey).CompareWith(truth).Core.Median, 0, 2);

        static double[] LowCut(double[] trace)
        {
            double mean = 0;
            return Array.ConvertAll(trace, value => value - (mean += 0.03 * (value - mean)));
        }
    }

    [Fact]
    public void A_sponge_that_is_called_rigid_is_refused()
    {
        var underSponge = ConversionTests.Devito(Top.Open);
        AssertRefused(() => underSponge.Convert(Top.Rigid), "top: Top.Open");
    }

    [Theory]
    [InlineData(0.002)]
    [InlineData(0.05)]
    public void Noise_is_no_fault_of_a_shot_or_receiver(double level)
    {
        var noisy = Made.Value.Records.WithNoise(level);
        Assert.Same(noisy, FaultyTraces.Repaired(noisy, Repairs.None));
    }

    private static ShotRecords Faulty(string fault) => Changed(Made.Value.Records, (source, x, trace) =>
        [.. trace.Select((value, n) => (fault, Math.Round(x, 3)) switch
        {
            ("negative", _) => -1e6 * value,
            ("dead receivers", 0.1 or 0.125) => 0,
            ("reversed receivers", -1.5 or (>= 0.1 and <= 0.15)) => -value,
            ("a dead shot", _) when Math.Abs(source + 0.4) < 1e-6 => 0,
            ("late", _) => trace.ElementAtOrDefault(n - 3),
            ("early", _) => trace.ElementAtOrDefault(n + 2),
            _ => value,
        })]);

    private static ShotRecords Changed(ShotRecords records, Func<double, double, double[], double[]> change)
    {
        var gathers = records.Gathers.Select(gather => new Gather(gather.Source, gather.Receivers,
            [.. RecordedTrace.Of(gather).Select(trace =>
                Simd.Narrowed(change(trace.Source, trace.Receiver, trace.Values())))]));
        return new ShotRecords(gathers, records.Times, records.Wavelet, records.SourceDepth)
            .WithReference(records.Reference);
    }
}
