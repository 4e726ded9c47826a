using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Work on parts of a large dense matrix, which MathNet would first copy.</summary>
internal static class DenseKernels
{
    /// <summary>A square of this many rows stays in cache while it is read across the columns.</summary>
    private const int Tile = 32;

    /// <summary>A column of a dense matrix, to read or to change in place.</summary>
    public static Span<double> ColumnSpan(this Matrix<double> matrix, int column) =>
        matrix.AsColumnMajorArray().AsSpan(column * matrix.RowCount, matrix.RowCount);

    /// <summary>The product of some rows of a matrix with x. The columns beyond the length of x are left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix<double> RowsTimes(this Matrix<double> matrix, int firstRow, int rowCount, Matrix<double> x)
    {
        var product = Matrix<double>.Build.Dense(rowCount, x.ColumnCount);
        double[] values = matrix.AsColumnMajorArray(), factors = x.AsColumnMajorArray();
        double[] sums = product.AsColumnMajorArray();
        int height = matrix.RowCount, length = x.RowCount, width = x.ColumnCount;
        for (int j = 0; j < length; j++)
        {
            var part = values.AsSpan(j * height + firstRow, rowCount);
            for (int k = 0; k < width; k++) Simd.AddScaled(sums.AsSpan(k * rowCount), factors[k * length + j], part);
        }
        return product;
    }

    /// <summary>Makes a square matrix symmetric, by copying the entries above its diagonal to those below.</summary>
    public static void MirrorUpperTriangle(this Matrix<double> matrix)
    {
        double[] values = matrix.AsColumnMajorArray();
        int order = matrix.RowCount;
        Work.For(Tiles(order), tile => MirrorColumns(values, order, tile * Tile));
    }

    /// <summary>The rows of the lower triangle of a square matrix's symmetric part, (A + Aᵀ) / 2, as copies.</summary>
    public static double[][] LowerRows(this Matrix<double> matrix, CancellationToken cancellation = default)
    {
        double[] values = matrix.AsColumnMajorArray();
        var rows = new double[matrix.RowCount][];
        Work.For(Tiles(rows.Length), tile => CopyRows(values, rows, tile * Tile), cancellation);
        return rows;
    }

    private static int Tiles(int order) => (order + Tile - 1) / Tile;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MirrorColumns(double[] values, int order, int first)
    {
        for (int i = first + 1; i < order; i++)
            for (int j = first; j < Math.Min(i, first + Tile); j++) values[j * order + i] = values[i * order + j];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CopyRows(double[] values, double[][] rows, int first)
    {
        int order = rows.Length, end = Math.Min(order, first + Tile);
        for (int i = first; i < end; i++) rows[i] = values.AsSpan(i * order, i + 1).ToArray();
        for (int j = 0; j < end; j++)
            for (int i = Math.Max(first, j); i < end; i++) rows[i][j] = (rows[i][j] + values[j * order + i]) / 2;
    }
}
