using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public class OnePathTests
{
    [Fact]
    public void The_single_call_is_exactly_the_chain_on_any_data() => Gen.Select(
        Gen.Int[1, 1000], Gen.Int[-6, -1].Select(power => power == -6 ? 0 : Math.Pow(10, power)), Gen.Bool,
        Gen.Int[0, 2].Select(choice => new double?[] { null, 1e-6, 0.3 }[choice]), Gen.Bool).Seeded().Sample(
        (seed, noise, cut, alpha, gaussian) =>
        {
            var survey = Survey.Simulate(RandomMedium(seed), Controls.Gaussians(7 + seed % 4).Shifted(10, 0.6));
            survey = (cut ? OnAperture(survey) : survey).WithNoise(noise, seed);
            var smoothing = gaussian ? Smoothing.Constant(0.2) : null;
            var whole = Reconstruction.From(survey, alpha, smoothing).Speed.Speed.Values;
            Assert.All([GramSystem.From(survey), GramSystem.From(survey.Prepare())], gram =>
                AssertClose(
                    whole, gram.Solve(alpha).Images().Smooth(smoothing).RayMap().Differentiate().Speed.Values, 1e-9));
        }, iter: 24, threads: 1);

    [Fact, Slow]
    public void The_result_changes_smoothly_as_the_noise_grows_from_zero()
    {
        var survey = Survey.Simulate(Media.Test4, Controls.Gaussians(15).Shifted(16, 1));
        var points = survey.Aperture.Points(9).ToArray()
            .SelectMany(x1 => new[] { -0.2, -0.4, -0.6 }, (x1, x2) => (0.6 * x1, x2));
        double[] Speeds(double noise) => Reconstruction.From(survey.WithNoise(noise)).Speed is var speed
            ? [.. points.Select(point => speed.At(point.Item1, point.x2))] : [];
        double Change(double[] a, double[] b) => a.Zip(b, (p, q) => Math.Abs(p / q - 1)).Average();
        Assert.InRange(Change(Speeds(0), Speeds(1e-9)), 0, 2e-4);
        // A switch between two algorithms would be a jump, which does not shrink when the step across it is halved.
        double[][] speeds = [.. Enumerable.Range(0, 49).Select(step => Speeds(3e-6 * Math.Pow(1.22, step)))];
        for (int step = 1; step < speeds.Length; step += 2)
        {
            var (first, second) = (Change(speeds[step - 1], speeds[step]), Change(speeds[step], speeds[step + 1]));
            Assert.InRange(Math.Max(first, second), 0, 2e-4 + 0.75 * Change(speeds[step - 1], speeds[step + 1]));
        }
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(0.3)]
    public void A_local_quadratic_returns_a_parabola_whatever_the_amplitude_and_a_given_width_is_the_Gaussian(
        double width)
    {
        var starts = Aperture.Unit.Points(81);
        Matrix<double> Of(Func<double, double> value) => Matrix<double>.Build.Dense(2, 81, (_, k) => value(starts[k]));
        var one = Of(gamma => 2 + Math.Sin(9 * gamma));
        var (x1, x2) = (Of(gamma => gamma + 0.4 * gamma * gamma), Of(gamma => gamma * gamma - 3));
        var raw = new Images(starts, [0.5, 1], one, one.PointwiseMultiply(x1), one.PointwiseMultiply(x2), 1);
        var rays = raw.Smooth(Smoothing.Constant(width).With(degree: 2)).RayMap();
        Assert.InRange((rays.X1 - x1).InfinityNorm() + (rays.X2 - x2).InfinityNorm(), 0, 1e-8);

        var weights = Of(gamma => Math.Exp(-Math.Pow((gamma - starts[70]) / width, 2) / 2)).Row(0);
        Assert.Equal(weights * raw.X1.Row(0) / weights.Sum(), raw.Smooth(width).X1[0, 70], 1e-12);
    }

    [Fact]
    public void The_subtraction_removes_the_error_in_a_uniform_medium_and_can_be_switched_off()
    {
        string[] line = ["run", "uniform", "--shapes", "9", "--shifts", "12", "--time", "0.6"];
        using var folder = new TempFolder();
        double Error(params string[] more) =>
            (double)Bcm.Json([.. line, "--out", folder.Path, .. more])["score"]!["core_median"]!;
        Assert.InRange(Error(), 0, 0.1);
        Assert.InRange(Error("--subtraction", "0"), 0.5, 10);
        Bcm.Run([.. line, "--subtraction", "2"]).AssertRefused("from 0 to 1");
    }

    [Fact]
    public void The_preparation_lists_what_it_changed_and_each_repair_can_be_skipped()
    {
        var survey = OnAperture(Small).WithNoise(0.01);
        var prepared = survey.Prepare();
        Assert.Equal(Repairs.Filling | Repairs.Muting, prepared.Applied);
        Assert.All(["noise is", "speed at the surface", "filled in", "muted"],
            words => Assert.Single(prepared.Findings, finding => finding.Contains(words)));
        Assert.Equal(Repairs.Muting, survey.Prepare(skip: Repairs.Filling).Applied);
        Assert.Same(survey, survey.Prepare(skip: Repairs.All).Survey);

        using var folder = new TempFolder();
        survey.Save(folder["survey.npz"]);
        string[] line = ["invert", folder["survey.npz"], "--out", folder.Path];
        Assert.Equal(prepared.Findings.Count, Bcm.Json(line)["preparation"]!.AsArray().Count);
        Assert.Equal(prepared.Findings.Count - 2,
            Bcm.Json([.. line, "--skip-repairs", "Filling,muting"])["preparation"]!.AsArray().Count);
        Bcm.Run([.. line, "--skip-repairs", "filling,1"]).AssertRefused("muting", "all");
    }
}
