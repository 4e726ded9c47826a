namespace BcNotebooks.Studies;

/// <summary>
/// The way from a row back to its reconstruction, which is computed again because keeping them all would fill the memory.
/// </summary>
internal sealed class RunOrigin(Recipe recipe, Workbench bench, string? key, Refinement? refinement = null)
{
    /// <summary>A refinement that a clock ended would depend on the machine.</summary>
    public static readonly TimeSpan NoBudget = TimeSpan.MaxValue;

    private Func<SpeedMap, Refinement>? _refined = refinement is null ? null : Detached(refinement);

    public Medium? Medium => bench.Experiment(recipe, CancellationToken.None).Truth;

    public Reconstruction Open(CancellationToken cancellation)
    {
        var experiment = bench.Experiment(recipe, cancellation);
        Check.That(experiment.KeyOf(recipe) == key,
            $"The medium, the survey or the algorithm has changed since run {recipe.Index} was done. Run the study again.");
        return Workbench.Finish(recipe, bench.Solve(recipe, WorkStatus.DefaultObserver ?? Work.Quiet, cancellation),
            experiment.Truth, cancellation);
    }

    public Refinement? Refine(CancellationToken cancellation)
    {
        if (!recipe.Refines) return null;
        var direct = Open(cancellation);
        _refined ??= Detached(direct.Refine(NoBudget, bench.Store?.Checkpoint(key!), null, cancellation));
        return _refined(direct.Speed);
    }

    /// <summary>
    /// A refinement takes too long to repeat, so its map is kept, but without its hold on the survey and the matrices.
    /// </summary>
    private static Func<SpeedMap, Refinement> Detached(Refinement whole)
    {
        var (history, finished, outcome, warnings) = (whole.History, whole.IsFinished, whole.Outcome, whole.Warnings);
        var estimate = whole.IsImproved ? whole.Speed.ErrorEstimate : null;
        var speed = estimate is null ? null
            : new SpeedMap(whole.Speed.Speed, whole.Speed.Aperture, whole.Speed.ObservationTime).WithErrorEstimate(_ => estimate);
        return start => new(start, speed ?? start, history, finished, outcome) { Warnings = warnings };
    }
}
