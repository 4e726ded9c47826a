namespace BcNotebooks;

// Paper, section 2.3; step 2 of section 4.1: from the images to the rays.
//
// The images of 1, x¹ and x² share the factor β, so x(γ, ξ) = (x̃¹, x̃²) / 1̃. We divide entry by entry.

/// <summary>
/// The images ã(γ, ξ) = β(γ, ξ) a(x(γ, ξ)) of the functions 1, x¹ and x²: their values along the rays, all three times
/// the same unknown factor β.
/// </summary>
public sealed partial class Images
{
    /// <summary>Images from their values, each indexed [travel time, ray].</summary>
    public Images(Axis starts, IEnumerable<double> travelTimes,
        Matrix<double> one, Matrix<double> x1, Matrix<double> x2, double observationTime)
        : this(Boundary.Line(starts), travelTimes, one, x1, x2, observationTime)
    {
    }

    internal Images(Boundary starts, IEnumerable<double> travelTimes,
        Matrix<double> one, Matrix<double> x1, Matrix<double> x2, double observationTime)
    {
        Boundary = starts;
        TravelTimes = Check.Ascending(travelTimes);
        ObservationTime = Check.Positive(observationTime);
        One = Check.Sized(one, TravelTimes.Count, starts.Count);
        X1 = Check.Sized(x1, TravelTimes.Count, starts.Count);
        X2 = Check.Sized(x2, TravelTimes.Count, starts.Count);
    }

    /// <summary>The points γ from which the rays start, one for each column.</summary>
    public Axis Starts => Boundary.Positions;

    /// <summary>The travel times ξ that the rows show. Each lies a little short of its layer's depth.</summary>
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

    /// <summary>The places and the normals of the points from which the rays start.</summary>
    internal Boundary Boundary { get; }

    /// <summary>How raw images were made. Null for smoothed images, and for the user's own numbers.</summary>
    internal Procedure? Procedure { get; init; }

    /// <summary>
    /// Divides β out, which leaves the point that each ray has reached: x(γ, ξ) = (x̃¹, x̃²) / 1̃. It is in the unit of
    /// length of the survey, with x² ≤ 0. Where the image of 1 is not positive the point is NaN.
    /// </summary>
    /// <example><code>var rays = images.RayMap();</code></example>
    /// <seealso href="docs/method.md#from-formula-to-code">The steps of the method</seealso>
    public RayMap RayMap()
    {
        var beta = One.Map(value => value > 0 ? value : double.NaN, Zeros.Include);
        return new(Boundary, TravelTimes, X1.PointwiseDivide(beta), X2.PointwiseDivide(beta), ObservationTime);
    }

    /// <summary>These images for a line that lies deeper by d. The image of x² − d is x̃² − d 1̃.</summary>
    internal Images LoweredBy(double depth)
    {
        if (depth == 0) return this;
        var line = Boundary.Line(Starts, Boundary.LineDepth + depth);
        return new(line, TravelTimes, One, X1, X2 - depth * One, ObservationTime) { Procedure = Procedure };
    }

    /// <summary>The image of the depth below the start of a ray: β times the depth that the ray has reached.</summary>
    internal double OfDepth(int row, int ray)
    {
        var start = One.At(row, ray) * Boundary.Point(ray);
        var reached = new PlaneVector(X1.At(row, ray), X2.At(row, ray));
        return (start - reached).Dot(Boundary.Normal(ray));
    }
}
