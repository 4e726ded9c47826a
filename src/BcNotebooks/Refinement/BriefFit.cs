using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The fit behind a <see cref="SecondOpinion"/>: the first stages of a fit of the traces, on coarse grids, from the
/// speed at the line or from water. It does not depend on the direct result, so one serves for all results of a survey.
/// </summary>
internal sealed class BriefFit
{
    private static readonly ConditionalWeakTable<Survey, Deferred<BriefFit>> Fits = [];

    private readonly Deferred<BriefFit?> _underOtherTop;
    private readonly double _heldOutMisfit;

    private BriefFit(TraceExperiment traces, CancellationToken cancellation)
    {
        Traces = traces with { KeepsGridsCoarse = true };
        Problem = FitProblem.FromSurfaceSpeed(Traces);
        var fit = new WaveformFit(Problem, checkpoint: null, cancellation);
        int StepsOnWholeRecord() => fit.State.History.Count(step => step.Stage >= Schedule.WindowedStages);
        fit.Run(shouldStop: () => StepsOnWholeRecord() >= traces.StepsOfBriefFit);

        Coefficients = fit.State.Coefficients;
        Model = Problem.Model(Coefficients);
        Speed = RefinedMap.Of(Problem, Coefficients);
        _heldOutMisfit = fit.State.History[^1].HeldOutMisfit;
        _underOtherTop = new(token => traces.UnderLookalikeTop() is { } other ? new(other, token) : null);
    }

    public TraceExperiment Traces { get; }

    public FitProblem Problem { get; }

    /// <summary>The update that the fit has made to its constant starting model.</summary>
    public double[] Coefficients { get; }

    /// <summary>The speed that was found, wherever waves go.</summary>
    public Medium Model { get; }

    /// <summary>The speed that was found, in the tube of its rays or in the ring.</summary>
    public SpeedMap Speed { get; }

    public static BriefFit Of(Survey survey, CancellationToken cancellation) =>
        Fits.GetValue(survey, _ => new(token => new(TraceExperiment.Of(survey, token), token))).Get(cancellation);

    /// <summary>Another top that the direct wave allows, if a second fit under it halves the squared misfit.</summary>
    public Top? BetterTop(CancellationToken cancellation) =>
        _underOtherTop.Get(cancellation) is { } other && 2 * Math.Pow(other._heldOutMisfit / _heldOutMisfit, 2) < 1
            ? other.Traces.Top
            : null;
}
