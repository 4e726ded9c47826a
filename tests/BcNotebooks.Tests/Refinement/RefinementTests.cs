using static BcNotebooks.Tests.Fixtures;

namespace BcNotebooks.Tests;

public sealed class RefinementTests : IDisposable
{
    private static readonly Lazy<Reconstruction> Quick = new(() =>
        Reconstruction.From(Survey.Simulate(Media.Test4, Controls.Gaussians(7).Shifted(12, 1)).WithNoise(0.002)));

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory, Slow]
    [InlineData("test1", 0, 0.5, 2.0)]
    [InlineData("test3", 0, 0.5, 2.0)]
    [InlineData("test4-metres", 0, 0.5, 2.0)]
    [InlineData("test1", 0.01, 1.5, 100)]
    [InlineData("test3", 0.01, 3.5, 100)]
    [InlineData("test4-metres", 0.01, 2.5, 100)]
    [InlineData("test1", 0.05, 100, 100)]
    public void Surveys_from_another_solver_are_refined(string name, double noise, double median, double p90)
    {
        var direct = Reconstruction.From(ReferenceSurvey(name).WithNoise(noise, seed: 1));
        var score = direct.Refine(TimeSpan.FromHours(1)).Speed.CompareWith(TruthOf(name));
        AssertWithin(score.Core, Math.Min(median, 1.1 * direct.CompareWith(TruthOf(name)).Core.Median), p90);
        Assert.InRange(TrustOf(score).Within, 0.8, 1);
    }

    [Fact]
    public void A_start_that_cannot_be_bettered_is_returned_with_the_reason()
    {
        var survey = Survey.Simulate(Media.Uniform, Controls.Gaussians(7).Shifted(12, 1)).WithNoise(0.05);
        var start = Media.Uniform.TraceRays(1).Differentiate();
        var refinement = survey.Refine(start);
        Assert.Same(start, refinement.Speed);
        Assert.Contains("no clear improvement", Assert.Single(refinement.Warnings));
    }

    [Fact]
    public void A_cancelled_fit_goes_on_from_its_checkpoint()
    {
        using var stop = new CancellationTokenSource();
        var (details, path) = (new List<string>(), _folder["fit.checkpoint"]);
        var observer = new SolverTests.Observer(status =>
        {
            if (status.Detail is { } detail) details.Add(detail);
            if (details.Count == 30) stop.Cancel();
        });
        Assert.ThrowsAny<OperationCanceledException>(() => Quick.Value.Refine(null, path, observer, stop.Token));
        var resumed = Quick.Value.Refine(null, path, observer);
        Assert.Equal(resumed.History.Count, details.Count);
        Assert.True(resumed.IsFinished);
        double direct = Quick.Value.CompareWith(Media.Test4).Core.Median;
        Assert.InRange(resumed.Speed.CompareWith(Media.Test4).Core.Median, 0, 0.5 * direct);

        // The same file does not serve another job.
        Assert.Empty(Small.Refine(Reconstruction.From(Small).Speed, TimeSpan.FromTicks(1), path).History);
    }

    [Fact, Slow]
    public void A_stage_that_had_used_all_its_iterations_is_concluded_on_resuming()
    {
        using var stop = new CancellationTokenSource();
        var (path, steps) = (_folder["fit.checkpoint"], 0);
        int iterations = new Schedule([new(1, 0, IsNeeded: true)]).First().Iterations;
        var observer = new SolverTests.Observer(status =>
        {
            if (status.Detail is null || ++steps <= iterations) return;
            stop.Cancel();
            stop.Token.ThrowIfCancellationRequested();
        });
        Assert.ThrowsAny<OperationCanceledException>(() => Quick.Value.Refine(null, path, observer, stop.Token));
        var resumed = Quick.Value.Refine(checkpoint: path);
        Assert.Equal(iterations + 1, resumed.History.Count(step => step.Stage == 0));
        Assert.True(resumed.IsFinished && resumed.IsImproved);
    }

    [Theory, Slow]
    [InlineData(2)]
    [InlineData(3)]
    public void A_few_shapes_still_leave_data_to_hold_out(int shapes)
    {
        var survey = Survey.Simulate(Media.Uniform, Controls.Tents(shapes).Shifted(8, 1)).WithNoise(0.05);
        var history = survey.Refine(Media.Uniform.TraceRays(1).Differentiate()).History;
        Assert.NotEmpty(history);
        Assert.All(history, step => Assert.InRange(step.HeldOutMisfit, 1e-9, 10));
    }

    [Fact]
    public void A_survey_with_too_few_samples_is_refused()
    {
        double time = 6 * Small.Times.Step;
        AssertRefused(() => Small.With(4, time).Refine(Media.Uniform.TraceRays(time).Differentiate()), "7 samples");
    }

    [Theory]
    [InlineData(0)]
    [InlineData(double.NaN)]
    public void A_gradient_that_shows_no_way_ends_the_descent(double gradient) =>
        Assert.Equal([1.0], Assert.Single(Lbfgs.Descend([1.0], _ => (1.0, new[] { gradient }, 0), 0.1, [1.0])).Point);

    [Fact]
    public void A_checkpoint_can_hold_a_misfit_that_is_no_number()
    {
        var (start, path) = (Quick.Value.Speed, _folder["fit.checkpoint"]);
        var problem = FitSetup.For(Quick.Value.Survey, start, Repairs.None, default).Problem;
        (FitState.Resume(path, problem) with { History = [new(0, double.NaN, 1, 0)] }).Save(path);
        Assert.Equal(double.NaN, Assert.Single(FitState.Resume(path, problem).History).Misfit);
    }

    [Fact]
    public void A_checkpoint_of_release_2_is_replaced_as_that_of_another_job()
    {
        File.WriteAllText(_folder["fit.checkpoint"],
            """{"Key": "BcNotebooks refinement checkpoint 00", "Stage": 3, "Ending": null}""");
        Assert.Empty(Quick.Value.Refine(TimeSpan.FromTicks(1), _folder["fit.checkpoint"]).History);
    }

    [Fact]
    public void A_band_is_repeated_while_that_pays_and_a_higher_one_only_if_misfit_is_left()
    {
        var schedule = new Schedule(
            [new(1, SolverError: 0.001, IsNeeded: true), new(0.5, SolverError: 0.01, IsNeeded: false)]);
        List<StagePlan> Stages(double gain)
        {
            List<StagePlan> stages = [schedule.First()];
            while (schedule.After(stages[^1], gain, unexplained: 0.1) is { } next) stages.Add(next);
            return stages;
        }
        Assert.Equal([0, 0, 0, 1, 1, 1], Stages(gain: 0.5).Where(stage => stage.Part == 1).Select(stage => stage.Band));
        Assert.Equal([0, 1], Stages(gain: 0).Where(stage => stage.Part == 1).Select(stage => stage.Band));
        Assert.Equal([0], Stages(gain: -0.1).Where(stage => stage.Part == 1).Select(stage => stage.Band));
        Assert.Equal(Stages(0).Select(stage => stage.Part).Order(), Stages(0).Select(stage => stage.Part));
        var higher = Stages(0)[^1];
        Assert.True(schedule.IsWorthRunning(higher, unexplained: 0.02, noise: 0));
        Assert.False(schedule.IsWorthRunning(higher, unexplained: 0.005, noise: 0));
        Assert.False(schedule.IsWorthRunning(higher, unexplained: 0.02, noise: 0.05));
    }

    [Fact]
    public void A_file_that_is_no_checkpoint_is_left_alone()
    {
        File.WriteAllText(_folder["notes.txt"], "mine");
        AssertRefused(() => Quick.Value.Refine(checkpoint: _folder["notes.txt"]), "notes.txt", "no checkpoint");
        Assert.Equal("mine", File.ReadAllText(_folder["notes.txt"]));
    }

    [Fact]
    public void A_start_in_other_units_is_refused() =>
        AssertRefused(() => Small.Refine(Media.Test1.Scaled(1, 1500).TraceRays(1e-3).Differentiate()), "same units");

    [Fact]
    public void The_best_constant_of_a_uniform_medium_is_its_speed()
    {
        var survey = Survey.Simulate(Medium.FromSpeed((_, _) => 1.7), Controls.Gaussians(7).Shifted(12, 0.5));
        Assert.Equal(1.7, survey.BestConstantSpeed().At(0, -0.1), 0.01);
    }

    [Fact, Slow]
    public void The_command_keeps_both_results_and_resumes_after_its_budget()
    {
        string[] line =
            ["run", "test4", "--basis", "gaussians", "--shapes", "7", "--shifts", "12", "--noise", "0.002",
                "--out", _folder.Path];
        Assert.False((bool)Bcm.Json([.. line, "--refine", "--budget", "1e-6"])["refinement"]!["finished"]!);
        Assert.True(File.Exists(_folder["refinement.checkpoint"]));
        var summary = Bcm.Json([.. line, "--refine"]);
        Assert.True((double)summary["score"]!["core_median"]! < (double)summary["direct_score"]!["core_median"]!);
        var files = Directory.GetFiles(_folder.Path).Select(Path.GetFileName).Order(StringComparer.Ordinal);
        Assert.Equal(["report.html", "speed-direct.csv", "speed.csv", "summary.json"], files);
        Assert.Equal("x1,x2,speed,error_estimate", File.ReadLines(_folder["speed.csv"]).First());
        string direct = File.ReadAllText(_folder["speed-direct.csv"]);
        Bcm.Json(line);
        Assert.Equal(direct, File.ReadAllText(_folder["speed.csv"]));
        Assert.False(File.Exists(_folder["speed-direct.csv"]));
    }
}
