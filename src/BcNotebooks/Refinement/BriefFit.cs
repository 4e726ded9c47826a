using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The first stages of a fit of the traces, from the speed at the line. It owes nothing to the conversion or to the
/// direct result, so one serves for all results of a survey.
/// </summary>
internal sealed class BriefFit
{
    /// <summary>It ends after the opening stages and so many further steps.</summary>
    private const int StepsOnWholeRecord = 20;

    private static readonly ConditionalWeakTable<Survey, Deferred<BriefFit>> Fits = [];

    private BriefFit(Survey survey, CancellationToken cancellation)
    {
        Traces = TraceExperiment.Of(survey, cancellation) with { IsRough = true };
        var outset = Outset.AtLineSpeed(Traces);

        var fit = new Fit(outset.Problem, checkpoint: null, cancellation);
        fit.Run(stops: () => fit.State.History.Count(step => step.Stage >= Schedule.OpeningStages) >= StepsOnWholeRecord);
        Coefficients = fit.State.Coefficients;
        (Model, Speed) = (outset.Problem.Model(Coefficients), RefinedMap.Of(outset, Coefficients));
    }

    public TraceExperiment Traces { get; }

    /// <summary>The change that it made to the speed at the line.</summary>
    public double[] Coefficients { get; }

    /// <summary>The speed that was found, in the whole half-plane.</summary>
    public Medium Model { get; }

    /// <summary>The same in the tube of its rays.</summary>
    public SpeedMap Speed { get; }

    public static BriefFit Of(Survey survey, CancellationToken cancellation) =>
        Fits.GetValue(survey, _ => new(token => new(survey, token))).Get(cancellation);
}
