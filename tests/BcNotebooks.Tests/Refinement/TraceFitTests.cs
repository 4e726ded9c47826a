using static BcNotebooks.Tests.ConversionTests;
using static BcNotebooks.Tests.Fixtures;
using static BcNotebooks.Tests.KnownShots;

namespace BcNotebooks.Tests;

public class TraceFitTests
{
    [Theory, Slow]
    [InlineData(Top.Free, true, 0.15, 0.6)]
    [InlineData(Top.Open, true, 0.3, 1.2)]
    [InlineData(Top.Rigid, false, 0.3, 100)]
    public void The_clean_seabed_is_refined_from_its_direct_result(Top top, bool reference, double median, double p90)
    {
        var refined = (reference ? Devito(top) : Devito(top).WithReference(null)).Refine(top);
        Assert.Contains("started from the direct result", refined.Outcome);
        Assert.Empty(refined.Warnings);
        AssertRefined(refined, median, p90);
    }

    [Fact, Slow]
    public void Noise_on_a_Ricker_wavelet_is_named_and_covered_and_a_streamer_is_refined_from_the_speed_of_water()
    {
        var direct = Reconstruction.From(AsStreamer(Devito(Top.Free).WithNoise(0.01)).Convert(Top.Free).Survey);
        Assert.Matches(
            "low frequencies are missing.*usable band of frequencies is [12][.0-9]* to 1[0-9] ", direct.Warnings[0]);

        // The low cut keeps the noise from making this several times as large.
        Assert.InRange(OnSeabed(direct.Speed).Median, 0, 15);
        Assert.InRange(TrustOf(direct.CompareWith(Seabed)).Within, 0.8, 1);
        var refined = direct.Refine();
        Assert.Contains("started from the speed at the line", refined.Outcome);
        AssertRefined(refined, 1.5, 10);
    }

    [Theory, Slow]
    [InlineData("tutorial-free-end")]
    [InlineData("tutorial-open-end")]
    [InlineData("absorbing")]
    public void A_wrong_direct_result_draws_a_warning_is_covered_and_is_not_corrected(string name)
    {
        var (records, top) = ImperfectShots.Named(name, Load);
        var direct = Reconstruction.From(records.Convert(top).Survey);
        Assert.InRange(OnSeabed(direct.Speed).Median, 6, double.MaxValue);
        Assert.Contains(direct.Warnings,
            warning => warning.Contains("disagrees with a brief fit") && warning.Contains("'Refine'"));
        Assert.InRange(TrustOf(direct.CompareWith(Seabed)).Within, 0.8, 1);
        Assert.Equal(0, direct.Correct().Rounds);
        if (name == "tutorial-free-end") AssertRefined(direct.Refine(), 2, 100);
    }

    [Fact, Slow]
    public void The_near_field_that_a_coarse_reference_cannot_cancel_does_not_spoil_the_fit()
    {
        var (records, top) = ImperfectShots.Named("tutorial-free-middle", Load);
        AssertRefined(records.Refine(top), 2, 100);
    }

    [Fact]
    public void With_no_reference_the_impulse_at_the_start_of_a_solvers_wavelet_is_allowed_for()
    {
        var converted = Devito(Top.Rigid).WithReference(null).Convert(Top.Rigid, new() { SkipCheck = true });
        Assert.InRange(OnSeabed(Reconstruction.From(converted.Survey).Speed).Median, 0, 2.4);
    }

    [Fact, Slow]
    public void A_rigid_top_that_is_called_open_is_told_by_its_echoes()
    {
        var direct = Reconstruction.From(Devito(Top.Rigid).Convert(Top.Open).Survey);
        Assert.Contains(direct.Warnings, warning => warning.Contains("top: Top.Rigid"));
        Assert.InRange(TrustOf(direct.CompareWith(Seabed)).Within, 0.8, 1);
        AssertRefused(() => direct.Refine(), "top: Top.Rigid");
    }

    [Fact]
    public void The_reference_corrects_a_speed_that_the_sponge_has_biased()
    {
        var converted = Devito(Top.Open).Convert(Top.Open);
        Assert.InRange(converted.LineSpeed, 1505, 1515);
        Assert.Equal(1500, TraceExperiment.Of(converted.Survey, default).SurfaceSpeed, 1.5);
    }

