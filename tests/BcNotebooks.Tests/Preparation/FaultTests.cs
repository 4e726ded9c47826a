using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class FaultTests
{
    private static readonly Medium Truth = RandomMedium(7).Scaled(500, 1500, 2000);

    /// <summary>Its pulse starts late, so that an early response loses nothing.</summary>
    private static readonly Survey Clean = Survey.Simulate(Truth, Controls.Gaussians(19, new(1500, 2500))
        .Shifted(28, 1 / 3.0, Pulse.From(steps => Pulse.Spline.At(steps - 1), 4)));

    private static readonly int Middle = (int)Clean.Receivers.IndexOf(2040);

    public static TheoryData<string, Repairs, string> Faults => new()
    {
        { "doubled", Repairs.Gain, "gain of 2" },
        { "tiny and negative", Repairs.Gain, "gain of -3E-09" },
        { "a tenth too large", Repairs.Gain, "gain of 1.1" },
        { "late", Repairs.Delay, "delay of 3 samples" },
        { "early", Repairs.Delay, "delay of -2 samples" },
        { "a dead receiver", Repairs.Receivers, $"receiver {Middle} (" },
        { "three dead receivers", Repairs.Receivers, $"receivers {Middle - 20}, {Middle}, {Middle + 1} (" },
        { "reversed receivers", Repairs.Receivers, $"receivers {Middle}, {Middle + 1}, {Middle + 2} (" },
        { "a dead shot", Repairs.Shots, "shot 6 (" },
        { "a reversed shot", Repairs.Shots, "shot 0 (" },
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public void A_fault_is_named_and_mended_unless_that_is_switched_off(string fault, Repairs repair, string words)
    {
        var result = Reconstruction.From(Faulty(fault));
        Assert.Equal(repair, result.Preparation.Applied & ~Repairs.Muting);
        Assert.Contains(words, Assert.Single(result.Preparation.Warnings));
        Assert.InRange(result.CompareWith(Truth).Core.Median, 0, 2);
        Assert.InRange(result.Speed.MedianErrorEstimate, 0, 0.1);

        var left = Faulty(fault).Prepare(skip: Repairs.All);
        Assert.Same(left.Measured, left.Survey);
        Assert.Contains(left.Warnings, warning => warning.Contains(words) && warning.Contains("left as it is"));
    }

    [Fact]
    public void Several_faults_under_noise_are_all_in_the_summary_and_the_report()
    {
        using var folder = new TempFolder();
        Changed(Clean, (l, i, n, at) => i == Middle ? 0 : 40 * at(n - 2)).WithNoise(0.001).Save(folder["survey.npz"]);
        var summary = Bcm.Json("invert", folder["survey.npz"], "--out", folder.Path);
        string report = File.ReadAllText(folder["report.html"]);
        Assert.All(["is dead", "gain of 40", "delay of 2 samples"], words =>
        {
            Assert.Contains(words, summary["preparation"].ToJsonString());
            Assert.Contains(words, report);
        });
        Assert.InRange(SpeedMap.Load(folder.Path).CompareWith(Truth).Core.Median, 0, 2);
        Assert.Contains("cannot be told",
            Bcm.Run("invert", folder["survey.npz"], "--skip-repairs", "gain", "--out", folder.Path).Output);
    }

    [Theory, InlineData(26), InlineData(32)]
    public void The_errors_of_a_very_coarse_grid_are_not_taken_for_faults(int cells) =>
        Assert.Equal(Repairs.None,
            Survey.Simulate(Media.Test4, PaperTest.Named("4").Controls, 1.0 / cells).Prepare().Applied);

    [Fact]
    public void An_early_response_that_lost_its_start_is_mended_and_not_vouched_for()
    {
        var result = Reconstruction.From(Changed(ReferenceSurvey("test1"), (_, _, n, at) => at(n + 2)));
        Assert.Contains("delay of -2 samples", result.Warnings[0]);
        Assert.Contains("start of the response is lost", result.Warnings[1]);
        Assert.InRange(result.CompareWith(Media.Test1).Core.Median, 0, 2);
        Assert.Equal(1, result.Speed.MedianErrorEstimate);
    }

    [Theory, Slow]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(20)]
    public void A_low_cut_is_named_and_the_advice_to_filter_the_pulse_too_works(double corner)
    {
        double rate = corner / Clean.ObservationTime * Clean.Times.Step;
        double[] filter =
            [.. Enumerable.Range(0, Clean.Times.Count).Select(n => (n == 0 ? 1 : 0) - rate * Math.Pow(1 - rate, n))];
        var both = Filtered(Clean, filter);
        Assert.Contains("low frequencies are missing",
            Assert.Single(Clean.WithSamples(both.Samples).Prepare().Warnings));
        Assert.Empty(both.Prepare().Warnings);
        if (corner == 1) Assert.InRange(Reconstruction.From(both).CompareWith(Truth).Core.Median, 0, 2);
    }

    [Theory, Slow]
    [InlineData(1)]
    [InlineData(2)]
    public void A_pulse_that_is_a_derivative_gets_defaults_that_suit_it(int order)
    {
        var wavelet = order == 2 ? Wavelets.Ricker(24, 0.055) : Wavelets.GaussianDerivative(24, 0.055);
        var survey = Filtered(Survey.Simulate(Truth, Controls.Gaussians(19, new(1500, 2500)).Shifted(36, 0.4)),
            [.. Enumerable.Range(0, 200).Select(n => wavelet(n * 0.4 / 36 / 6))]);
        var (time, shifts) = SurveyDefaults.TimeAndShifts(survey.Times, [.. survey.Pulse], null, null);
        var result = Reconstruction.From(survey.With(shifts, time));
        Assert.Empty(result.Preparation.Warnings);
        Assert.InRange(result.CompareWith(Truth).Core.Median, 0, 2);
    }

    [Fact, Slow]
    public void Clean_data_are_left_as_they_are_and_noise_is_called_noise() => Gen.Select(
        Gen.Int[1, 10_000], Gen.Int[0, 2], Gen.Int[7, 25],
        Gen.Int[0, 3].Select(choice => new[] { 0, 0, 0.01, 0.2 }[choice]), Gen.Bool).Seeded().Sample(
        (seed, basis, count, noise, band) =>
        {
            var shapes = basis switch
            {
                0 => Controls.Tents(count),
                1 => Controls.Gaussians(count),
                _ => Controls.Trigonometric(count),
            };
            var survey = Survey.Simulate(RandomMedium(seed), shapes.Shifted(12 + seed % 9, 0.6 + seed % 5 * 0.1))
                .WithNoise(noise, seed, band);
            var prepared = survey.Prepare();
            Assert.Empty(prepared.Warnings);
            Assert.Equal(noise > 0 ? Repairs.Muting : Repairs.None, prepared.Applied);
            var solution = GramSystem.From(prepared, default).Solve();
            Assert.Null(Consistency.OfSolve(solution, RandomMedium(seed).TraceRays(0.1), default));
        }, iter: 60, threads: 1);

    [Theory]
    [InlineData("test1")]
    [InlineData("test3")]
    [InlineData("test4-metres")]
    [InlineData("layers")]
    public void So_are_those_of_other_solvers(string name)
    {
        var result = Reconstruction.From(ReferenceSurvey(name));
        Assert.Same(result.Survey, result.Preparation.Survey);
        Assert.Equal(result.Survey.Warnings, result.Warnings);
    }

    [Theory]
    [InlineData("clipped")]
    [InlineData("growing")]
    [InlineData("absorbed")]
    public void A_fault_that_has_no_repair_is_not_given_a_confident_error(string fault)
    {
        var result = Reconstruction.From(Faulty(fault));
        Assert.Contains(result.Warnings, warning => warning.Contains("do not fit the wave equation as given"));
        Assert.Equal(1, result.Speed.MedianErrorEstimate);
    }

    [Fact]
    public void Data_that_the_recovered_medium_does_not_return_are_distrusted()
    {
        var procedure = new Procedure(new(Clean), alpha: 0);
        Assert.Null(Consistency.OfTrial(procedure, Changed(Clean, (_, _, n, at) => 1.3 * at(n)), default));
        Assert.Contains("by 200 %",
            Consistency.OfTrial(procedure, Changed(Clean, (_, _, n, at) => -at(n)), default).Sentence);
    }

    private static Survey Faulty(string fault)
    {
        double peak = Clean.Samples.Max(samples => samples.Max()), half = Clean.RecordLength / 2;
        return Changed(Clean, (l, i, n, at) => fault switch
        {
            "doubled" => 2 * at(n),
            "tiny and negative" => -3e-9 * at(n),
            "a tenth too large" => 1.1 * at(n),
            "late" => at(n - 3),
            "early" => at(n + 2),
            "a dead receiver" => i == Middle ? 0 : at(n),
            "three dead receivers" => i - Middle is -20 or 0 or 1 ? 0 : at(n),
            "reversed receivers" => i - Middle is >= 0 and <= 2 ? -at(n) : at(n),
            "a dead shot" => l == 6 ? 0 : at(n),
            "a reversed shot" => l == 0 ? -at(n) : at(n),
            "clipped" => Math.Clamp(at(n), -0.85 * peak, 0.85 * peak),
            "growing" => (1 + 0.2 * n / half) * at(n),
            _ => Math.Exp(-0.2 * n / half) * at(n),
        });
    }

    /// <summary>Each sample from its shape, receiver and time, and from its whole trace.</summary>
    private static Survey Changed(Survey survey, Func<int, int, int, Func<int, double>, double> value)
    {
        int count = survey.Receivers.Count;
        return survey.WithSamples(survey.MapSamples((l, at, _) => (float)value(
            l, at % count, at / count, n => survey.Samples[l].ElementAtOrDefault(n * count + at % count))));
    }

    /// <summary>A filter on both the pulse and the response gives a true survey with another pulse.</summary>
    private static Survey Filtered(Survey survey, double[] filter)
    {
        int count = survey.Times.Count;
        var matrix = Matrix<double>.Build.Dense(count, count, (m, n) => filter.ElementAtOrDefault(n - m));
        return new(survey.Receivers, survey.Times, survey.Shapes, survey.Pulse * matrix,
            survey.Samples.Select((_, l) => survey.Response(l) * matrix),
            survey.ObservationTime, survey.Shifts, survey.Aperture);
    }
}
