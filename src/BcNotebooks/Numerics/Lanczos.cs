namespace BcNotebooks;

/// <summary>The Lanczos iteration, which needs only the products of a symmetric matrix with vectors.</summary>
internal static class Lanczos
{
    /// <summary>The iteration ends when the estimate has grown by less than this part since the last check.</summary>
    private const double Tolerance = 1e-3;

    /// <summary>A check solves the tridiagonal problem anew, so it is made only every few steps.</summary>
    private const int StepsPerCheck = 4;

    /// <summary>A next vector this much smaller than the first product is rounding error.</summary>
    private const double Breakdown = 1e-12;

    /// <summary>The largest eigenvalue of a symmetric operator to about three digits.</summary>
    public static double LargestEigenvalue(int order, Func<double[], double[]> apply)
    {
        // A random start has a part along every eigenvector. The seed is fixed, so that results repeat.
        var random = new Random(1);
        double[] next = new double[order], previous = new double[order];
        for (int i = 0; i < order; i++) next[i] = random.NextDouble() - 0.5;
        List<double> diagonal = [], offDiagonal = [];
        double norm = Math.Sqrt(Simd.Dot(next, next)), lastEstimate = double.NaN;
        while (true)
        {
            Interruption.ThrowIfRequested();
            var current = new double[order];
            Simd.AddScaled(current, 1 / norm, next);
            next = apply(current);
            Simd.AddScaled(next, -norm, previous);
            diagonal.Add(Simd.Dot(next, current));
            Simd.AddScaled(next, -diagonal[^1], current);
            norm = Math.Sqrt(Simd.Dot(next, next));
            offDiagonal.Add(norm);
            previous = current;
            bool exhausted = diagonal.Count == order || !(norm > Breakdown * Math.Abs(diagonal[0]));
            if (!exhausted && diagonal.Count % StepsPerCheck != 0) continue;
            double estimate = Spectrum.OfTridiagonal([.. diagonal], [.. offDiagonal])[0];
            if (exhausted || estimate - lastEstimate < Tolerance * Math.Abs(estimate)) return estimate;
            lastEstimate = estimate;
        }
    }
}
