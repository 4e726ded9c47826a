namespace BcNotebooks;

/// <summary>The whole method in one call, with every step kept for inspection.</summary>
public sealed class Reconstruction
{
    private readonly UniformBias? _bias;

    private Reconstruction(Solution solution, Func<Images, Smoothing?> smoothing, CancellationToken cancellation)
    {
        Solution = solution;
        RawImages = solution.RawImages;
        _bias = solution.Bias(cancellation);
        Images = RawImages.Smooth(smoothing(RawImages));
        Rays = RaysOf(Images, _bias);
        Speed = Rays.Differentiate().WithErrorEstimate(EstimateError);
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

    /// <summary>
    /// Whether the rays were freed of the bias that a large α causes, as measured on a uniform medium. That is done for
    /// noisy data only. Otherwise <see cref="Rays"/> is just <c>Images.RayMap()</c>.
    /// </summary>
    public bool IsBiasCorrected => _bias is not null;

    /// <summary>The recovered speed, with an estimate of its error.</summary>
    public SpeedMap Speed { get; }

    /// <summary>The warnings of all steps.</summary>
    public IReadOnlyList<string> Warnings => [.. Survey.Warnings, .. Gram.Warnings, .. Solution.Warnings, .. Speed.Warnings];

    /// <summary>Recovers the speed from a survey. What is not given is chosen from the data.</summary>
    public static Reconstruction From(Survey survey, double? alpha = null, Smoothing? smoothing = null,
        IProgress<WorkStatus>? progress = null, CancellationToken cancellation = default) =>
        From(survey, alpha, _ => smoothing, progress, cancellation);

    /// <summary>The remaining steps, from a solution that you have already.</summary>
    public static Reconstruction From(Solution solution, Smoothing? smoothing = null, CancellationToken cancellation = default) =>
        new(solution, _ => smoothing, cancellation);

    internal static Reconstruction From(Survey survey, double? alpha, Func<Images, Smoothing?> smoothing,
        IProgress<WorkStatus>? progress, CancellationToken cancellation)
    {
        new WorkStatus("Inverting", 0, "Gram matrix").SendTo(progress);
        var gram = GramSystem.From(survey, cancellation);
        new WorkStatus("Inverting", 0.4, "regularised solve").SendTo(progress);
        var reconstruction = new Reconstruction(gram.Solve(alpha, cancellation), smoothing, cancellation);
        new WorkStatus("Inverting", 1).SendTo(progress);
        return reconstruction;
    }

    private static RayMap RaysOf(Images images, UniformBias? bias) =>
        bias is null ? images.RayMap() : bias.Corrected(images.RayMap(), images.Smoothing!);

    private Field EstimateError(CancellationToken cancellation)
    {
        return ErrorEstimate.Of(this, WithSmoothing, SolveAgain, cancellation);

        RayMap WithSmoothing(Smoothing other) => RaysOf(RawImages.Smooth(other), _bias);

        RayMap SolveAgain(GramSystem gram, double alpha)
        {
            var again = gram.Solve(alpha, cancellation);
            return RaysOf(again.Images().Smooth(Images.Smoothing), _bias?.WithAlpha(again.Alpha, cancellation));
        }
    }
}
