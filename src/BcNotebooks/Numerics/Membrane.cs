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
    /// <summary>
    /// The iteration ends when the residual has fallen to this part of the largest that it has been, and to this part
    /// of the force that the heights could exert. The latter matters if they end far smaller than they began.
    /// </summary>
    private const double Tolerance = 1e-7;

    /// <summary>Finds the heights u by conjugate gradients, with the diagonal as the preconditioner.</summary>
    /// <param name="targets">The given values. They must be finite, also where nothing pulls.</param>
    /// <param name="pulls">The strengths of the springs. Not all of them may be zero.</param>
    /// <param name="across">The tension between neighbours in a row.</param>
    /// <param name="down">The tension between neighbours in a column.</param>
    public static Matrix<double> Fit(Matrix<double> targets, Matrix<double> pulls, double across, double down)
    {
        int rows = targets.RowCount;
        double[] pull = pulls.ToColumnMajorArray(), heights = targets.ToColumnMajorArray();
        double[] inverseDiagonal = Array.ConvertAll(pull, strength => 1 / (strength + 2 * (across + down)));

        // The membrane starts at the targets, where only its tension acts.
        double[] residual = new double[pull.Length], force = new double[pull.Length];
        AddTension(heights, residual, rows, -across, -down);

        double[] direction = new double[pull.Length], preconditioned = new double[pull.Length];
        double lastSquare = double.PositiveInfinity, largestSquare = 0;
        while (true)
        {
            Interruption.ThrowIfRequested();
            Product(residual, inverseDiagonal, preconditioned);
            double square = Simd.Dot(residual, preconditioned);
            largestSquare = Math.Max(largestSquare, square);
            double squareOfHeights = (across + down) * Simd.Dot(heights, heights);
            if (!(square > Tolerance * Tolerance * Math.Min(largestSquare, squareOfHeights)))
                return Matrix<double>.Build.Dense(rows, targets.ColumnCount, heights);

            // The next direction is built in place, and the two arrays then change roles.
            Simd.AddScaled(preconditioned, square / lastSquare, direction);
            (direction, preconditioned) = (preconditioned, direction);
            lastSquare = square;

            Product(direction, pull, force);
            AddTension(direction, force, rows, across, down);
            double step = square / Simd.Dot(direction, force);
            Simd.AddScaled(heights, step, direction);
            Simd.AddScaled(residual, -step, force);
        }
    }

    private static void Product(double[] values, double[] factors, double[] product)
    {
        values.CopyTo(product, 0);
        Simd.Multiply(product, factors);
    }

    /// <summary>Adds the forces between neighbours. Both arrays hold the grid column by column.</summary>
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
