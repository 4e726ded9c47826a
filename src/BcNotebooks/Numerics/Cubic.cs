namespace BcNotebooks;

/// <summary>Interpolation between rows of numbers.</summary>
internal static class Cubic
{
    /// <summary>The row at x, from the polynomial through the four nearest of these ascending positions.</summary>
    public static double[] At(double[] positions, double[][] rows, double x)
    {
        int at = Array.BinarySearch(positions, x), count = Math.Min(4, positions.Length);
        int first = Math.Clamp((at < 0 ? ~at : at) - 2, 0, positions.Length - count);
        var row = new double[rows[0].Length];
        for (int i = first; i < first + count; i++)
        {
            double weight = 1;
            for (int j = first; j < first + count; j++) weight *= j == i ? 1 : (x - positions[j]) / (positions[i] - positions[j]);
            Simd.AddScaled(row, weight, rows[i]);
        }
        return row;
    }
}
