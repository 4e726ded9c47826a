namespace BcNotebooks;

// Paper, section 4.2, "Regularization": the settings of the smoothing, which LocalFit carries out.

/// <summary>
/// How images are smoothed. The widths are standard deviations, and pure numbers: σ_γ as a part of L, which is half the
/// length of the aperture, and σ_t as a part of the observation time T.
/// </summary>
public sealed class Smoothing
{
    /// <summary>The widest σ_γ / L that is accepted is the whole aperture.</summary>
    private const double MostLateral = 2;

    private readonly Func<double, double>? _lateral;
    private readonly double? _temporal;

    /// <summary>An argument that is null is left to <see cref="SmoothingChoice"/>.</summary>
    internal Smoothing(Func<double, double>? lateral, double? temporal, int degree, double? subtraction)
    {
        _lateral = lateral;
        _temporal = temporal;
        Subtraction = subtraction;
        Degree = Check.Between(degree, 0, 2, "The degree of the fit");
        Check.NotNegative(Temporal, "The smoothing in time");
        Check.That(Temporal <= 1, $"The smoothing in time is a part of T, at most 1, but is {temporal}.");
        Check.That(subtraction is null or (>= 0 and <= 1),
            $"The subtraction is a share from 0 to 1, but is {subtraction}.");

        // This refuses a bad width now, rather than at its first use.
        _ = LateralAt(0);
    }

    /// <summary>
    /// A local quadratic fit, less its error in a uniform medium. Its widths are chosen for the images that it is used
    /// on, and read as 0 until then; <see cref="Images.Smoothing"/> has the chosen ones.
    /// </summary>
    public static Smoothing Default { get; } = new(lateral: null, temporal: null, degree: 2, subtraction: null);

    /// <summary>The width in time, σ_t / T.</summary>
    public double Temporal => _temporal ?? 0;

    /// <summary>
    /// The degree of the polynomial in γ that is fitted around each point. 0 is the paper's Gaussian average.
    /// </summary>
    public int Degree { get; }

    /// <summary>
    /// The share, from 0 to 1, of the method's error in a uniform medium that is subtracted. Null leaves it to be
    /// chosen: all of it, except that the paper's Gaussian gets none on exact data, and more as the noise grows.
    /// </summary>
    public double? Subtraction { get; }

    /// <summary>
    /// The steps that made the images for which this smoothing was chosen. The subtraction repeats them on a uniform
    /// medium. Images that a user has rebuilt from their numbers do not know those steps, so they are kept here too.
    /// </summary>
    internal Procedure? EarlierSteps { get; private init; }

    /// <summary>The user's function that stands in for the fit along the boundary, and its name.</summary>
    internal (Func<Images, Images> Smooth, string Name)? Smoother { get; private init; }

    /// <summary>The paper's Gaussian, with the same widths at every depth.</summary>
    public static Smoothing Constant(double lateral, double temporal = 0) => ByDepth(_ => lateral, temporal);

    /// <summary>The paper's Gaussian, with a lateral width that is any function of the relative depth ξ / T.</summary>
    public static Smoothing ByDepth(Func<double, double> lateral, double temporal = 0) =>
        new(lateral, temporal, degree: 0, subtraction: null);

    /// <summary>
    /// A function of your own in place of the fit along the boundary. As with <see cref="Default"/>, noisy images are
    /// smoothed in time before it, and its error in a uniform medium is subtracted after it; <see cref="With"/>
    /// switches either off.
    /// </summary>
    /// <param name="smooth">From images to smoother ones. A study calls it from several threads at once.</param>
    /// <param name="name">What the table of a study calls it.</param>
    public static Smoothing Custom(Func<Images, Images> smooth, string name = "own") =>
        new(lateral: _ => 0, temporal: null, degree: 0, subtraction: 1) { Smoother = (smooth, name) };

    /// <summary>A copy with other values, such as <c>Smoothing.Default.With(subtraction: 0)</c>.</summary>
    public Smoothing With(double? temporal = null, int? degree = null, double? subtraction = null) =>
        new(_lateral, temporal ?? _temporal, degree ?? Degree, subtraction ?? Subtraction) { Smoother = Smoother };

    /// <summary>The width along the boundary, σ_γ / L, at the relative depth ξ / T.</summary>
    public double LateralAt(double relativeDepth)
    {
        double width = Check.NotNegative(_lateral?.Invoke(relativeDepth) ?? 0, "The smoothing");
        Check.That(width <= MostLateral,
            $"The smoothing is a part of the half-aperture, such as 0.1, and at most {MostLateral}, but is {width}.");
        return width;
    }

    /// <summary>A copy in which all that was not given is chosen for these images.</summary>
    /// <param name="images">The raw images.</param>
    /// <param name="repeatable">How they were made; null if that cannot be repeated on a uniform medium.</param>
    internal Smoothing ChosenFor(Images images, Procedure? repeatable)
    {
        var lateral = _lateral ?? SmoothingChoice.Lateral(images, Degree);
        double temporal = _temporal ?? SmoothingChoice.Temporal(images);
        double subtraction = Subtraction ?? SmoothingChoice.Subtraction(images, Degree);
        if (repeatable is null) subtraction = 0;
        return new(lateral, temporal, Degree, subtraction) { EarlierSteps = repeatable, Smoother = Smoother };
    }

    /// <summary>The paper's Gaussian with this lateral width. The width in time is left to be chosen.</summary>
    internal static Smoothing OfWidth(double lateral) =>
        new(_ => lateral, temporal: null, degree: 0, subtraction: null);

    /// <summary>A copy with its lateral width multiplied.</summary>
    internal Smoothing WithWidthTimes(double factor) =>
        new(depth => factor * LateralAt(depth), _temporal, Degree, Subtraction) { Smoother = Smoother };
}
