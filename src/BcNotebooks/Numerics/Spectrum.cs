using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>Eigenvalues of symmetric matrices. MathNet always finds the eigenvectors too, which is slow.</summary>
internal static class Spectrum
{
    /// <summary>An entry below this part of the matrix's size is rounding error in double precision.</summary>
    private const double Precision = 1e-16;

    /// <summary>A generous bound on the QL sweeps for one eigenvalue, which usually takes a few.</summary>
    private const int MostSweeps = 100;

    /// <summary>
    /// All eigenvalues in descending order, from the rows of the lower triangle, which it overwrites.
    /// </summary>
    /// <remarks>Householder reflections make the matrix tridiagonal, from the last row up.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] All(double[][] rows)
    {
        double[] diagonal = new double[rows.Length], offDiagonal = new double[rows.Length];
        double[] image = new double[rows.Length];
        for (int i = rows.Length - 1; i > 0; i--)
        {
            Interruption.ThrowIfRequested();

            // The row is turned into the normal n of the reflection I − scale · n nᵀ that clears it.
            var normal = rows[i].AsSpan(0, i);
            diagonal[i] = rows[i][i];
            offDiagonal[i - 1] = -Math.CopySign(Math.Sqrt(Simd.Dot(normal, normal)), normal[^1]);
            if (offDiagonal[i - 1] == 0) continue;
            normal[^1] -= offDiagonal[i - 1];
            double scale = 2 / Simd.Dot(normal, normal);

            // With the image p = A n − (scale / 2) (nᵀ A n) n, the reflected matrix is A − scale (n pᵀ + p nᵀ).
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
        return OfTridiagonal(diagonal, offDiagonal);
    }

    /// <summary>The eigenvalues of a tridiagonal matrix in descending order. Both arrays are overwritten.</summary>
    /// <remarks>This is the implicit QL iteration with Wilkinson's shift, in the usual letters.</remarks>
    /// <param name="d">The diagonal.</param>
    /// <param name="e">The entries beside it: entry i couples rows i and i + 1.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] OfTridiagonal(double[] d, double[] e)
    {
        double negligible = Precision * (d.Max(Math.Abs) + e.Max(Math.Abs));
        for (int top = 0; top < d.Length; top++)
            for (int sweep = 0; sweep < MostSweeps; sweep++)
            {
                // The block ends where the coupling is negligible. A block of one row is an eigenvalue.
                int bottom = top;
                while (bottom < d.Length - 1 && Math.Abs(e[bottom]) > negligible) bottom++;
                if (bottom == top) break;
                double gap = (d[top + 1] - d[top]) / (2 * e[top]), sin = 1, cos = 1, moved = 0;
                double g = d[bottom] - d[top] + e[top] / (gap + Math.CopySign(Math.Sqrt(gap * gap + 1), gap));

                // Givens rotations carry the shift from the bottom of the block to its top.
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
                d[top] -= moved;
                e[top] = g;
                e[bottom] = 0;
            }
        Array.Sort(d);
        Array.Reverse(d);
        return d;
    }
}
