namespace BcNotebooks;

/// <summary>How a refinement begins: which data it fits, and from which speed.</summary>
/// <param name="Problem">The experiment and the start.</param>
/// <param name="Given">The speed map that the user gave. It is returned if the fit cannot better it.</param>
internal sealed record Outset(FitProblem Problem, SpeedMap Given)
{
    /// <summary>Whether the fit starts from the speed at the line, and not from a map.</summary>
    public bool IsConstant { get; init; }

    /// <summary>Says which start was chosen, if there was a choice.</summary>
    public string Sentence { get; init; } = "";

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    /// <summary>The depth of the line. The fit counts depths from there, and so does <see cref="Given"/>.</summary>
    private double LineDepth { get; init; }

    /// <summary>The user's own map, if there is one, of which <see cref="Given"/> is the raised copy.</summary>
    private SpeedMap? Original { get; init; }

    public Outset BelowLineAt(double depth, SpeedMap? original = null) =>
        this with { LineDepth = depth, Original = original ?? Given.LoweredBy(depth) };

    /// <summary>A map of the fit in the frame of the records.</summary>
    public SpeedMap Placed(SpeedMap map) => map == Given ? Original ?? Given : map.LoweredBy(LineDepth);

    public Outset WithWarnings(IEnumerable<string> more) => this with { Warnings = [.. more, .. Warnings] };

    /// <summary>A survey is fitted itself, unless it has kept the traces from which it was converted.</summary>
    public static Outset For(Survey survey, SpeedMap start, Repairs skip, CancellationToken cancellation)
    {
        if (survey.Conversion?.Echoes is not null)
        {
            var brief = BriefFit.Of(survey, cancellation);
            return new TraceStart(brief.Traces with { IsRough = false }, cancellation)
                .Choose(start.LoweredBy(-survey.LineDepth), brief).BelowLineAt(survey.LineDepth, start);
        }

        Check.That(survey.Boundary.Bath is null, $"This survey of a ring has lost its traces. Refine the records instead.");
        var experiment = new SurveyExperiment(survey, skip, cancellation);
        RequireBelonging(experiment, start);
        const string NoTraces = "This survey was converted from shot records, but was saved without their traces. "
            + "So the errors of the conversion were fitted too. Refine the shot records instead.";
        return new(FitProblem.FromMap(experiment, start, cancellation), start)
        {
            Warnings = survey.Conversion is null ? [] : [NoTraces],
        };
    }

    /// <summary>From just this start, with all frequencies and times at once.</summary>
    public static Outset InWholeBand(Survey survey, SpeedMap start, CancellationToken cancellation)
    {
        Check.That(survey.Conversion?.Echoes is not null,
            $"This survey holds no traces. A fit of the whole band needs one that was converted from shot records.");
        var traces = TraceExperiment.Of(survey, cancellation).InWholeBand();
        RequireBelonging(traces, start);
        var belowLine = start.LoweredBy(-survey.LineDepth);
        var problem = FitProblem.FromMap(traces, belowLine, cancellation) with { OpensGradually = false };
        bool isConstant = start.Speed.Values.Enumerate().Where(double.IsFinite).Distinct().Count() == 1;
        return new Outset(problem, belowLine) { IsConstant = isConstant }.BelowLineAt(survey.LineDepth, start);
    }

    /// <summary>Whether a map lies where the waves were sent, and has speeds in the same unit.</summary>
    public static bool BelongsTo(IExperiment experiment, SpeedMap map)
    {
        bool overlaps = experiment.Bath is { } bath
            ? bath.Ring.NodesBetween(0, 1).Any(node => map.At(node.X1, node.X2) > 0)
            : map.Ring is null && map.Aperture.From < experiment.Aperture.To && map.Aperture.To > experiment.Aperture.From;
        return overlaps && RecoveredMedium.Typical(map) / experiment.SurfaceSpeed is > 0.1 and < 10;
    }

    private static void RequireBelonging(IExperiment experiment, SpeedMap start) => Check.That(BelongsTo(experiment, start),
        $"The speed map does not belong to this survey: it lies elsewhere, or its typical speed " +
        $"{RecoveredMedium.Typical(start):G4} is far from the survey's {experiment.SurfaceSpeed:G4}. " +
        $"Are both in the same units?");
}
