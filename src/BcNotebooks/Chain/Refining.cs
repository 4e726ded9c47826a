using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The step beyond the paper: waveform inversion, started from the direct result.</summary>
public static class Refining
{
    internal static readonly TimeSpan DefaultBudget = TimeSpan.FromMinutes(5);

    /// <summary>
    /// Improves a speed map by fitting simulated to measured waveforms, with adjoint-state gradients and L-BFGS. It stops by
    /// itself, and returns the start unless data that were held out of the fit show an improvement.
    /// </summary>
    /// <remarks>
    /// For a survey that was converted from shot records, it fits their traces. It then begins from the given speed or from
    /// that at the line, whichever fits them better.
    /// </remarks>
    /// <param name="survey">The boundary data.</param>
    /// <param name="start">The speed to start from.</param>
    /// <param name="budget">The time after which the fit stops where it is. Five minutes unless given.</param>
    /// <param name="checkpoint">A file that keeps the state. If it is of the same job, the fit goes on from there.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work, after saving the checkpoint.</param>
    public static Refinement Refine(this Survey survey, SpeedMap start, TimeSpan? budget = null, string? checkpoint = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        Run(() => Outset.For(survey, start, Repairs.None, cancellation), budget, checkpoint, progress, cancellation);

    /// <summary>
    /// Improves a direct result by fitting simulated waveforms to those of its own survey. A smooth medium typically
    /// takes some seconds. The speed stays in the units of the survey.
    /// </summary>
    /// <param name="direct">The direct result.</param>
    /// <param name="budget">The time after which the fit stops where it is. Five minutes unless given.</param>
    /// <param name="checkpoint">
    /// A file that keeps the state. If it is of the same job, the fit goes on from there.
    /// </param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work, after saving the checkpoint.</param>
    /// <example><code>var refined = result.Refine(TimeSpan.FromSeconds(2)).Speed;</code></example>
    /// <seealso href="docs/refinement.md">Refinement</seealso>
    public static Refinement Refine(this Reconstruction direct, TimeSpan? budget = null, string? checkpoint = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        Run(() => OutsetOf(direct, direct.Speed, cancellation), budget, checkpoint, progress, cancellation);

    /// <summary>
    /// From shot records to a speed in one call: converts them, finds the direct result, and fits their traces. With too few
    /// sources for a direct result, the fit starts from the speed at the line.
    /// </summary>
    /// <param name="records">The records, with their wavelet, and with their reference if there is one.</param>
    /// <param name="top">What lies above the line.</param>
    /// <param name="options">Choices in place of those that are found from the records.</param>
    /// <param name="budget">The time after which the fit stops where it is. Five minutes unless given.</param>
    /// <param name="checkpoint">A file that keeps the state. If it is of the same job, the fit goes on from there.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work, after saving the checkpoint.</param>
    public static Refinement Refine(this ShotRecords records, Top top, ConversionOptions? options = null,
        TimeSpan? budget = null, string? checkpoint = null, IProgress<WorkStatus>? progress = null,
        CancellationToken cancellation = default) =>
        Run(() => OutsetOf(records, top, options ?? new(), progress, cancellation), budget, checkpoint, progress, cancellation);

    /// <summary>
    /// The same for the records of a ring, which need no top. If they allow no direct result, the fit starts from water.
    /// </summary>
    /// <param name="records">The records of a ring, with their water scan as the reference.</param>
    /// <param name="options">Choices in place of those that are found from the records.</param>
    /// <param name="budget">The time after which the fit stops where it is. Five minutes unless given.</param>
    /// <param name="checkpoint">A file that keeps the state. If it is of the same job, the fit goes on from there.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work, after saving the checkpoint.</param>
    [OverloadResolutionPriority(1)] // So that "new() { … }" means the options, and not a top.
    public static Refinement Refine(this ShotRecords records, ConversionOptions? options = null, TimeSpan? budget = null,
        string? checkpoint = null, IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        ShotChecks.NeedNoTop(records);
        return records.Refine(Top.Open, options, budget, checkpoint, progress, cancellation);
    }

    /// <summary>
    /// Plain waveform inversion, to show what a start is worth. It fits the whole band and the whole record at once, from
    /// just this start, and so can skip a cycle. <c>Refine</c> takes the low frequencies first, and is the one to use.
    /// </summary>
    /// <param name="survey">A survey that was converted from shot records. Their traces are fitted.</param>
    /// <param name="start">The speed to start from.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Refinement FitWholeBand(this Survey survey, SpeedMap start, IProgress<WorkStatus>? progress = null,
        CancellationToken cancellation = default) =>
        Run(() => Outset.InWholeBand(survey, start, cancellation), budget: null, checkpoint: null, progress, cancellation);

    /// <summary>
    /// The constant speed that best matches the waveforms: the start one would have without the direct method. In a ring it
    /// is that of the water.
    /// </summary>
    public static SpeedMap BestConstantSpeed(this Survey survey, CancellationToken cancellation = default)
    {
        if (survey.Boundary.Bath is { } bath)
            return FitProblem.Constant(bath.WaterSpeed, survey.Aperture, survey.ObservationTime, bath);
        var experiment = new SurveyExperiment(survey, Repairs.None, cancellation);
        double surface = Check.Positive(experiment.SurfaceSpeed, "The speed at the surface");
        var problem = FitProblem.FromMap(experiment, FitProblem.Constant(experiment, 1.3 * surface), cancellation);
        using var stage = new FitStage(problem, problem.NoChange, StagePlan.ForJudging, cancellation);
        double best = MathNet.Numerics.FindMinimum.OfScalarFunctionConstrained(Misfit, 0.8, 1.25, 1e-3);
        return FitProblem.Constant(experiment, best * surface).LoweredBy(survey.LineDepth);

        double Misfit(double factor)
        {
            double[] speeds = Array.ConvertAll(stage.Grid.Speeds, _ => factor * surface);
            return stage.Misfit.Residuals(speeds, [], null, cancellation).Sum(residual => Simd.Dot(residual, residual));
        }
    }

    /// <summary>Any start with the survey of a direct result. The repairs that it skipped are skipped again.</summary>
    internal static Outset OutsetOf(Reconstruction direct, SpeedMap start, CancellationToken cancellation) =>
        Outset.For(direct.Survey, start, direct.Preparation.Skipped & ~Repairs.Filling, cancellation);

    internal static Outset OutsetOf(
        ShotRecords records, Top top, ConversionOptions options, IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        if (records.Ring is not null)
            return Guesses.ShownOnRefusal(records.Guesses,
                () => OutsetInRing(ShotChecks.InOpenWater(records, top), options, progress, cancellation));
        if (ShotChecks.AllowDirectResult(records))
            return OutsetOf(records.Convert(top, options, progress, cancellation), progress, cancellation);
        return DepthChoice.Using(records, top, settled => OutsetOfFewShots(settled, top, options, cancellation));
    }

    private static Outset OutsetOfFewShots(
        ShotRecords records, Top top, ConversionOptions options, CancellationToken cancellation)
    {
        var calibrated = new CalibratedRecords(records, top, options);
        var aperture = ConversionPlan.ApertureOf(calibrated.Records, options);
        double time = ConversionPlan.TimeOf(calibrated.Records, calibrated.Fit, options, least: calibrated.Fit.Wavelet.Period);
        var traces = new LineExperiment(calibrated.EchoTraces(cancellation), aperture, time, calibrated.Findings, cancellation);
        return new TraceStart(traces, cancellation).AtLineSpeed().BelowLineAt(calibrated.LineDepth)
            .WithWarnings(calibrated.Findings.Warnings);
    }

    private static Outset OutsetInRing(
        ShotRecords records, ConversionOptions options, IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        var calibrated = new CalibratedRing(records, options, cancellation);
        if (RingChecks.ReasonAgainstDirectResult(calibrated) is not { } reason)
            return OutsetOf(RingConversion.Convert(records, calibrated, options, progress, cancellation), progress, cancellation);
        var traces = new RingExperiment(calibrated.Echoes, calibrated.Findings);
        return new TraceStart(traces, cancellation).AtLineSpeed().WithWarnings([.. calibrated.Findings.Warnings, reason]);
    }

    private static Outset OutsetOf(ConvertedShots converted, IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        var direct = Reconstruction.From(converted.Survey, progress: progress, cancellation: cancellation);
        return OutsetOf(direct, direct.Speed, cancellation).WithWarnings(converted.WarningsOfRecords);
    }

    internal static Refinement Run(
        Func<Outset> begin, TimeSpan? budget, string? checkpoint, IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        var (clock, allowed) = (Stopwatch.StartNew(), budget ?? DefaultBudget);
        Check.Positive(allowed.TotalSeconds, "The time budget");
        var outset = begin();
        new WorkStatus("Refining", 0).SendTo(progress);
        var fit = new WaveformFit(outset.Problem, checkpoint, cancellation) { OnStep = Report };
        fit.Run(stops: () => clock.Elapsed > allowed);
        var refinement = Verdict.Of(outset, fit.State, cancellation);
        new WorkStatus("Refining", 1).SendTo(progress);
        return refinement;

        void Report(FitState state, double done, bool withPreview)
        {
            var step = state.History[^1];
            string detail = Invariant(
                $"stage {step.Stage + 1}, misfit {100 * step.Misfit:F3} %, held out {100 * step.HeldOutMisfit:F3} %");
            var soFar = withPreview
                ? new Refinement(outset.Placed(outset.Given), outset.Placed(RefinedMap.Of(outset, state.Coefficients)),
                    state.History, isFinished: false, "Running.")
                : null;
            new WorkStatus("Refining", done, detail, soFar).SendTo(progress);
        }
    }
}
