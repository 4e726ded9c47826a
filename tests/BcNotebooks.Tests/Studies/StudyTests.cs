using BcNotebooks.Studies;

namespace BcNotebooks.Tests.Studies;

public class StudyTests
{
    private static readonly Study Lens = Study.Of(Media.Test1).Quick();

    [Fact]
    public void Each_row_is_what_the_steps_give_when_called_by_hand_and_opens_as_that()
    {
        var result = Lens.With("time-smoothing", 0).With("seed", 3).Vary("smoothing", 0.1, 0.2).Vary("noise", 0, 0.01)
            .Vary("alpha", 0.1, 1).Run();
        Assert.Equal([0.1, 1, 0.1, 1, 0.1, 1, 0.1, 1], result["alpha"]);
        Assert.All(result.Runs, run =>
        {
            var alone = Reconstruction.From(Fixtures.Small.WithNoise(run["noise"], 3), run["alpha"],
                Smoothing.Constant(run["smoothing"]));
            var core = alone.CompareWith(Media.Test1).Core;
            Assert.Equal((core.Median, core.P90, alone.Speed.CoveredArea),
                (run["core_median"], run["core_p90"], run["covered_area"]));
            Assert.Equal(alone.Solution.Residuals[^1], run["residual"]);
            Assert.Equal(alone.Speed.Speed.Values.ToColumnMajorArray(),
                run.Open().Speed.Speed.Values.ToColumnMajorArray());
            Assert.Equal(core, run.OpenScore().Core);
        });
    }

    [Fact]
    public void Shared_steps_are_computed_once_in_whatever_order_the_settings_are_varied()
    {
        var study = Lens.Vary("smoothing", 0.1, 0.2).Vary("alpha", 0.1, 0.2, 0.3).Vary("seed", 1, 2)
            .Vary("noise", 0, 0.01).Vary("shapes", 5, 7);
        var sweep = new Sweep(study, null, null, CancellationToken.None);
        Assert.Equal(48, sweep.Run().Runs.Count(run => run.Error is null));
        // The two seeds of no noise are the same data.
        Assert.Equal((2, 2 * 3, 2 * 3 * 3), sweep.Pipeline.Computed);
    }

    [Fact]
    public void The_order_of_the_runs_does_not_change_their_results()
    {
        var forwards = Lens.Vary("noise", 0.01, 0.03).Vary("seed", 1, 2).Run();
        var backwards = Lens.Vary("seed", 2, 1).Vary("noise", 0.03, 0.01).Run();
        Assert.Equal(4, forwards["core_median"].Distinct().Count());
        Assert.All(forwards.Runs, run =>
            Assert.Equal(run["core_median"],
                backwards.Where("noise", run["noise"]).Where("seed", run["seed"]).Runs.Single()["core_median"]));
    }

    [Fact]
    public void A_larger_alpha_gives_a_larger_residual_and_a_smaller_solution()
    {
        var result = Study.Of(Fixtures.Small).Vary("alpha", 1e-4, 1e-3, 1e-2, 1e-1).Run();
        Assert.Equal(result["residual"].Distinct().Order(), result["residual"]);
        Assert.Equal(result["solution_norm"].Distinct().OrderDescending(), result["solution_norm"]);
        Assert.All(result["core_median"], error => Assert.True(double.IsNaN(error)));
    }

    [Fact]
    public void A_failed_run_has_its_message_and_the_others_go_on()
    {
        var result = Study.Of(speed => speed < 2
            ? Medium.FromSpeed((_, _) => speed) : throw new ArgumentException("too fast"), "speed")
            .Quick().Vary("speed", -1, 3, 1).Vary("alpha", -1, 1e-4).Vary("smoothing", 9, 0.1).Run();
        Assert.Equal(11, result.Where(run => run.Error is null).Runs.Single().Index);
        Assert.Contains("must be positive", result[3].Error);
        Assert.Contains("too fast", result[7].Error);
        Assert.Contains("alpha", result[9].Error);
        Assert.Contains("smoothing", result[10].Error);
        Assert.Contains("11 of 12", result.Warnings.Single());
        Fixtures.AssertRefused(() => result[7].Open(), "too fast");
    }

    [Fact]
    public void The_frame_has_a_row_per_run_and_typed_columns()
    {
        var result = Lens.Vary("basis", "tents", "none").Vary("aperture", 0.8, 1).Vary("scheme", "leapfrog").Run();
        Assert.Equal(["basis", "aperture", "scheme", "core_median", "core_p90"], result.Frame.ColumnKeys.Take(5));
        Assert.Equal([0.8, 1, 0.8, 1], result.Frame.GetColumn<double>("aperture").Values);
        Assert.Equal(result["core_median"][..2], result.Frame.GetColumn<double>("core_median").Values);
        Assert.Equal([2, 3], result.Where("basis", "none").Frame.RowKeys);
        Assert.Equal(0, result.Where("basis", "other").Frame.RowCount);
        Assert.Equal(new Aperture(-0.8, 0.8), result[0].Open().Survey.Aperture);
    }

    [Fact]
    public void Mistakes_are_refused_before_any_work()
    {
        Fixtures.AssertRefused(() => Lens.Vary("smooting", 0.1), "Did you mean 'smoothing'");
        Fixtures.AssertRefused(() => Lens.Vary("shapes", 7.5), "whole number");
        Fixtures.AssertRefused(() => Lens.Vary("alpha", double.NaN), "a number");
        Fixtures.AssertRefused(() => Lens.Vary<double>("alpha"), "no values");
        Fixtures.AssertRefused(() => Lens.Vary("seed", Enumerable.Range(0, int.MaxValue)), "fewer");
        Fixtures.AssertRefused(() => Study.Of(Fixtures.Small).Vary("shapes", 5).Run(), "does not apply");
        Fixtures.AssertRefused(() => Study.Of(_ => Media.Test1, "depth").Run(), "'depth' has no value");
        Fixtures.AssertRefused(() => Study.Of(_ => Media.Test1, "noise"), "another name");
    }

    [Fact]
    public void A_parameter_hides_a_setting_that_release_1_did_not_have()
    {
        var result = Study.Of(speed => Medium.FromSpeed((_, _) => speed), "subtraction")
            .Quick().Vary("subtraction", 0.5, 2).Run();
        Assert.All(result.Runs, run => Assert.Equal(1, run.Open().Speed.At(0, -0.1) / run["subtraction"], 0.01));
    }

    [Fact, Slow]
    public void A_refined_row_holds_the_errors_of_its_refinement_also_when_it_was_stored()
    {
        using var folder = new TempFolder();
        var result = Lens.Vary("refine", false, true).Run(folder.Path);
        Assert.Null(result[0].OpenRefinement());
        Assert.True(result[1]["core_median"] < result[0]["core_median"]);
        Assert.All([result[1], StudyResult.Load(folder.Path)[1]],
            run => Assert.Equal(run["core_median"], run.OpenRefinement()!.Speed.CompareWith(Media.Test1).Core.Median));
    }

    [Fact]
    public void A_result_does_not_hold_on_to_earlier_reconstructions()
    {
        var result = Lens.Vary("shapes", 5, 7).Run();
        var first = Opened(result[0]);
        result[1].Open();
        GC.Collect();
        Assert.False(first.IsAlive);
        GC.KeepAlive(result);

        [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.NoInlining)]
        static WeakReference Opened(StudyRun run) => new(run.Open().Survey);
    }
}
