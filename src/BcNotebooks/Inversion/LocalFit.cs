using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Smoothing as a fit. Around each point, x(γ′, ξ) is fitted by a polynomial Σ p_a uᵃ in u = (γ′ − γ) / σ_γ, with the weight
/// W = exp(−u²/2): Σ_a (∫ W u^(a+b) 1̃) p_a = ∫ W uᵇ x̃ for each b. The smoothed images are ⟨1̃⟩ and ⟨1̃⟩ p₀. For a constant
/// that is the paper's Gaussian average, which flattens whatever is curved; a quadratic does not.
/// </summary>
internal static class LocalFit
{
    public static Images Of(Images raw, Smoothing smoothing)
    {
        double[] times = [.. raw.TravelTimes];
        var inTime = Gaussian.Averaging(times, smoothing.Temporal * raw.ObservationTime);
        Matrix<double>[] images = [inTime * raw.One, inTime * raw.X1, inTime * raw.X2];
        // At the top and the bottom the kernel is one-sided and shifts what a row shows, so the times are averaged too.
        var shown = inTime * Vector<double>.Build.Dense(times);
        if (smoothing.Own?.Smooth(new(raw.Starts, shown, images[0], images[1], images[2], raw.ObservationTime)) is { } own)
            return new(own.Starts, own.TravelTimes, own.One, own.X1, own.X2, own.ObservationTime) { Smoothing = smoothing };
        Check.That(smoothing.Own is null, $"The smoother '{smoothing.Own?.Name}' returned null. It must return images.");
        for (int i = 0; i < times.Length; i++)
            FitRow(images, i, smoothing.LateralAt(times[i] / raw.ObservationTime) * (raw.Starts.Count - 1) / 2, smoothing.Degree);
        return new(raw.Starts, shown, images[0], images[1], images[2], raw.ObservationTime) { Smoothing = smoothing };
    }

    /// <summary>Replaces row i of the three images. The width is in columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FitRow(Matrix<double>[] images, int i, double width, int degree)
    {
        int count = images[0].ColumnCount, terms = degree + 1;
        double[] u = new Axis(1 - count, 1, 2 * count - 1).ToArray(), ones = Array.ConvertAll(u, _ => 1.0);
        double[][] rows = [.. images.Select(image => image.Row(i).ToArray()), ones[..count]], kernels = new double[2 * terms][];
        u = Array.ConvertAll(u, offset => offset / Math.Max(width, 1e-3));
        for (int m = 0; m < kernels.Length; m++) kernels[m] = Array.ConvertAll(u, v => Math.Exp(-v * v / 2) * Math.Pow(v, m));
        var system = new double[terms, terms + 2];
        for (int k = 0; k < count; k++)
        {
            double Moment(int row, int power) => Simd.Dot(rows[row], kernels[power].AsSpan(count - 1 - k));
            for (int b = 0; b < terms; b++)
            {
                for (int a = 0; a < terms; a++) system[b, a] = Moment(0, a + b);
                (system[b, terms], system[b, terms + 1]) = (Moment(1, b), Moment(2, b));
            }
            // The higher terms are eliminated. One that a narrow window cannot see is left out.
            for (int pivot = degree; pivot > 0; pivot--)
                for (int b = 0; b < pivot && Math.Abs(system[pivot, pivot]) > 1e-6 * Math.Abs(system[0, 0]); b++)
                {
                    double factor = system[b, pivot] / system[pivot, pivot];
                    for (int a = 0; a < terms + 2; a++) system[b, a] -= factor * system[pivot, a];
                }
            double mean = Moment(0, 0) / Moment(3, 0), scale = system[0, 0] == 0 ? 1 / Moment(3, 0) : mean / system[0, 0];
            (images[0][i, k], images[1][i, k], images[2][i, k]) = (mean, scale * system[0, terms], scale * system[0, terms + 1]);
        }
    }
}
