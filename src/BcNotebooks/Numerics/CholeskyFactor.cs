using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The factor C of A = C Cᵀ. Its leading rows are the factor of A's leading block, so one factor solves all nested systems,
/// and a matrix that is not positive definite still yields the factor of the largest leading block that is.
/// </summary>
internal sealed class CholeskyFactor
{
    private const int Block = 32;
    private readonly double[][] _rows;

    /// <summary>Factors a symmetric matrix in place, given the rows of its lower triangle.</summary>
    public CholeskyFactor(double[][] lowerRows, CancellationToken cancellation = default)
    {
        _rows = lowerRows;
        for (int from = 0; from < _rows.Length && Order == from; from += Block)
        {
            int to = Math.Min(from + Block, _rows.Length);
            Order = FactorDiagonalBlock(from, to);
            if (Order < to) break;
            Work.For((_rows.Length - to + Block - 1) / Block, block =>
            {
                var rows = _rows.AsSpan(to + block * Block, Math.Min(Block, _rows.Length - to - block * Block));
                Simd.AddProducts(rows, from, -1, rows, _rows.AsSpan(from..to), from);
                foreach (var row in rows) Substitute(row, from, to);
            }, cancellation);
        }
    }

    /// <summary>The order of the largest leading block that is positive definite.</summary>
    public int Order { get; }

    public bool IsComplete => Order == _rows.Length;

    /// <summary>The rows of the lower triangle of a dense symmetric matrix, as copies.</summary>
    public static double[][] LowerRows(Matrix<double> symmetric)
    {
        var (values, rows) = (symmetric.AsColumnMajorArray(), new double[symmetric.RowCount][]);
        for (int i = 0; i < rows.Length; i++) rows[i] = values.AsSpan(i * rows.Length, i + 1).ToArray();
        return rows;
    }

    /// <summary>C⁻¹ b, for the leading block that has the length of b.</summary>
    public double[] Forward(ReadOnlySpan<double> b)
    {
        var y = b.ToArray();
        Substitute(y, 0, y.Length);
        return y;
    }

    /// <summary>C⁻ᵀ y, for the leading block that has the length of y.</summary>
    public double[] Backward(ReadOnlySpan<double> y)
    {
        var x = y.ToArray();
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= _rows[i][i];
            Simd.AddScaled(x, -x[i], _rows[i].AsSpan(0, i));
        }
        return x;
    }

    /// <summary>
    /// The ratio of the extreme eigenvalues of a leading block; infinite if the block is not positive definite.
    /// </summary>
    public double ConditionNumber(int order) => order > Order
        ? double.PositiveInfinity
        : Spectrum.Largest(order, Multiply) * Spectrum.Largest(order, b => Backward(Forward(b)));

    private double[] Multiply(double[] x)
    {
        double[] half = new double[x.Length], product = new double[x.Length];
        for (int i = 0; i < x.Length; i++) Simd.AddScaled(half, x[i], _rows[i]);
        for (int i = 0; i < x.Length; i++) product[i] = Simd.Dot(_rows[i], half);
        return product;
    }

    private int FactorDiagonalBlock(int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            var row = _rows[i];
            for (int j = from; j < i; j++) row[j] = (row[j] - Simd.Dot(row.AsSpan(0, j), _rows[j])) / _rows[j][j];
            double pivot = row[i] - Simd.Dot(row.AsSpan(0, i), row);
            if (!(pivot > 0)) return i;
            row[i] = Math.Sqrt(pivot);
        }
        return to;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(double[] row, int from, int to)
    {
        for (int j = from; j < to; j++) row[j] = (row[j] - Simd.Dot(row.AsSpan(from..j), _rows[j].AsSpan(from))) / _rows[j][j];
    }
}
