using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The values of a bump along one axis of a grid, from the node at which they begin.</summary>
internal sealed record Bump(int First, double[] Values);

/// <summary>
/// The bumps of a <see cref="ModelSpace"/> on one grid, as a linear operator from coefficients to the update of log c.
/// Each bump is the product of one along x¹ and one along x², so the operator works on one axis at a time.
/// </summary>
internal sealed class BumpBasis(int columns, int rows, int count, (Bump[] Across, Bump[] Down)[] levels, double[]? mask)
{
    /// <summary>The update at the nodes, row by row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Expand(double[] coefficients)
    {
        double[] update = new double[columns * rows], row = new double[columns];
        int at = 0;
        foreach (var (across, down) in levels)
            foreach (var (top, profile) in down)
            {
                Array.Clear(row);
                foreach (var (left, values) in across) Simd.AddScaled(row.AsSpan(left), coefficients[at++], values);
                for (int j = 0; j < profile.Length; j++)
                    Simd.AddScaled(update.AsSpan((top + j) * columns), profile[j], row);
            }
        if (mask is not null) Simd.Multiply(update, mask);
        return update;
    }

    /// <summary>The transpose of <see cref="Expand"/>. It takes a gradient from nodes to coefficients.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Collect(double[] atNodes)
    {
        if (mask is not null) atNodes = Simd.Product(atNodes, mask);
        double[] coefficients = new double[count], row = new double[columns];
        int at = 0;
        foreach (var (across, down) in levels)
            foreach (var (top, profile) in down)
            {
                Array.Clear(row);
                for (int j = 0; j < profile.Length; j++)
                    Simd.AddScaled(row, profile[j], atNodes.AsSpan((top + j) * columns, columns));
                foreach (var (left, values) in across) coefficients[at++] = Simd.Dot(values, row.AsSpan(left));
            }
        return coefficients;
    }
}
