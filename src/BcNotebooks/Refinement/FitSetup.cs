namespace BcNotebooks;

/// <summary>The setup of a refinement: which data it fits, from which starting model, and what it must beat.</summary>
/// <param name="Problem">The data and the starting model.</param>
/// <param name="Given">The map that the user gave, or a constant one. It is returned if the fit is no better.</param>
/// <param name="LineDepth">The depth of the line in that map. The fit counts depths from the line.</param>
internal sealed record FitSetup(FitProblem Problem, SpeedMap Given, double LineDepth = 0)
{
    /// <summary>The given map in the frame of the fit.</summary>
    public SpeedMap GivenBelowLine => Given.LoweredBy(-LineDepth);

    /// <summary>Whether the starting model is a constant speed.</summary>
    public bool StartsFromConstant { get; init; }

    /// <summary>Tells the user which starting model was chosen, if there was a choice.</summary>
    public string Explanation { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Sets up the fit of a survey, or of its traces if it was converted and has kept them.</summary>
    public static FitSetup For(Survey survey, SpeedMap start, Repairs skip, CancellationToken cancellation)
    {
        if (survey.Conversion?.Echoes is not null)
        {
            var brief = BriefFit.Of(survey, cancellation);
            var traces = brief.Traces with { KeepsGridsCoarse = false };
            return new StartingModelChoice(traces, survey.LineDepth, cancellation).BetterOf(start, brief);
        }

        Check.That(survey.Boundary.Bath is null,
            $"This survey of a ring has lost its traces. Refine the records instead.");
        var experiment = new SurveyExperiment(survey, skip, cancellation);
        RequireBelonging(experiment, start);
        const string NoTraces = "This survey was converted from shot records, but was saved without their traces. "
            + "So the errors of the conversion were fitted too. Refine the shot records instead.";
        var problem = FitProblem.FromMap(experiment, start, cancellation);
        return new(problem, start) { Warnings = survey.Conversion is null ? [] : [NoTraces] };
    }

    /// <summary>Sets up a fit of the traces from just this start, with all frequencies and times at once.</summary>
    public static FitSetup InWholeBand(Survey survey, SpeedMap start, CancellationToken cancellation)
    {
        Check.That(survey.Conversion?.Echoes is not null,
            $"This survey holds no traces. A fit of the whole band needs one that was converted from shot records.");
        var traces = TraceExperiment.Of(survey, cancellation).InWholeBand();
        RequireBelonging(traces, start);
        var problem = FitProblem.FromMap(traces, start.LoweredBy(-survey.LineDepth), cancellation);
        bool isConstant = start.Speed.Values.Enumerate().Where(double.IsFinite).Distinct().Count() == 1;
        return new(problem with { UsesWindows = false }, start, survey.LineDepth) { StartsFromConstant = isConstant };
    }

    /// <summary>Whether a map lies where the waves were sent, and has speeds in the same unit.</summary>
    public static bool BelongsTo(IExperiment experiment, SpeedMap map)
    {
        // This generous bound on the ratio of the speeds still tells m/s from km/s.
        const double MostRatio = 10;
        var aperture = experiment.Aperture;
        bool overlaps = experiment.Bath is { } bath
            ? bath.Ring.NodesBetween(0, 1).Any(node => map.At(node.X1, node.X2) > 0)
            : map.Ring is null && map.Aperture.From < aperture.To && map.Aperture.To > aperture.From;
        return overlaps && RecoveredMedium.Typical(map) / experiment.SurfaceSpeed is > 1 / MostRatio and < MostRatio;
    }

    private static void RequireBelonging(IExperiment experiment, SpeedMap start) =>
        Check.That(BelongsTo(experiment, start),
            $"The speed map does not belong to this survey: it lies elsewhere, or its typical speed " +
            $"{RecoveredMedium.Typical(start):G4} is far from the survey's {experiment.SurfaceSpeed:G4}. " +
            $"Are both in the same units?");
}
