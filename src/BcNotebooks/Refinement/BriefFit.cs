using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The first stages of a fit of the traces, from the speed at the line or from water. It owes nothing to the conversion or
/// to the direct result, so one serves for all results of a survey.
/// </summary>
internal sealed class BriefFit
{
    private static readonly ConditionalWeakTable<Survey, Deferred<BriefFit>> Fits = [];

    private readonly Deferred<BriefFit?> _underOtherTop;
    private readonly double _heldOutMisfit;

    private BriefFit(TraceExperiment traces, CancellationToken cancellation)
    {
        Traces = traces with { IsRough = true };
        Problem = FitProblem.FromSurfaceSpeed(Traces);
        var fit = new WaveformFit(Problem, checkpoint: null, cancellation);
        fit.Run(stops: () => fit.State.History.Count(step => step.Stage >= Schedule.OpeningStages) >= traces.StepsOfBriefFit);
        _heldOutMisfit = fit.State.History[^1].HeldOutMisfit;
        _underOtherTop = new(token => traces.UnderLookalikeTop() is { } other ? new(other, token) : null);
        Coefficients = fit.State.Coefficients;
        (Model, Speed) = (Problem.Model(Coefficients), RefinedMap.Of(Problem, Coefficients));
    }

    public TraceExperiment Traces { get; }

    public FitProblem Problem { get; }

    /// <summary>The change that it made to the speed at the line.</summary>
    public double[] Coefficients { get; }

    /// <summary>The speed that was found, wherever waves go.</summary>
    public Medium Model { get; }

    /// <summary>The same in the tube of its rays, or in the ring.</summary>
    public SpeedMap Speed { get; }

    public static BriefFit Of(Survey survey, CancellationToken cancellation) =>
        Fits.GetValue(survey, _ => new(token => new(TraceExperiment.Of(survey, token), token))).Get(cancellation);

    /// <summary>Another top that the direct wave allows, if a second fit under it halves the squared misfit.</summary>
    public Top? BetterTop(CancellationToken cancellation) =>
        _underOtherTop.Get(cancellation) is { } other && Math.Pow(other._heldOutMisfit / _heldOutMisfit, 2) < 0.5
            ? other.Traces.Top
            : null;
}
