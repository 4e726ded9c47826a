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

    /// <summary>The smoothing that made these images; null for raw ones.</summary>
    public Smoothing? Smoothing { get; private init; }

    /// <summary>Whether they come from noisy data.</summary>
    internal bool IsRough { get; init; }

    /// <summary>Smooths with one width along the boundary, as a part of L, and one in time, as a part of T.</summary>
    public Images Smooth(double lateral, double temporal = 0) => Smooth(Smoothing.Constant(lateral, temporal));

    /// <summary>Convolves the images with a Gaussian, to damp the Gibbs ripples. By default its width grows with depth.</summary>
    public Images Smooth(Smoothing? smoothing = null)
    {
        smoothing ??= Smoothing.For(this);
        double[] times = [.. TravelTimes];
        var inTime = Gaussian.Averaging(times, smoothing.Temporal * ObservationTime);
        Matrix<double>[] images = [inTime * One, inTime * X1, inTime * X2];
        for (int i = 0; i < times.Length; i++)
        {
            double width = smoothing.LateralAt(times[i] / ObservationTime) * (Starts.End - Starts.Start) / 2;
            foreach (var image in images) image.SetRow(i, Gaussian.Smooth(image.Row(i).ToArray(), width / Starts.Step));
        }
        // At the top and the bottom the kernel is one-sided and shifts what a row shows, so the times are averaged too.
        var shown = inTime * Vector<double>.Build.Dense(times);
        return new(Starts, shown, images[0], images[1], images[2], ObservationTime) { Smoothing = smoothing };
    }

    /// <summary>Divides β out: x(γ, ξ) = (x̃¹, x̃²) / 1̃. Where the image of 1 is not positive the point is NaN.</summary>
    public RayMap RayMap()
    {
        var factor = One.Map(value => value > 0 ? value : double.NaN, Zeros.Include);
        return new(Starts, TravelTimes, X1.PointwiseDivide(factor), X2.PointwiseDivide(factor), ObservationTime);
    }
}
