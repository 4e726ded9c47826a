using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>
/// Receivers at every few columns of a grid. Many shifts ask for cells far finer than the shapes do, and a record of every column
/// would then outweigh all else. The shapes are sent as straight pieces between the receivers, and each receiver takes the mean
/// flux under its own hat function. So the integrals of the response against the shapes, 1 and γ stay exactly those of the grid.
/// </summary>
internal sealed record Thinning(Axis Columns, int Stride)
{
    private const double MostBytes = 256e6;

    public Axis Receivers => new(Columns.Start, Stride * Columns.Step, (Columns.Count - 1) / Stride + 1);

    /// <summary>None for a record of a modest size, and never so much that the receivers would not resolve the shapes.</summary>
    public static Thinning For(Axis columns, Shapes shapes, double samples) => new(columns, (int)Math.Max(1, Math.Min(
        Math.Ceiling(sizeof(float) * samples * shapes.Count * columns.Count / MostBytes),
        shapes.FeatureWidth / columns.Step / Planning.CellsPerFeature)));

    /// <summary>From rows of values at the receivers to rows at the columns.</summary>
    public Matrix<double> Spread(Matrix<double> rows) => Stride == 1 ? rows
        : Matrix<double>.Build.Dense(rows.RowCount, Columns.Count, (l, i) => double.Lerp(
            rows.At(l, i / Stride), rows.At(l, Math.Min(i / Stride + 1, rows.ColumnCount - 1)), (double)(i % Stride) / Stride));

    /// <summary>From a record at the columns to one at the receivers. No wave reaches the first or the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public float[] Gather(float[] record)
    {
        var (count, columns, stride) = (Receivers.Count, Columns.Count, Stride);
        float[] thin = new float[record.Length / columns * count];
        float[] hat = [.. Enumerable.Range(1 - stride, 2 * stride - 1)
            .Select(d => (stride - Math.Abs(d)) / (float)(stride * stride))];
        for (int n = 0; n < record.Length / columns; n++)
            for (int i = 1; i < count - 1; i++)
            {
                var near = record.AsSpan(n * columns + (i - 1) * stride + 1, hat.Length);
                float sum = 0;
                for (int d = 0; d < near.Length; d++) sum += hat[d] * near[d];
                thin[n * count + i] = sum;
            }
        return thin;
    }
}
