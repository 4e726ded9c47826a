using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// The factor C of A = C Cᵀ. Its leading rows are the factor of A's leading block, so one factor solves all nested
/// systems. A matrix that is not positive definite still yields the factor of the largest leading block that is.
/// </summary>
internal sealed class CholeskyFactor
{
    // These sizes are tuned for speed. Another value also changes the rounding.

    /// <summary>The rows that one thread takes at a time, and the largest block that is factored row by row.</summary>
    private const int Block = 96;

    /// <summary>The most rows that one step of the factorisation adds to those that are done.</summary>
    private const int Panel = 8 * Block;

    /// <summary>The rows that one step of the backward substitution solves.</summary>
    private const int SolvedAtOnce = 2 * Block;

    private readonly double[][] _rows;

    /// <summary>Factors a symmetric matrix in place, given the rows of its lower triangle.</summary>
    public CholeskyFactor(double[][] lowerRows, CancellationToken cancellation = default)
    {
        _rows = lowerRows;
        Order = Factor(0, _rows.Length, cancellation);
    }

    /// <summary>The order of the largest leading block that is positive definite.</summary>
    public int Order { get; }

    /// <summary>Whether the whole matrix is positive definite.</summary>
    public bool IsComplete => Order == _rows.Length;

    public double Diagonal(int row) => _rows[row][row];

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

    /// <summary>Solves A x = b for every column of b, on the leading blocks of order step, 2·step and so on.</summary>
    public Matrix<double>[] SolveLeadingBlocks(Matrix<double> b, int step, CancellationToken cancellation)
    {
        // The forward substitution is the same for all blocks, up to the order of each.
        double[][] forward = Work.Map(b.ColumnCount, column => Forward(b.ColumnSpan(column)), cancellation);
        var orders = Enumerable.Range(1, Order / step).Select(blocks => blocks * step);
        double[][] x = [.. orders.SelectMany(order => forward.Select(y => y[..order]))];
        for (int from = (Order - 1) / SolvedAtOnce * SolvedAtOnce; from >= 0; from -= SolvedAtOnce)
            BackwardOnRows(Array.FindAll(x, vector => vector.Length > from), from, cancellation);
        return [.. x.Chunk(b.ColumnCount).Select(Matrix<double>.Build.DenseOfColumnArrays)];
    }

    /// <summary>
    /// The ratio of the extreme eigenvalues of a leading block; infinite if the block is not positive definite.
    /// </summary>
    public double ConditionNumber(int order) => order > Order
        ? double.PositiveInfinity
        : Lanczos.LargestEigenvalue(order, Multiply) * Lanczos.LargestEigenvalue(order, b => Backward(Forward(b)));

    /// <summary>
    /// Backward substitution on some rows, for many vectors at once. What the solved entries take from the earlier ones
    /// is then one matrix product, and the factor is read once instead of once for each vector.
    /// </summary>
    private void BackwardOnRows(double[][] vectors, int from, CancellationToken cancellation)
    {
        int to = Math.Min(from + SolvedAtOnce, Order);
        double[][] solved = Work.Map(vectors.Length, at => BackwardWithin(vectors[at], from, to), cancellation);
        Work.For(from / Block, NewColumns, (block, columns) =>
        {
            CopyColumns(from, block * Block, columns);
            MatrixProduct.Add(vectors, block * Block, -1, solved, columns, 0, to - from);
        }, cancellation);

        double[][] NewColumns() => [.. Enumerable.Range(0, Block).Select(_ => new double[to - from])];
    }

    /// <summary>Fills each array with a piece of a column of C, starting at this entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CopyColumns(int firstRow, int firstColumn, double[][] columns)
    {
        for (int i = 0; i < columns[0].Length; i++)
        {
            var row = _rows[firstRow + i].AsSpan(firstColumn, columns.Length);
            for (int j = 0; j < row.Length; j++) columns[j][i] = row[j];
        }
    }

    /// <summary>
    /// Solves a range of the entries of x in place, and returns them. A short x is zero beyond its end.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] BackwardWithin(double[] x, int from, int to)
    {
        var solved = new double[to - from];
        for (int i = Math.Min(to, x.Length) - 1; i >= from; i--)
        {
            solved[i - from] = x[i] /= _rows[i][i];
            Simd.AddScaled(x.AsSpan(from), -x[i], _rows[i].AsSpan(from..i));
        }
        return solved;
    }

    /// <summary>
    /// The product Cᵀ C x. That matrix has the eigenvalues of C Cᵀ, and takes one pass over the factor instead of two.
    /// </summary>
    private double[] Multiply(double[] x)
    {
        var product = new double[x.Length];
        for (int i = 0; i < x.Length; i++) Simd.AddScaled(product, Simd.Dot(_rows[i], x), _rows[i]);
        return product;
    }

    /// <summary>
    /// Factors a block on the diagonal by recursion. Returns the first row whose pivot is not positive, or else the end
    /// of the block. The lower part is at most a panel, so that little is spent on rows below one that fails.
    /// </summary>
    private int Factor(int from, int to, CancellationToken cancellation)
    {
        if (to - from <= Block) return FactorSmall(from, to);
        int middle = Math.Max((from + to) / 2, to - Panel), blocks = (to - middle + Block - 1) / Block;
        int reached = Factor(from, middle, cancellation);
        if (reached < middle) return reached;

        // With the upper part C₁₁ known, the rows below it become C₂₁ = A₂₁ C₁₁⁻ᵀ.
        Work.For(blocks, block => Substitute(RowsOf(block), from, middle), cancellation);

        // What is left to factor is A₂₂ − C₂₁ C₂₁ᵀ. The lowest rows are the longest, so they are handed out first.
        Work.For(blocks, turn =>
        {
            int block = blocks - 1 - turn;
            var rows = RowsOf(block);
            MatrixProduct.Add(rows, middle, -1, rows, _rows.AsSpan(middle..Start(block + 1)), from, middle);
        }, cancellation);
        return Factor(middle, to, cancellation);

        int Start(int block) => middle + block * (to - middle) / blocks;

        Span<double[]> RowsOf(int block) => _rows.AsSpan(Start(block)..Start(block + 1));
    }

    /// <summary>The textbook factorisation, row by row. It returns what <see cref="Factor"/> does.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FactorSmall(int from, int to)
    {
        for (int i = from; i < to; i++)
        {
            var row = _rows[i];
            for (int j = from; j < i; j++)
                row[j] = (row[j] - Simd.Dot(row.AsSpan(from..j), _rows[j].AsSpan(from))) / _rows[j][j];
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
        // The second half is a whole number of the product's tiles. A range of one tile is solved directly.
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
