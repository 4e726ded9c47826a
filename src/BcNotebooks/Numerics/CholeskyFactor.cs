using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The factor C of A = C Cᵀ. Its leading rows are the factor of A's leading block, so one factor solves all nested systems,
/// and a matrix that is not positive definite still yields the factor of the largest leading block that is.
/// </summary>
internal sealed class CholeskyFactor
{
    private const int Block = 96, Panel = 8 * Block;
    private readonly double[][] _rows;

    /// <summary>Factors a symmetric matrix in place, given the rows of its lower triangle.</summary>
    public CholeskyFactor(double[][] lowerRows, CancellationToken cancellation = default)
    {
        _rows = lowerRows;
        Order = Factor(0, _rows.Length, cancellation);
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
        for (int i = 0; i < y.Length; i++) y[i] = (y[i] - Simd.Dot(y.AsSpan(0, i), _rows[i])) / _rows[i][i];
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

    /// <summary>The product of the blocks on the diagonal of C with y.</summary>
    public double[] DiagonalTimes(double[] y, int size) =>
        [.. y.Select((_, i) => Simd.Dot(_rows[i].AsSpan(i - i % size), y.AsSpan(i - i % size)))];

    /// <summary>Cᵀ C x. That matrix has the eigenvalues of C Cᵀ, and takes one pass over the factor instead of two.</summary>
    private double[] Multiply(double[] x)
    {
        var product = new double[x.Length];
        for (int i = 0; i < x.Length; i++) Simd.AddScaled(product, Simd.Dot(_rows[i], x), _rows[i]);
        return product;
    }

    /// <summary>
    /// Factors a block on the diagonal, and returns the row that it came to. Rows are taken on a panel at a time, so that
    /// little is spent on those below one that fails.
    /// </summary>
    private int Factor(int from, int to, CancellationToken cancellation)
    {
        if (to - from <= Block) return FactorSmall(from, to);
        int middle = Math.Max((from + to) / 2, to - Panel), blocks = (to - middle + Block - 1) / Block;
        if (Factor(from, middle, cancellation) is var reached && reached < middle) return reached;
        Work.For(blocks, block => Substitute(_rows.AsSpan(Start(block)..Start(block + 1)), from, middle), cancellation);
        Work.For(blocks, block =>
        {
            var rows = _rows.AsSpan(Start(blocks - block - 1)..Start(blocks - block));
            MatrixProduct.Add(rows, middle, -1, rows, _rows.AsSpan(middle..Start(blocks - block)), from, middle);
        }, cancellation);
        return Factor(middle, to, cancellation);

        int Start(int block) => middle + block * (to - middle) / blocks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FactorSmall(int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            var row = _rows[i];
            for (int j = from; j < i; j++) row[j] = (row[j] - Simd.Dot(row.AsSpan(from..j), _rows[j].AsSpan(from))) / _rows[j][j];
            double pivot = row[i] - Simd.Dot(row.AsSpan(from..i), row.AsSpan(from));
            if (!(pivot > 0)) return i;
            row[i] = Math.Sqrt(pivot);
        }
        return to;
    }

    /// <summary>Forward substitution on a range of the columns of some rows, by halves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute(ReadOnlySpan<double[]> rows, int from, int to)
    {
        int middle = to - MatrixProduct.Width * ((to - from + MatrixProduct.Width - 1) / MatrixProduct.Width / 2);
        if (middle < to)
        {
            Substitute(rows, from, middle);
            MatrixProduct.Add(rows, middle, -1, rows, _rows.AsSpan(middle..to), from, middle);
            Substitute(rows, middle, to);
            return;
        }
        for (int j = from; j < to; j++)
        {
            double[] known = _rows[j];
            foreach (double[] row in rows)
            {
                double rest = row[j];
                for (int k = from; k < j; k++) rest -= row[k] * known[k];
                row[j] = rest / known[j];
            }
        }
    }
}