    [Fact]
    public void Records_of_a_uniform_medium_have_no_echo_and_draw_no_warning()
    {
        var records = ShotRecords.Simulate(Media.Uniform, Spread.Over(Aperture.Unit, 0.7, 1, sources: 15), Top.Free);
        var direct = Reconstruction.From(records.Convert(Top.Free).Survey);
        Assert.Empty(direct.Warnings);
        Assert.Equal(1, direct.Refine().Speed.At(0.1, -0.3), 0.005);
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(0.001)]
    public void A_start_in_other_units_is_set_aside_for_the_speed_at_the_line(double unit)
    {
        var start = Media.Test1.Scaled(1, unit).TraceRays(1 / unit).Differentiate();
        var refined = SmallShots.Convert(Top.Rigid).Survey.Refine(start, TimeSpan.FromTicks(1));
        Assert.Contains("started from the speed at the line", refined.Outcome);
    }

    [Fact]
    public void Source_encodings_are_orthonormal_and_no_trace_is_made_up()
    {
        var encoded = Supershot.Draw(SmallShots, smoothing: 0.05, seed: 3);
        double[][] weights = [.. encoded.Select(shot => shot.Sources.Select(source => source.Weight).ToArray())];
        Assert.All(from a in weights from b in weights select (a, b),
            pair => Assert.Equal(pair.a == pair.b ? 1 : 0, Simd.Dot(pair.a, pair.b), 1e-12));
        double mixed = SmallShots.Gathers.Zip(weights[1], (gather, weight) => weight * gather.Samples[20][60]).Sum();
        Assert.Equal(mixed, encoded[1].Traces[20][60], 1e-12);

        var streamer = Only(SmallShots, (source, x) => x - source is > 0.1 and < 0.9);
        Assert.All(Supershot.Draw(streamer, smoothing: 0.05, seed: 3), shot => Assert.Equal(
            streamer.Gathers.Single(gather => gather.Source == Assert.Single(shot.Sources).Position).Receivers,
            shot.Receivers));
    }

    [Fact, Slow]
    public void A_converted_survey_keeps_its_traces_through_saving_and_noise_reaches_them()
    {
        using var folder = new TempFolder();
        var survey = SmallShots.WithNoise(0.01).Convert(Top.Rigid).Survey;
        survey.Save(folder["survey.npz"]);
        var loaded = Survey.Load(folder["survey.npz"]);
        Assert.Equal(survey.Conversion.Noise, loaded.Conversion.Noise);

        SecondOpinion Opinion(Survey of) => Reconstruction.From(of).SecondOpinion;
        Assert.Equal(Opinion(survey).Speed.At(0.2, -0.3), Opinion(loaded).Speed.At(0.2, -0.3), 1e-3);

        double NoiseInFit(Survey of)
        {
            var problem = FitProblem.FromSurfaceSpeed(TraceExperiment.Of(of, default));
            using var stage = new FitStage(problem, problem.NoChange, StagePlan.ForJudging, default);
            return stage.Noise;
        }
        Assert.Equal(double.Hypot(1, 3), NoiseInFit(loaded.WithNoise(0.03)) / NoiseInFit(survey), 0.3);
    }

    [Fact]
    public void A_converted_survey_of_release_2_keeps_its_floor_and_says_that_its_traces_are_missing()
    {
        using var folder = new TempFolder();
        var survey = SmallShots.Convert(Top.Rigid).Survey;
        survey.With(survey.Conversion with { Echoes = null }, [Finding.Caution("", hiddenError: 0.6)])
            .Save(folder["survey.npz"]);
        var direct = Reconstruction.From(Survey.Load(folder["survey.npz"]));
        Assert.Null(direct.SecondOpinion);
        Assert.Contains(direct.Warnings, warning => warning.Contains("saved without them"));
        Assert.InRange(direct.Speed.MedianErrorEstimate, 0.3, 1);
        Assert.Contains("Refine the shot records instead", direct.Refine(TimeSpan.FromTicks(1)).Warnings[0]);
    }

    [Fact]
    public void An_estimate_that_outruns_the_time_limit_is_ended()
    {
        var speed = Reconstruction.From(Small).Speed;
        Limits.Local.Value = (null, 1e-4);
        var estimate = ErrorEstimate.WithinLimits(speed, token =>
        {
            token.WaitHandle.WaitOne();
            throw new OperationCanceledException(token);
        }, default);
        Assert.Matches("could not be estimated.*'Limits.Minutes'", Assert.Single(estimate.Findings).Sentence);
    }

    private static void AssertRefined(Refinement refined, double median, double p90)
    {
        AssertWithin(OnSeabed(refined.Speed), median, p90);
        Assert.InRange(TrustOf(refined.Speed.CompareWith(Seabed)).Within, 0.8, 1);
    }
}
