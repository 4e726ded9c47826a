using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Receivers at every few columns of a grid. Many shifts ask for cells far finer than the shapes do, and a record of
/// every column would then outweigh all else.
/// </summary>
/// <remarks>
/// The shapes are sent as straight pieces between the receivers, and each receiver takes the mean flux under its own
/// hat function. So the integrals of the response against the shapes, 1 and γ stay exactly those of the whole grid.
/// </remarks>
/// <param name="Columns">The columns of the grid.</param>
/// <param name="Stride">The number of columns from one receiver to the next.</param>
internal sealed record ReceiverDecimation(Axis Columns, int Stride)
{
    /// <summary>A record up to this size, a small part of the default memory limit, keeps every column.</summary>
    private const double MostBytes = 256e6;

    public Axis Receivers => new(Columns.Start, Stride * Columns.Step, (Columns.Count - 1) / Stride + 1);

    /// <summary>The stride that makes the record small enough, or else the largest that resolves the shapes.</summary>
    public static ReceiverDecimation For(Axis columns, Shapes shapes, double samples)
    {
        double strideForSize = Math.Ceiling(sizeof(float) * samples * shapes.Count * columns.Count / MostBytes);
        double strideForShapes = shapes.FeatureWidth / columns.Step / Planning.CellsPerFeature;
        return new(columns, (int)Math.Max(1, Math.Min(strideForSize, strideForShapes)));
    }

    /// <summary>Interpolates rows of values at the receivers linearly to the columns.</summary>
    public Matrix<double> Interpolate(Matrix<double> rows)
    {
        if (Stride == 1) return rows;
        return Matrix<double>.Build.Dense(rows.RowCount, Columns.Count, (row, column) =>
        {
            int left = column / Stride, right = Math.Min(left + 1, rows.ColumnCount - 1);
            return double.Lerp(rows.At(row, left), rows.At(row, right), (double)(column % Stride) / Stride);
        });
    }

    /// <summary>Averages a record of the columns to the receivers. No wave reaches the first or the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Average(float[] record)
    {
        int count = Receivers.Count, columns = Columns.Count, stride = Stride;
        float[] averaged = new float[record.Length / columns * count];
        float[] hat = [.. Enumerable.Range(1 - stride, 2 * stride - 1)
            .Select(d => (stride - Math.Abs(d)) / (float)(stride * stride))];
        for (int n = 0; n < record.Length / columns; n++)
            for (int i = 1; i < count - 1; i++)
            {
                var near = record.AsSpan(n * columns + (i - 1) * stride + 1, hat.Length);
                float sum = 0;
                for (int d = 0; d < near.Length; d++) sum += hat[d] * near[d];
                averaged[n * count + i] = sum;
            }
        return averaged;
    }
}
