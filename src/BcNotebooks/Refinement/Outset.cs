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

    public Outset WithWarnings(IEnumerable<string> more) => this with { Warnings = [.. more, .. Warnings] };

    /// <summary>A survey is fitted itself, unless it has kept the traces from which it was converted.</summary>
    public static Outset For(Survey survey, SpeedMap start, Repairs skip, CancellationToken cancellation)
    {
        if (survey.Conversion?.Echoes is not null)
        {
            var brief = BriefFit.Of(survey, cancellation);
            return new TraceStart(brief.Traces with { IsRough = false }, cancellation).Choose(start, brief);
        }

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

    /// <summary>Whether a map lies where the waves were sent, and has speeds in the same unit.</summary>
    public static bool BelongsTo(IExperiment experiment, SpeedMap map)
    {
        bool overlaps = map.Aperture.From < experiment.Aperture.To && map.Aperture.To > experiment.Aperture.From;
        return overlaps && RecoveredMedium.Typical(map) / experiment.SurfaceSpeed is > 0.1 and < 10;
    }
}
