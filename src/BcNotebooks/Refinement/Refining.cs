using System.Diagnostics;

namespace BcNotebooks;

/// <summary>The step beyond the paper: waveform inversion, started from the direct result.</summary>
public static class Refining
{
    internal static readonly TimeSpan DefaultBudget = TimeSpan.FromMinutes(5);

    /// <summary>
    /// Improves a speed map by fitting simulated to measured waveforms, with adjoint-state gradients and L-BFGS. It stops by
    /// itself, and returns the start unless data that were held out of the fit show an improvement.
    /// </summary>
    /// <param name="survey">The boundary data.</param>
    /// <param name="start">The speed to start from.</param>
    /// <param name="budget">The time after which the fit stops where it is. Five minutes unless given.</param>
    /// <param name="checkpoint">A file that keeps the state. If it is of the same job, the fit goes on from there.</param>
    /// <param name="progress">Receives the misfit, and now and then the <see cref="Refinement"/> so far.</param>
    /// <param name="cancellation">Stops the work, after saving the checkpoint.</param>
    public static Refinement Refine(this Survey survey, SpeedMap start, TimeSpan? budget = null, string? checkpoint = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        Refine(survey, Repairs.None, start, budget, checkpoint, progress, cancellation);

    private static Refinement Refine(Survey survey, Repairs skip, SpeedMap start, TimeSpan? budget, string? checkpoint,
        IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        var allowed = budget ?? DefaultBudget;
        Check.Positive(allowed.TotalSeconds, "The time budget");
        new WorkStatus("Refining", 0).SendTo(progress);
        var problem = new FitProblem(survey, start, cancellation, skip);
        return new Fit(problem, start, checkpoint, progress, cancellation).Run(allowed, clock);
    }

    /// <summary>Refines a direct result with its own survey.</summary>
    public static Refinement Refine(this Reconstruction direct, TimeSpan? budget = null, string? checkpoint = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        From(direct, direct.Speed, budget, checkpoint, progress, cancellation);

    /// <summary>Refines any start with the survey of a direct result, and skips the repairs that it skipped.</summary>
    internal static Refinement From(Reconstruction direct, SpeedMap start, TimeSpan? budget, string? checkpoint,
        IProgress<WorkStatus>? progress, CancellationToken cancellation) =>
        Refine(direct.Survey, direct.Preparation.Skipped & ~Repairs.Filling, start, budget, checkpoint, progress, cancellation);

    /// <summary>The constant speed that best matches the waveforms: the start one would have without the direct method.</summary>
    public static SpeedMap BestConstantSpeed(this Survey survey, CancellationToken cancellation = default)
    {
        double surface = Check.Positive(survey.Prepare(Repairs.Muting, cancellation).SurfaceSpeed, "The speed at the surface");
        var problem = new FitProblem(survey, Constant(1.3 * surface), cancellation);
        using var stage = new FitStage(problem, new double[problem.Space.Count], Fit.Stages[0].Sharpness, 1, cancellation);
        return Constant(MathNet.Numerics.FindMinimum.OfScalarFunctionConstrained(Misfit, 0.8, 1.25, 1e-3) * surface);

        double Misfit(double factor)
        {
            double[] speeds = Array.ConvertAll(stage.Grid.Speeds, _ => factor * surface);
            return stage.Misfit.Residuals(speeds, [], null, cancellation).Sum(residual => Simd.Dot(residual, residual));
        }

        SpeedMap Constant(double speed)
        {
            var x2 = Axis.Between(0, -speed * survey.ObservationTime, 41);
            var field = Field.From("speed", survey.Aperture.Points(81), x2, (_, _) => speed);
            return new(field, survey.Aperture, survey.ObservationTime);
        }
    }
}
