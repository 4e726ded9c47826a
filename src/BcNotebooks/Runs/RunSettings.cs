namespace BcNotebooks;

/// <summary>The settings of a run from medium to speed, as the command line names them. What is null is chosen.</summary>
internal sealed record RunSettings
{
    public static readonly string[] Bases = ["tents", "trigonometric", "gaussians"];

    public Aperture? Aperture { get; init; }

    public double? Time { get; init; }

    public string Basis { get; init; } = Bases[0];

    public int Shapes { get; init; } = 31;

    public int Shifts { get; init; } = 32;

    public double? Cell { get; init; }

    public Scheme Scheme { get; init; }

    public double Noise { get; init; }

    public bool BandLimitedNoise { get; init; }

    public int Seed { get; init; }

    public double? Alpha { get; init; }

    public double? Smoothing { get; init; }

    public double? TimeSmoothing { get; init; }

    public bool Refine { get; init; }

    /// <summary>The time allowed for the refinement, in seconds.</summary>
    public double? Budget { get; init; }

    public static Scheme SchemeNamed(string? name) => name?.ToLowerInvariant() switch
    {
        null or "leapfrog" => Scheme.Leapfrog,
        "weno" => Scheme.Weno,
        _ => throw new InputException($"There is no scheme '{name}'. Choose leapfrog or weno."),
    };

    public static bool IsBandLimited(string? noiseType) => noiseType?.ToLowerInvariant() switch
    {
        null or "white" => false,
        "band" => true,
        _ => throw new InputException($"There is no noise type '{noiseType}'. Choose white or band."),
    };

    /// <summary>Refuses what can be known to be wrong before any work is done.</summary>
    public RunSettings Checked()
    {
        Check.NotNegative(Noise, "The noise level");
        Check.NotNegative(Alpha ?? 0, "alpha");
        Check.That(Budget is null or (> 0 and < 1e9), $"The time budget must be a positive number of seconds, but is {Budget}.");
        BcNotebooks.Smoothing.Constant(Smoothing ?? 0, TimeSmoothing ?? 0);
        return this;
    }

    public Controls ControlsFor(Medium medium)
    {
        var aperture = Aperture ?? SurveyDesign.ApertureFor(medium);
        var shapes = Basis.ToLowerInvariant() switch
        {
            "tents" or "tent" => Controls.Tents(Shapes, aperture),
            "trigonometric" or "trig" => Controls.Trigonometric(Shapes, aperture),
            "gaussians" or "gaussian" => Controls.Gaussians(Shapes, aperture),
            _ => throw new InputException($"There is no basis '{Basis}'. Choose one of {string.Join(", ", Bases)}."),
        };
        return shapes.Shifted(Shifts, Check.Positive(Time ?? SurveyDesign.TimeFor(medium, Aperture), "The observation time"));
    }

    public Survey AddNoise(Survey survey) => survey.WithNoise(Noise, Seed, BandLimitedNoise);

    /// <summary>The smoothing for these raw images: the widths that are given, and the default for the others.</summary>
    public Smoothing SmoothingFor(Images raw)
    {
        var usual = BcNotebooks.Smoothing.For(raw);
        return BcNotebooks.Smoothing.ByDepth(depth => Smoothing ?? usual.LateralAt(depth), TimeSmoothing ?? usual.Temporal);
    }

    public Reconstruction Invert(Survey survey, IProgress<WorkStatus>? progress, CancellationToken cancellation) =>
        Reconstruction.From(survey, Alpha, SmoothingFor, progress, cancellation);
}
