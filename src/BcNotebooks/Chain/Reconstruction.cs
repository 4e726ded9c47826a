namespace BcNotebooks;

/// <summary>The whole chain of steps in one call, with every step kept for inspection.</summary>
public sealed class Reconstruction
{
    private readonly Deferred<Tuple<Field, string?>> _trial;

    private Reconstruction(Solution solution, Smoothing? smoothing, CancellationToken cancellation)
    {
        Solution = solution;
        RawImages = solution.Images();
        Images = RawImages.Smooth(smoothing, cancellation);
        Rays = Images.RayMap();
        var speed = Rays.Differentiate();
        _trial = new(token => ErrorEstimate.Of(speed, solution, Images.Smoothing!, token).ToTuple());
        Speed = speed.WithErrorEstimate(token => _trial.Get(token).Item1);
    }

    /// <summary>The boundary data, as they were given.</summary>
    public Survey Survey => Gram.Survey;

    /// <summary>What was found in the data and changed.</summary>
    public PreparedSurvey Preparation => Gram.Preparation;

    /// <summary>The Gram matrix and the harmonic products.</summary>
    public GramSystem Gram => Solution.Gram;

    /// <summary>The regularised solve.</summary>
    public Solution Solution { get; }

    /// <summary>The images as the amplitude formula gives them.</summary>
    public Images RawImages { get; }

    /// <summary>The smoothed images.</summary>
    public Images Images { get; }

    /// <summary>The recovered rays, <c>Images.RayMap()</c>.</summary>
    public RayMap Rays { get; }

    /// <summary>Whether the smoothing subtracted the error that the method makes in a uniform medium.</summary>
    public bool IsBiasCorrected => Images.Smoothing!.Subtraction > 0;

    /// <summary>The recovered speed, with an estimate of its error.</summary>
    public SpeedMap Speed { get; }

    /// <summary>The warnings of all steps. One needs the trial of the error estimate, which is worked out for it.</summary>
    public IReadOnlyList<string> Warnings => [.. QuickWarnings, .. new[] { _trial.Get().Item2 }.OfType<string>()];

    /// <summary>Those that need no trial.</summary>
    internal IReadOnlyList<string> QuickWarnings =>
    [
        .. Preparation.Warnings, .. Solution.Warnings, .. Speed.Warnings,
        .. new[] { Preparation.IsDistrusted ? null : Consistency.OfSolve(Solution, Rays) }.OfType<string>(),
    ];

    /// <summary>Recovers the speed from a survey. What is not given is chosen from the data.</summary>
    public static Reconstruction From(Survey survey, double? alpha = null, Smoothing? smoothing = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default)
    {
        new WorkStatus("Inverting", 0, "Gram matrix").SendTo(progress);
        var gram = GramSystem.From(survey, cancellation);
        new WorkStatus("Inverting", 0.4, "regularised solve").SendTo(progress);
        var reconstruction = From(gram.Solve(alpha, cancellation), smoothing, cancellation);
        new WorkStatus("Inverting", 1).SendTo(progress);
        return reconstruction;
    }

    /// <summary>The remaining steps, from a solution that you have already.</summary>
    public static Reconstruction From(Solution solution, Smoothing? smoothing = null, CancellationToken cancellation = default) =>
        new(solution, smoothing, cancellation);
}
