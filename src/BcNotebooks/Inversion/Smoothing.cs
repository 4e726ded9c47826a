using MathNet.Numerics.Statistics;

namespace BcNotebooks;

/// <summary>How images are smoothed. The widths are standard deviations: σ_γ as a part of L, and σ_t as a part of T.</summary>
public sealed class Smoothing
{
    private readonly Func<double, double>? _lateral;
    private readonly double? _temporal;

    internal Smoothing(Func<double, double>? lateral, double? temporal, int degree, double? subtraction)
    {
        (_lateral, _temporal, Subtraction) = (lateral, temporal, subtraction);
        Degree = Check.Between(degree, 0, 2, "The degree of the fit");
        Check.NotNegative(Temporal, "The smoothing in time");
        Check.That(Temporal <= 1, $"The smoothing in time is a part of T, at most 1, but is {temporal}.");
        Check.That(subtraction is null or (>= 0 and <= 1), $"The subtraction is a share from 0 to 1, but is {subtraction}.");
        // Refuses a bad width now rather than at its first use.
        _ = LateralAt(0);
    }

    /// <summary>
    /// A local quadratic fit, less its error in a uniform medium. Its widths are chosen for the images that it is used on, and
    /// read as 0 until then; <see cref="Images.Smoothing"/> has the chosen ones.
    /// </summary>
    public static Smoothing Default { get; } = new(null, null, 2, null);

    /// <summary>σ_t / T.</summary>
    public double Temporal => _temporal ?? 0;

    /// <summary>The degree of the polynomial in γ that is fitted around each point. 0 is the paper's Gaussian average.</summary>
    public int Degree { get; }

    /// <summary>
    /// The share, from 0 to 1, of the method's error in a uniform medium that is subtracted. Null leaves it to be chosen: all of
    /// it, except that the paper's Gaussian gets none on exact data, and more as the noise grows.
    /// </summary>
    public double? Subtraction { get; }

    /// <summary>The uniform medium's images, so that the same numbers can be smoothed again to the same result.</summary>
    internal UniformImages? Uniform { get; private init; }

    /// <summary>The user's function that stands in for the fit along the boundary, and its name.</summary>
    internal (Func<Images, Images> Smooth, string Name)? Own { get; private init; }

    /// <summary>The paper's Gaussian, with the same widths at every depth.</summary>
    public static Smoothing Constant(double lateral, double temporal = 0) => ByDepth(_ => lateral, temporal);

    /// <summary>The paper's Gaussian, with a lateral width that is any function of the relative depth ξ / T.</summary>
    public static Smoothing ByDepth(Func<double, double> lateral, double temporal = 0) => new(lateral, temporal, 0, null);

    /// <summary>
    /// A function of your own in place of the fit along the boundary. As with <see cref="Default"/>, noisy images are smoothed in
    /// time before it, and its error in a uniform medium is subtracted after it; <see cref="With"/> switches either off.
    /// </summary>
    /// <param name="smooth">From images to smoother ones. A study calls it from several threads at once.</param>
    /// <param name="name">What the table of a study calls it.</param>
    public static Smoothing Custom(Func<Images, Images> smooth, string name = "own") =>
        new(_ => 0, null, 0, 1) { Own = (smooth, name) };

    /// <summary>A copy with other values, such as <c>Smoothing.Default.With(subtraction: 0)</c>.</summary>
    public Smoothing With(double? temporal = null, int? degree = null, double? subtraction = null) =>
        new(_lateral, temporal ?? _temporal, degree ?? Degree, subtraction ?? Subtraction) { Own = Own };

    /// <summary>σ_γ / L at the relative depth ξ / T.</summary>
    public double LateralAt(double relativeDepth)
    {
        double width = Check.NotNegative(_lateral?.Invoke(relativeDepth) ?? 0, "The smoothing");
        Check.That(width <= 2, $"The smoothing is a part of the half-aperture, such as 0.1, and at most 2, but is {width}.");
        return width;
    }

    /// <summary>
    /// Fills in what was not given. A Gaussian gets σ_γ / L = 0.05 + 0.19 c₀ξ / L, for the speed c₀ near the surface: the deeper
    /// a point, the narrower the fan of directions from which the aperture sees it. A quadratic follows ripples more closely, so
    /// it gets 1.5 times that, and up to twice as much as α grows and makes more of them. Noise brings σ_t up to T/16.
    /// </summary>
    internal Smoothing ChosenFor(Images images)
    {
        double surface = images.TravelTimes.Take(Math.Max(2, images.TravelTimes.Count / 4))
            .Select((time, i) => Math.Abs(images.X2.Row(i).Sum() / images.One.Row(i).Sum() / time)).Median();
        double reach = 2 * surface * images.ObservationTime / (images.Starts.End - images.Starts.Start);
        double factor = Degree < 2 ? 1 : 1.5 + 0.5 * Rise(images.Alpha), noisy = Rise(images.Noise);
        var uniform = images.UniformImages ?? Uniform;
        return new(_lateral ?? (depth => double.MinNumber(1, factor * (0.05 + 0.19 * reach * depth))), _temporal ?? noisy / 16,
            Degree, uniform is null ? 0 : Subtraction ?? (Degree > 0 ? 1 : noisy))
        { Uniform = uniform, Own = Own };
    }

    /// <summary>The same with its lateral width multiplied.</summary>
    internal Smoothing Times(double factor) =>
        new(depth => factor * LateralAt(depth), _temporal, Degree, Subtraction) { Own = Own };

    /// <summary>From 0 to 1, and half-way at the level from which α and noise begin to show in the images.</summary>
    internal static double Rise(double level) => level / (level + 3e-4);
}
