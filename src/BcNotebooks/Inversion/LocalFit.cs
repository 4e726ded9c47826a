namespace BcNotebooks;

/// <summary>Paper, section 4.2, "Regularization": smoothing the images, for step 2 of section 4.1.</summary>
/// <remarks>
/// <para>
/// A finite basis leaves Gibbs ripples in the images. The paper convolves them with a Gaussian in ξ and in γ:
///
///     ⟨ã⟩(γ) = ∫ W ã dγ′ / ∫ W dγ′,    where W = exp(−u²/2) and u = (γ′ − γ) / σ_γ.
///
/// The ratio ⟨x̃⟩ / ⟨1̃⟩ is then the constant that best fits the points x(γ′, ξ) near γ, with the weight W 1̃.
/// </para>
/// <para>
/// A constant flattens whatever is curved, so we fit a polynomial Σ_m p_m uᵐ instead. Its normal equations are
///
///     Σ_m (∫ W uᵐ⁺ⁿ 1̃ dγ′) p_m = ∫ W uⁿ x̃ dγ′    for each power n.
///
/// The fitted point at γ is p₀, so the smoothed images are ⟨1̃⟩ and ⟨1̃⟩ p₀. For the degree 0 they are the paper's.
/// </para>
/// </remarks>
internal static class LocalFit
{
    public static Images Smooth(Images raw, Smoothing smoothing)
    {
        var averaged = AverageInTime(raw, smoothing.Temporal * raw.ObservationTime);
        var smooth = smoothing.Smoother is { } own ? own.Smooth(averaged) : FitAlongBoundary(averaged, raw, smoothing);
        string? name = smoothing.Smoother?.Name;
        if (smooth is null) throw new InputException($"The smoother '{name}' returned null. It must return images.");

        // A user's function may return its images at other points of the same boundary.
        var starts = raw.Boundary with { Positions = smooth.Starts };
        return new(starts, smooth.TravelTimes, smooth.One, smooth.X1, smooth.X2, smooth.ObservationTime)
        {
            Smoothing = smoothing,
        };
    }

    /// <summary>
    /// Convolves the images with a Gaussian in ξ. At the top and the bottom that Gaussian is one-sided, which shifts
    /// what a row shows. So the travel times are averaged too.
    /// </summary>
    private static Images AverageInTime(Images images, double width)
    {
        double[] times = [.. images.TravelTimes];
        var average = Gaussian.Averaging(times, width);
        var averageTimes = average * Vector<double>.Build.Dense(times);
        return new(images.Boundary, averageTimes,
            average * images.One, average * images.X1, average * images.X2, images.ObservationTime);
    }

    /// <summary>Overwrites each row of the images with its fit.</summary>
    /// <remarks>The width σ_γ of a row follows from its depth before the average in time.</remarks>
    private static Images FitAlongBoundary(Images images, Images raw, Smoothing smoothing)
    {
        double intervalsInHalfAperture = images.Boundary.Intervals / 2.0;
        for (int row = 0; row < images.TravelTimes.Count; row++)
        {
            double relativeDepth = raw.TravelTimes[row] / raw.ObservationTime;
            double widthInIntervals = smoothing.LateralAt(relativeDepth) * intervalsInHalfAperture;
            var window = new PolynomialWindow(images.Boundary, widthInIntervals, smoothing.Degree);
            double[] one = [.. images.One.Row(row)], x1 = [.. images.X1.Row(row)], x2 = [.. images.X2.Row(row)];
            for (int ray = 0; ray < images.Starts.Count; ray++)
            {
                // These are ⟨1̃⟩ and p₀.
                double beta = window.Average(one, ray);
                var point = window.FitAtCentre(one, x1, x2, ray);
                images.One[row, ray] = beta;
                images.X1[row, ray] = beta * point.X1;
                images.X2[row, ray] = beta * point.X2;
            }
        }
        return images;
    }
}
