using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// A membrane over a grid, pulled towards given values by springs of given strengths. It minimises
///
///     Σ pull (u − target)² + Σ tension (u − u of the neighbour)².
///
/// So it follows the targets where the pull is strong, is harmonic where there is none, and never leaves their range.
/// </summary>
internal static class Membrane
{
    private const double Tolerance = 1e-7;

    /// <summary>By conjugate gradients, with the diagonal as the preconditioner.</summary>
    /// <param name="targets">They must be finite, also where nothing pulls.</param>
    /// <param name="pulls">Not all of them may be zero.</param>
    /// <param name="across">The tension between neighbours in a row.</param>
    /// <param name="down">That between neighbours in a column.</param>
    public static Matrix<double> Fit(Matrix<double> targets, Matrix<double> pulls, double across, double down)
    {
        var (rows, pull) = (targets.RowCount, pulls.ToColumnMajorArray());
        double[] heights = targets.ToColumnMajorArray(), residual = new double[pull.Length], force = new double[pull.Length];
        double[] scales = Array.ConvertAll(pull, strength => 1 / (strength + 2 * (across + down)));
        AddTension(heights, residual, rows, -across, -down);

        double[] direction = new double[pull.Length], scaled = new double[pull.Length];
        for (double before = double.PositiveInfinity, first = 0; ;)
        {
            Interruption.ThrowIfRequested();
            Product(residual, scales, scaled);
            double size = Simd.Dot(residual, scaled);
            first = Math.Max(first, size);
            if (!(size > Tolerance * Tolerance * first)) return Matrix<double>.Build.Dense(rows, targets.ColumnCount, heights);
            Simd.AddScaled(scaled, size / before, direction);
            (direction, scaled, before) = (scaled, direction, size);

            Product(direction, pull, force);
            AddTension(direction, force, rows, across, down);
            double step = size / Simd.Dot(direction, force);
            Simd.AddScaled(heights, step, direction);
            Simd.AddScaled(residual, -step, force);
        }
    }

    private static void Product(double[] values, double[] factors, double[] product)
    {
        values.CopyTo(product, 0);
        Simd.Multiply(product, factors);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTension(double[] heights, double[] force, int rows, double across, double down)
    {
        for (int top = 0; top < heights.Length; top += rows)
            for (int at = top; at < top + rows; at++)
            {
                double toNextRow = at + 1 < top + rows ? down * (heights[at] - heights[at + 1]) : 0;
                double toNextColumn = at + rows < heights.Length ? across * (heights[at] - heights[at + rows]) : 0;
                force[at] += toNextRow + toNextColumn;
                if (toNextRow != 0) force[at + 1] -= toNextRow;
                if (toNextColumn != 0) force[at + rows] -= toNextColumn;
            }
    }
}
