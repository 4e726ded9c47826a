using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Eigenvalues of symmetric matrices, without the eigenvectors that make MathNet's decomposition slow.</summary>
internal static class Spectrum
{
    /// <summary>All eigenvalues in descending order, by Householder reduction. Destroys the rows of the lower triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] All(double[][] rows)
    {
        double[] diagonal = new double[rows.Length], beside = new double[rows.Length], image = new double[rows.Length];
        for (int i = rows.Length - 1; i > 0; i--)
        {
            Interruption.ThrowIfRequested();
            var normal = rows[i].AsSpan(0, i);
            diagonal[i] = rows[i][i];
            beside[i - 1] = -Math.CopySign(Math.Sqrt(Simd.Dot(normal, normal)), normal[^1]);
            if (beside[i - 1] == 0) continue;
            normal[^1] -= beside[i - 1];
            double scale = 2 / Simd.Dot(normal, normal);
            for (int j = 0; j < i; j++)
            {
                image[j] = Simd.Dot(rows[j], normal);
                Simd.AddScaled(image, normal[j], rows[j].AsSpan(0, j));
            }
            Simd.AddScaled(image, -scale / 2 * Simd.Dot(normal, image), normal);
            for (int j = 0; j < i; j++)
            {
                Simd.AddScaled(rows[j], -scale * normal[j], image.AsSpan(0, j + 1));
                Simd.AddScaled(rows[j], -scale * image[j], normal[..(j + 1)]);
            }
        }
        diagonal[0] = rows[0][0];
        return OfTridiagonal(diagonal, beside);
    }

    /// <summary>The implicit QL iteration. Entry i of <paramref name="e"/> couples rows i and i + 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] OfTridiagonal(double[] d, double[] e)
    {
        double negligible = 1e-16 * (d.Max(Math.Abs) + e.Max(Math.Abs));
        for (int top = 0; top < d.Length; top++)
            for (int sweep = 0; sweep < 100; sweep++)
            {
                int bottom = top;
                while (bottom < d.Length - 1 && Math.Abs(e[bottom]) > negligible) bottom++;
                if (bottom == top) break;
                double gap = (d[top + 1] - d[top]) / (2 * e[top]), sin = 1, cos = 1, moved = 0;
                double g = d[bottom] - d[top] + e[top] / (gap + Math.CopySign(Math.Sqrt(gap * gap + 1), gap));
                for (int i = bottom - 1; i >= top; i--)
                {
                    double f = sin * e[i], b = cos * e[i], radius = Math.Sqrt(f * f + g * g);
                    e[i + 1] = radius;
                    (sin, cos) = radius > 0 ? (f / radius, g / radius) : (0, 1);
                    g = d[i + 1] - moved;
                    radius = (d[i] - g) * sin + 2 * cos * b;
                    moved = sin * radius;
                    d[i + 1] = g + moved;
                    g = cos * radius - b;
                }
                (d[top], e[top], e[bottom]) = (d[top] - moved, g, 0);
            }
        Array.Sort(d);
        Array.Reverse(d);
        return d;
    }
}
