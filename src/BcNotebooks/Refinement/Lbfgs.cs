namespace BcNotebooks;

/// <summary>
/// The limited-memory BFGS method with a backtracking line search. MathNet's runs to its end in one call, while the refinement
/// must look at every iterate, to judge, show and save it.
/// </summary>
internal static class Lbfgs
{
    private const int Memory = 60, Attempts = 5;

    /// <summary>The start and then each iterate, until no step lowers the value any more.</summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="evaluate">The value and the gradient at a point, with anything else that the caller wants to keep.</param>
    /// <param name="firstStep">The largest change of a coordinate in the first step, before any curvature is known.</param>
    /// <param name="scales">The diagonal of a guess at the inverse Hessian, up to a factor.</param>
    public static IEnumerable<(double[] Point, double Value, T Notes)> Descend<T>(
        double[] start, Func<double[], (double Value, double[] Gradient, T Notes)> evaluate, double firstStep, double[] scales)
    {
        double[] point = start;
        var here = evaluate(start);
        List<(double[] Step, double[] Change)> pairs = [];
        while (true)
        {
            yield return (point, here.Value, here.Notes);
            double[] direction = pairs.Count == 0
                ? Simd.Scaled(firstStep / Simd.Peak(Times(scales, here.Gradient)), Times(scales, here.Gradient))
                : Solve(pairs, here.Gradient, scales);
            double slope = Simd.Dot(direction, here.Gradient), length = 1;
            // A gradient that is zero or no number ends here too.
            if (!(slope > 0)) yield break;
            var there = evaluate(Sum(point, -length, direction));
            for (int attempt = 1; !(there.Value <= here.Value - 1e-4 * length * slope); attempt++)
            {
                if (attempt == Attempts) yield break;
                // The minimum of the parabola through what is known.
                double minimum = length * slope / (2 * (there.Value - here.Value + length * slope));
                length *= double.Clamp(double.MaxNumber(0, minimum), 0.05, 0.5);
                there = evaluate(Sum(point, -length, direction));
            }
            double[] step = Simd.Scaled(-length, direction), change = Sum(there.Gradient, -1, here.Gradient);
            if (Simd.Dot(step, change) > 0) pairs.Add((step, change));
            if (pairs.Count > Memory) pairs.RemoveAt(0);
            (point, here) = (Sum(point, 1, step), there);
        }
    }

    /// <summary>The two-loop recursion: the inverse Hessian that the pairs imply, times a vector.</summary>
    private static double[] Solve(List<(double[] Step, double[] Change)> pairs, double[] gradient, double[] scales)
    {
        double[] result = [.. gradient], parts = new double[pairs.Count];
        double[] curvatures = [.. pairs.Select(pair => Simd.Dot(pair.Step, pair.Change))];
        for (int k = pairs.Count - 1; k >= 0; k--)
        {
            parts[k] = Simd.Dot(pairs[k].Step, result) / curvatures[k];
            Simd.AddScaled(result, -parts[k], pairs[k].Change);
        }
        result = Simd.Scaled(curvatures[^1] / Simd.Dot(pairs[^1].Change, Times(scales, pairs[^1].Change)), Times(scales, result));
        for (int k = 0; k < pairs.Count; k++)
            Simd.AddScaled(result, parts[k] - Simd.Dot(pairs[k].Change, result) / curvatures[k], pairs[k].Step);
        return result;
    }

    public static double[] Times(double[] a, double[] b)
    {
        double[] product = [.. a];
        Simd.Multiply(product, b);
        return product;
    }

    private static double[] Sum(double[] a, double factor, double[] b)
    {
        double[] sum = [.. a];
        Simd.AddScaled(sum, factor, b);
        return sum;
    }
}
