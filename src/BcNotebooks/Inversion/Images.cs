namespace BcNotebooks;

/// <summary>
/// The images ã(γ, ξ) = β(γ, ξ) a(x(γ, ξ)) of the functions 1, x¹ and x²: their values along the rays, all three times the
/// same unknown factor β.
/// </summary>
public sealed class Images
{
    /// <summary>Images from their values, each indexed [travel time, ray].</summary>
    public Images(Axis starts, IEnumerable<double> travelTimes,
        Matrix<double> one, Matrix<double> x1, Matrix<double> x2, double observationTime)
    {
        Starts = starts;
        TravelTimes = Check.Ascending(travelTimes);
        ObservationTime = Check.Positive(observationTime);
        One = Check.Sized(one, TravelTimes.Count, starts.Count);
        X1 = Check.Sized(x1, TravelTimes.Count, starts.Count);
        X2 = Check.Sized(x2, TravelTimes.Count, starts.Count);
    }

    /// <summary>The points γ of the columns.</summary>
    public Axis Starts { get; }

    /// <summary>The travel times ξ that the rows show. They lie a little short of the layers' depths iΔ.</summary>
    public IReadOnlyList<double> TravelTimes { get; }

    /// <summary>The image of 1, which is β.</summary>
    public Matrix<double> One { get; }

    /// <summary>The image of x¹.</summary>
    public Matrix<double> X1 { get; }

    /// <summary>The image of x².</summary>
    public Matrix<double> X2 { get; }

    /// <summary>The observation time T.</summary>
    public double ObservationTime { get; }

    /// <summary>The smoothing that made these images, with all that was chosen for them; null for raw ones.</summary>
    public Smoothing? Smoothing { get; internal init; }

    /// <summary>
    /// The images that the same steps give of a uniform medium with the survey's surface speed, where the answer is known. Null
    /// for smoothed images, and after a step that was built from your own numbers.
    /// </summary>
    public Images? Uniform => UniformImages?.Raw.Get();

    internal UniformImages? UniformImages { get; init; }

    /// <summary>The noise of the data that they come from.</summary>
    internal double Noise { get; init; }

    /// <summary>The α that they were solved with.</summary>
    internal double Alpha { get; init; }

    /// <summary>Smooths with one Gaussian width along the boundary, as a part of L, and one in time, as a part of T.</summary>
    public Images Smooth(double lateral, double temporal = 0) => Smooth(Smoothing.Constant(lateral, temporal));

    /// <summary>Damps the Gibbs ripples, by <see cref="Smoothing.Default"/> unless another smoothing is given.</summary>
    public Images Smooth(Smoothing? smoothing = null) => Smooth(smoothing, CancellationToken.None);

    internal Images Smooth(Smoothing? smoothing, CancellationToken cancellation)
    {
        var chosen = (smoothing ?? Smoothing.Default).ChosenFor(this);
        var images = LocalFit.Of(this, chosen);
        return chosen.Subtraction > 0 ? chosen.Uniform!.SubtractedFrom(images, cancellation) : images;
    }

    /// <summary>Divides β out: x(γ, ξ) = (x̃¹, x̃²) / 1̃. Where the image of 1 is not positive the point is NaN.</summary>
    public RayMap RayMap()
    {
        var factor = One.Map(value => value > 0 ? value : double.NaN, Zeros.Include);
        return new(Starts, TravelTimes, X1.PointwiseDivide(factor), X2.PointwiseDivide(factor), ObservationTime);
    }
}
