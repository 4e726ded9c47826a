namespace BcNotebooks;

/// <summary>The Lanczos iteration, which needs only the products of a symmetric matrix with vectors.</summary>
internal static class Lanczos
{
    /// <summary>The largest eigenvalue of a symmetric operator to about three digits.</summary>
    public static double LargestEigenvalue(int order, Func<double[], double[]> apply)
    {
        var random = new Random(1);
        double[] next = new double[order], previous = new double[order];
        for (int i = 0; i < order; i++) next[i] = random.NextDouble() - 0.5;
        List<double> diagonal = [], beside = [];
        double norm = Math.Sqrt(Simd.Dot(next, next)), largest = double.NaN;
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
            beside.Add(norm);
            previous = current;
            bool exhausted = diagonal.Count == order || !(norm > 1e-12 * Math.Abs(diagonal[0]));
            if (!exhausted && diagonal.Count % 4 != 0) continue;
            double estimate = Spectrum.OfTridiagonal([.. diagonal], [.. beside])[0];
            if (exhausted || estimate - largest < 1e-3 * Math.Abs(estimate)) return estimate;
            largest = estimate;
        }
    }
}
