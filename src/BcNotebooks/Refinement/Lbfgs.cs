namespace BcNotebooks;

/// <summary>
/// The limited-memory BFGS method with a backtracking line search. MathNet's runs to its end in one call, while the
/// refinement must look at every iterate, to judge, show and save it.
/// </summary>
internal static class Lbfgs
{
    /// <summary>The number of steps that are remembered. It is more than a stage of the fit takes.</summary>
    private const int Memory = 60;

    /// <summary>The usual constant of Armijo's rule: a step must gain this part of what its slope promises.</summary>
    private const double SufficientDecrease = 1e-4;

    /// <summary>The line search gives up after this many lengths, since each costs a gradient.</summary>
    private const int MostAttempts = 5;

    /// <summary>Safeguards of the line search: each length lies between these parts of the one before.</summary>
    private const double ShortestBacktrack = 0.05, LongestBacktrack = 0.5;

    /// <summary>The start and then each iterate, until no step lowers the value any more.</summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="evaluate">The value and the gradient at a point, with any details that the caller wants.</param>
    /// <param name="firstStep">The largest change of a coordinate in the first step.</param>
    /// <param name="preconditioner">The diagonal of a guess at the inverse Hessian, up to a factor.</param>
    public static IEnumerable<(double[] Point, T Details)> Descend<T>(
        double[] start, Func<double[], (double Value, double[] Gradient, T Details)> evaluate, double firstStep,
        double[] preconditioner)
    {
        double[] point = start;
        var here = evaluate(start);
        List<(double[] Step, double[] Change)> pairs = [];
        while (true)
        {
            yield return (point, here.Details);
            double[] uphill = pairs is [] ? FirstDirection() : Direction(pairs, here.Gradient, preconditioner);
            double slope = Simd.Dot(uphill, here.Gradient), length = 1;

            // The negated comparisons here and below also catch NaN.
            if (!(slope > 0)) yield break;
            var there = evaluate(Sum(point, -length, uphill));
            for (int attempt = 1; !(there.Value <= here.Value - SufficientDecrease * length * slope); attempt++)
            {
                if (attempt == MostAttempts) yield break;

                // The next length is the minimum of the parabola with both values and this slope.
                double minimum = length * slope / (2 * (there.Value - here.Value + length * slope));
                length *= double.Clamp(double.MaxNumber(0, minimum), ShortestBacktrack, LongestBacktrack);
                there = evaluate(Sum(point, -length, uphill));
            }

            // Only a pair of positive curvature keeps the inverse Hessian positive definite.
            double[] step = Simd.Scaled(-length, uphill), change = Sum(there.Gradient, -1, here.Gradient);
            if (Simd.Dot(step, change) > 0) pairs.Add((step, change));
            if (pairs.Count > Memory) pairs.RemoveAt(0);
            point = Sum(point, 1, step);
            here = there;
        }

        double[] FirstDirection()
        {
            double[] scaled = Simd.Product(preconditioner, here.Gradient);
            return Simd.Scaled(firstStep / Simd.Peak(scaled), scaled);
        }
    }

    /// <summary>
    /// The two-loop recursion. It multiplies the gradient by the inverse Hessian that follows from the earlier steps
    /// and the changes of the gradient over them.
    /// </summary>
    private static double[] Direction(
        List<(double[] Step, double[] Change)> pairs, double[] gradient, double[] preconditioner)
    {
        double[] result = [.. gradient], parts = new double[pairs.Count];
        double[] curvatures = [.. pairs.Select(pair => Simd.Dot(pair.Step, pair.Change))];
        for (int k = pairs.Count - 1; k >= 0; k--)
        {
            parts[k] = Simd.Dot(pairs[k].Step, result) / curvatures[k];
            Simd.AddScaled(result, -parts[k], pairs[k].Change);
        }
        double scale = curvatures[^1] / Simd.Dot(pairs[^1].Change, Simd.Product(preconditioner, pairs[^1].Change));
        result = Simd.Scaled(scale, Simd.Product(preconditioner, result));
        for (int k = 0; k < pairs.Count; k++)
            Simd.AddScaled(result, parts[k] - Simd.Dot(pairs[k].Change, result) / curvatures[k], pairs[k].Step);
        return result;
    }

    /// <summary>Returns a + factor · b.</summary>
    private static double[] Sum(double[] a, double factor, double[] b)
    {
        double[] sum = [.. a];
        Simd.AddScaled(sum, factor, b);
        return sum;
    }
}
