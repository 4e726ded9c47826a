using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>A quantity on a Cartesian grid, below a line or around a ring. It is NaN where it is not known.</summary>
public sealed class Field
{
    /// <summary>A field from its values, indexed [depth, lateral].</summary>
    public Field(string name, Axis x1, Axis x2, Matrix<double> values)
    {
        Name = name;
        X1 = x1;
        X2 = x2;
        Values = Check.Sized(values, x2.Count, x1.Count);
    }

    /// <summary>What the quantity is, such as "speed".</summary>
    public string Name { get; }

    /// <summary>The positions of the columns.</summary>
    public Axis X1 { get; }

    /// <summary>The positions of the rows, from the top down.</summary>
    public Axis X2 { get; }

    /// <summary>The values, indexed [depth, lateral].</summary>
    public Matrix<double> Values { get; }

    /// <summary>Samples a function of (x¹, x²).</summary>
    public static Field From(string name, Axis x1, Axis x2, Func<double, double, double> value) =>
        new(name, x1, x2, Matrix<double>.Build.Dense(x2.Count, x1.Count, (j, i) =>
        {
            Interruption.ThrowIfRequested();
            return value(x1[i], x2[j]);
        }));

    /// <summary>Applies a function to every value.</summary>
    public Field Map(string name, Func<double, double> map) => new(name, X1, X2, Values.Map(map, Zeros.Include));

    /// <summary>The bilinear interpolant; NaN off the grid and next to a value that is not known.</summary>
    public double At(double x1, double x2) => AtIndex(X1.IndexOf(x1), X2.IndexOf(x2));

    /// <summary>The bilinear interpolant at fractional indices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal double AtIndex(double column, double row)
    {
        if (!(column >= 0 && column <= X1.Count - 1 && row >= 0 && row <= X2.Count - 1)) return double.NaN;
        int left = (int)column, right = (int)Math.Ceiling(column);
        int top = (int)row, bottom = (int)Math.Ceiling(row);
        double above = double.Lerp(Values.At(top, left), Values.At(top, right), column - left);
        double below = double.Lerp(Values.At(bottom, left), Values.At(bottom, right), column - left);
        return double.Lerp(above, below, row - top);
    }

    /// <summary>The bilinear interpolant, continued beyond the grid by its values on the edge.</summary>
    internal double AtNearest(double x1, double x2) =>
        AtIndex(Math.Clamp(X1.IndexOf(x1), 0, X1.Count - 1), Math.Clamp(X2.IndexOf(x2), 0, X2.Count - 1));

    /// <summary>This field, moved down by a depth.</summary>
    internal Field LoweredBy(double depth) => new(Name, X1, X2 with { Start = X2.Start - depth }, Values);

    /// <summary>The nodes at which the value is known, row by row.</summary>
    internal IEnumerable<(int Row, int Column)> KnownNodes()
    {
        for (int j = 0; j < X2.Count; j++)
            for (int i = 0; i < X1.Count; i++)
                if (!double.IsNaN(Values.At(j, i))) yield return (j, i);
    }
}
