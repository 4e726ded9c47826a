using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>A step beyond the paper: full-waveform inversion, started from the direct result.</summary>
public static class Refining
{
    internal static readonly TimeSpan DefaultBudget = TimeSpan.FromMinutes(5);

    /// <summary>
    /// Improves a speed map by fitting simulated to measured waveforms, with adjoint-state gradients and L-BFGS. It
    /// stops by itself, and returns the start unless data that were held out of the fit show an improvement.
    /// </summary>
    /// <remarks>
    /// For a survey that was converted from shot records, it fits their traces. It then begins from the given speed or
    /// from that at the line, whichever fits them better.
    /// </remarks>
    /// <param name="survey">The boundary data.</param>
    /// <param name="start">The speed to start from.</param>
    /// <param name="budget">The time after which the fit stops where it is. Five minutes unless given.</param>
    /// <param name="checkpoint">A file that keeps the state, from which the same job can go on later.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work, after saving the checkpoint.</param>
    public static Refinement Refine(this Survey survey, SpeedMap start, TimeSpan? budget = null,
        string? checkpoint = null, IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        Run(() => FitSetup.For(survey, start, Repairs.None, cancellation), budget, checkpoint, progress, cancellation);

    /// <summary>
    /// Improves a direct result by fitting simulated waveforms to those of its own survey. A smooth medium typically
    /// takes some seconds. The speed stays in the units of the survey.
    /// </summary>
    /// <param name="direct">The direct result.</param>
    /// <param name="budget">The time after which the fit stops where it is. Five minutes unless given.</param>
    /// <param name="checkpoint">A file that keeps the state, from which the same job can go on later.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work, after saving the checkpoint.</param>
    /// <example><code>var refined = result.Refine(TimeSpan.FromSeconds(2)).Speed;</code></example>
    /// <seealso href="docs/refinement.md">Refinement</seealso>
    public static Refinement Refine(this Reconstruction direct, TimeSpan? budget = null, string? checkpoint = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        Run(() => SetupOf(direct, direct.Speed, cancellation), budget, checkpoint, progress, cancellation);

    /// <summary>
    /// From shot records to a speed in one call: converts them, finds the direct result, and fits their traces. With
    /// too few sources for a direct result, the fit starts from the speed at the line.
    /// </summary>
    /// <param name="records">The records, with their wavelet, and with their reference if there is one.</param>
    /// <param name="top">What lies above the line.</param>
    /// <param name="options">Choices in place of those that are found from the records.</param>
    /// <param name="budget">The time after which the fit stops where it is. Five minutes unless given.</param>
    /// <param name="checkpoint">A file that keeps the state, from which the same job can go on later.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work, after saving the checkpoint.</param>
    public static Refinement Refine(this ShotRecords records, Top top, ConversionOptions? options = null,
        TimeSpan? budget = null, string? checkpoint = null, IProgress<WorkStatus>? progress = null,
        CancellationToken cancellation = default)
    {
        var setup = new RecordsFitSetup(options ?? new(), progress, cancellation);
        return Run(() => setup.For(records, top), budget, checkpoint, progress, cancellation);
    }

    /// <summary>
    /// From the records of a ring to a speed in one call: converts them, finds the direct result, and fits their
    /// traces. If they allow no direct result, the fit starts from water.
    /// </summary>
    /// <param name="records">The records of a ring, with their water scan as the reference.</param>
    /// <param name="options">Choices in place of those that are found from the records.</param>
    /// <param name="budget">The time after which the fit stops where it is. Five minutes unless given.</param>
    /// <param name="checkpoint">A file that keeps the state, from which the same job can go on later.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work, after saving the checkpoint.</param>
    [OverloadResolutionPriority(1)] // So that "new() { … }" means the options, and not a top.
    public static Refinement Refine(this ShotRecords records, ConversionOptions? options = null,
        TimeSpan? budget = null, string? checkpoint = null, IProgress<WorkStatus>? progress = null,
        CancellationToken cancellation = default)
    {
        ShotChecks.RequireRing(records);
        return records.Refine(Top.Open, options, budget, checkpoint, progress, cancellation);
    }

    /// <summary>
    /// Plain waveform inversion, to show what a start is worth. It fits the whole band and the whole record at once,
    /// from just this start, and so can skip a cycle. <c>Refine</c> takes the low frequencies first, and is the one to
    /// use.
    /// </summary>
    /// <param name="survey">A survey that was converted from shot records. Their traces are fitted.</param>
    /// <param name="start">The speed to start from.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Refinement FitWholeBand(this Survey survey, SpeedMap start, IProgress<WorkStatus>? progress = null,
        CancellationToken cancellation = default) =>
        Run(() => FitSetup.InWholeBand(survey, start, cancellation), null, checkpoint: null, progress, cancellation);

    /// <summary>
    /// The constant speed that best matches the waveforms: the start one would have without the direct method. In a
    /// ring it is that of the water.
    /// </summary>
    public static SpeedMap BestConstantSpeed(this Survey survey, CancellationToken cancellation = default) =>
        ConstantSpeed.BestFor(survey, cancellation);

    /// <summary>Sets up a fit of a direct result's survey. The repairs that it skipped are skipped again.</summary>
    internal static FitSetup SetupOf(Reconstruction direct, SpeedMap start, CancellationToken cancellation) =>
        FitSetup.For(direct.Survey, start, direct.Preparation.Skipped & ~Repairs.Filling, cancellation);

    /// <summary>Sets up a fit, runs it and judges it. The time of the setup counts against the budget.</summary>
    internal static Refinement Run(Func<FitSetup> setUp, TimeSpan? budget, string? checkpoint,
        IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var allowed = budget ?? DefaultBudget;
        Check.Positive(allowed.TotalSeconds, "The time budget");
        var setup = setUp();
        new WorkStatus("Refining", 0).SendTo(progress);
        var fit = new WaveformFit(setup.Problem, checkpoint, cancellation) { OnStep = Report };
        fit.Run(shouldStop: () => clock.Elapsed > allowed);
        var refinement = HoldoutValidation.Conclude(setup, fit.State, cancellation);
        new WorkStatus("Refining", 1).SendTo(progress);
        return refinement;

        void Report(FitState state, double done, bool withPreview)
        {
            var (stage, misfit, heldOut, _) = state.History[^1];
            string detail = Invariant($"stage {stage + 1}, misfit {100 * misfit:F3} %, held out {100 * heldOut:F3} %");
            new WorkStatus("Refining", done, detail, withPreview ? Preview(state) : null).SendTo(progress);
        }

        Refinement Preview(FitState state)
        {
            var speed = RefinedMap.Of(setup, state.Coefficients).LoweredBy(setup.LineDepth);
            return new(setup.Given, speed, state.History, isFinished: false, "Running.");
        }
    }
}
