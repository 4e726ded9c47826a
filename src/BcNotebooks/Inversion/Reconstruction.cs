namespace BcNotebooks;

/// <summary>The whole method in one call, with every step kept for inspection.</summary>
public sealed class Reconstruction
{
    internal Reconstruction(Solution solution, Func<Images, Smoothing?> smoothing)
    {
        Solution = solution;
        RawImages = solution.Images();
        Images = RawImages.Smooth(smoothing(RawImages));
        Rays = Images.RayMap();
        Speed = Rays.Differentiate();
    }

    /// <summary>The boundary data.</summary>
    public Survey Survey => Gram.Survey;

    /// <summary>The Gram matrix and the harmonic products.</summary>
    public GramSystem Gram => Solution.Gram;

    /// <summary>The regularised solve.</summary>
    public Solution Solution { get; }

    /// <summary>The images as the amplitude formula gives them.</summary>
    public Images RawImages { get; }

    /// <summary>The smoothed images.</summary>
    public Images Images { get; }

    /// <summary>The recovered rays.</summary>
    public RayMap Rays { get; }

    /// <summary>The recovered speed.</summary>
    public SpeedMap Speed { get; }

    /// <summary>The warnings of all steps.</summary>
    public IReadOnlyList<string> Warnings => [.. Survey.Warnings, .. Solution.Warnings, .. Speed.Warnings];

    /// <summary>Recovers the speed from a survey. What is not given is chosen from the data.</summary>
    public static Reconstruction From(Survey survey, double? alpha = null, Smoothing? smoothing = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        From(survey, alpha, _ => smoothing, progress, cancellation);

    /// <summary>The remaining steps, from a solution that you have already.</summary>
    public static Reconstruction From(Solution solution, Smoothing? smoothing = null) => new(solution, _ => smoothing);

    internal static Reconstruction From(
        Survey survey, double? alpha, Func<Images, Smoothing?> smoothing, IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        new WorkStatus("Inverting", 0, "Gram matrix").SendTo(progress);
        var gram = GramSystem.From(survey, cancellation);
        new WorkStatus("Inverting", 0.4, "regularised solve").SendTo(progress);
        var reconstruction = new Reconstruction(gram.Solve(alpha, cancellation), smoothing);
        new WorkStatus("Inverting", 1).SendTo(progress);
        return reconstruction;
    }
}
