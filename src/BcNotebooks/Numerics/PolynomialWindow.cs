using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// A Gaussian window W = exp(−u²/2) that slides along a row of values, and the weighted fit of a polynomial in u
/// under it.
/// </summary>
internal sealed class PolynomialWindow
{
    /// <summary>The least width, in intervals. It avoids 0 / 0, and the window still holds just one point.</summary>
    private const double LeastWidth = 1e-3;

    /// <summary>
    /// A power whose pivot is below this part of the constant's is one that the window cannot resolve.
    /// </summary>
    private const double LeastPivot = 1e-6;

    private readonly int _count, _degree;

    /// <summary>W uᵐ for each power m, at every difference of two indices.</summary>
    private readonly double[][] _kernels;
    private readonly double[] _ones;

    /// <param name="points">The points at which the rows are given.</param>
    /// <param name="width">The standard deviation, as a number of intervals between the points.</param>
    /// <param name="degree">The degree of the polynomial.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PolynomialWindow(Boundary points, double width, int degree)
    {
        _count = points.Count;
        _degree = degree;
        _ones = [.. Enumerable.Repeat(1.0, _count)];
        _kernels = [.. Enumerable.Range(0, 2 * degree + 1).Select(_ => new double[2 * _count - 1])];
        for (int at = 0; at < 2 * _count - 1; at++)
        {
            double u = points.Shortest(at + 1 - _count) / Math.Max(width, LeastWidth);
            _kernels[0][at] = Math.Exp(-u * u / 2);
            for (int power = 1; power < _kernels.Length; power++) _kernels[power][at] = u * _kernels[power - 1][at];
        }
    }

    /// <summary>The average of a row under the window around one point.</summary>
    public double Average(double[] row, int centre) => Moment(row, centre, 0) / Moment(_ones, centre, 0);

    /// <summary>
    /// The polynomials p for which weight · p comes closest to each of two rows, and their values at the centre.
    /// The result is NaN if the weight vanishes under the window.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PlaneVector FitAtCentre(double[] weight, double[] first, double[] second, int centre)
    {
        // The normal equations, each followed by its two right-hand sides.
        int terms = _degree + 1, length = terms + 2;
        Span<double> moments = stackalloc double[_kernels.Length], system = stackalloc double[terms * length];
        for (int power = 0; power < moments.Length; power++) moments[power] = Moment(weight, centre, power);
        for (int b = 0; b < terms; b++)
        {
            moments.Slice(b, terms).CopyTo(system[(b * length)..]);
            system[b * length + terms] = Moment(first, centre, b);
            system[b * length + terms + 1] = Moment(second, centre, b);
        }
        // The higher terms are eliminated. One that a narrow window cannot see is left out.
        for (int term = _degree; term > 0; term--)
        {
            double pivot = system[term * length + term];
            for (int b = 0; b < term && Math.Abs(pivot) > LeastPivot * Math.Abs(system[0]); b++)
            {
                double factor = system[b * length + term] / pivot;
                for (int a = 0; a < length; a++) system[b * length + a] -= factor * system[term * length + a];
            }
        }
        if (system[0] == 0) return new(double.NaN, double.NaN);
        return new(system[terms] / system[0], system[terms + 1] / system[0]);
    }

    /// <summary>The sum of row · W uᵐ around one point, for the power m.</summary>
    private double Moment(double[] row, int centre, int power) =>
        Simd.Dot(row, _kernels[power].AsSpan(_count - 1 - centre));
}
