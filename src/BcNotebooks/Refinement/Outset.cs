namespace BcNotebooks;

/// <summary>How a refinement begins: which data it fits, and from which speed.</summary>
/// <param name="Problem">The experiment and the start.</param>
/// <param name="Given">The speed map that the user gave. It is returned if the fit cannot better it.</param>
internal sealed record Outset(FitProblem Problem, SpeedMap Given)
{
    /// <summary>On a rough medium, a sound direct result and the brief fit can differ by nearly this much.</summary>
    private const double FarApart = 0.07;

    /// <summary>Whether the fit starts from the speed at the line, and not from a map.</summary>
    public bool IsConstant { get; private init; }

    /// <summary>Says which start was chosen, if there was a choice.</summary>
    public string Sentence { get; private init; } = "";

    public IReadOnlyList<string> Warnings { get; private init; } = [];

    public Outset WithWarnings(IEnumerable<string> more) => this with { Warnings = [.. more, .. Warnings] };

    /// <summary>A survey is fitted itself, unless it has kept the traces from which it was converted.</summary>
    public static Outset For(Survey survey, SpeedMap start, Repairs skip, CancellationToken cancellation)
    {
        if (survey.Conversion?.Echoes is not null) return ForTraces(BriefFit.Of(survey, cancellation), start, cancellation);

        var experiment = new SurveyExperiment(survey, skip, cancellation);
        Check.That(BelongsTo(experiment, start),
            $"The speed map does not belong to this survey: it lies elsewhere, or its typical speed " +
            $"{RecoveredMedium.Typical(start):G4} is far from the survey's {experiment.SurfaceSpeed:G4}. " +
            $"Are both in the same units?");
        const string NoTraces = "This survey was converted from shot records, but was saved without their traces. "
            + "So the errors of the conversion were fitted too. Refine the shot records instead.";
        return new(FitProblem.FromMap(experiment, start, cancellation), start)
        {
            Warnings = survey.Conversion is null ? [] : [NoTraces],
        };
    }

    /// <summary>For traces that have no direct result.</summary>
    public static Outset AtLineSpeed(TraceExperiment traces) =>
        new(FitProblem.FromSurfaceSpeed(traces), FitProblem.Constant(traces, traces.SurfaceSpeed))
        {
            IsConstant = true,
            Sentence = "The fit of the traces started from the speed at the line. ",
        };

    /// <summary>The given speed or that at the line, whichever fits the held-out traces better.</summary>
    private static Outset ForTraces(BriefFit brief, SpeedMap start, CancellationToken cancellation)
    {
        var traces = brief.Traces with { IsRough = false };
        string given = start.Rays is null ? "the given speed" : "the direct result";
        var atLineSpeed = AtLineSpeed(traces) with
        {
            Given = start,
            Sentence = "The fit of the traces started from the speed at the line, "
                + $"which leads to a better fit of held-out traces than {given}. ",
        };

        // A start may explain the shallow echoes and yet be wrong below. So if it is far from what the brief fit has made
        // of the speed at the line, it must beat that too.
        var opinion = new SecondOpinion(start, brief, cancellation);
        Check.That(opinion.WrongTop is null, $"{opinion.WrongTop}");
        if (!BelongsTo(traces, start)) return atLineSpeed;
        bool isNear = opinion.Distance < FarApart;
        var fromMap = FitProblem.FromMap(traces, start, cancellation);
        double rival = Judged(atLineSpeed.Problem, isNear ? atLineSpeed.Problem.NoChange : brief.Coefficients).Misfit;
        if (!(Judged(fromMap, fromMap.NoChange).Misfit < rival)) return atLineSpeed;

        // A direct result rests on the lowest frequencies. If it explains some of those too, and noise hardly shows in
        // them, they are sound and deserve more weight.
        var raised = fromMap.For(traces.WithLowFrequenciesRaised());
        bool areSound = isNear && Judged(raised, raised.NoChange) is { Misfit: < 0.9, Noise: < 0.03 };
        return new(areSound ? raised : fromMap, start)
        {
            Sentence = $"The fit of the traces started from {given}, "
                + "which fits held-out traces better than the speed at the line. ",
        };

        (double Misfit, double Noise) Judged(FitProblem problem, double[] coefficients)
        {
            using var stage = new FitStage(problem, coefficients, StagePlan.ForJudging, cancellation);
            return (stage.Measure(coefficients, cancellation).HeldOut, stage.Noise);
        }
    }

    private static bool BelongsTo(IExperiment experiment, SpeedMap map)
    {
        bool overlaps = map.Aperture.From < experiment.Aperture.To && map.Aperture.To > experiment.Aperture.From;
        return overlaps && RecoveredMedium.Typical(map) / experiment.SurfaceSpeed is > 0.1 and < 10;
    }
}
