using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The one place for argument checks. Each throws an <see cref="InputException"/> if it fails.</summary>
internal static class Check
{
    /// <summary>Throws unless the condition holds. A long message may be joined, as in <c>$"…" + $"…"</c>.</summary>
    public static void That(
        bool condition, [InterpolatedStringHandlerArgument(nameof(condition))] ref FailureMessage message)
    {
        if (!condition) throw new InputException(message.ToStringAndClear());
    }

    public static double Positive(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value > 0 && double.IsFinite(value), $"{name} must be a positive number, but is {value}.");
        return value;
    }

    public static double NotNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value >= 0 && double.IsFinite(value), $"{name} must be zero or a positive number, but is {value}.");
        return value;
    }

    public static int Between(
        int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        That(value >= least && value <= most, $"{name} must be from {least} to {most}, but is {value}.");
        return value;
    }

    /// <summary>A dense copy of a matrix that must have the given size.</summary>
    public static Matrix<double> Sized(
        Matrix<double> matrix, int rows, int columns, [CallerArgumentExpression(nameof(matrix))] string name = "")
    {
        That(matrix.RowCount == rows && matrix.ColumnCount == columns,
            $"{name} must be {rows} × {columns}, but is {matrix.RowCount} × {matrix.ColumnCount}.");
        return Matrix<double>.Build.DenseOfMatrix(matrix);
    }

    public static Matrix<double> Finite(Matrix<double> matrix, string name)
    {
        int at = Array.FindIndex(matrix.AsColumnMajorArray(), value => !double.IsFinite(value));
        int rows = matrix.RowCount;
        That(at < 0, $"{name} holds a NaN or an infinite value, first at [{at % rows}, {at / rows}].");
        return matrix;
    }

    /// <summary>Checks that the times of a record ascend from 0.</summary>
    public static void FromZero(Axis times)
    {
        // This part of a step is a generous bound for the rounding of stored times.
        const double Rounding = 1e-3;
        That(times.Step > 0 && Math.Abs(times.Start) < Rounding * times.Step,
            $"'t' must ascend from 0, but runs from {times.Start:G6} to {times.End:G6}.");
    }

    /// <summary>A copy of two or more finite values that must ascend strictly.</summary>
    public static double[] Ascending(
        IEnumerable<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        double[] copy = [.. values];
        bool ascends = copy.Zip(copy.Skip(1)).All(pair => pair.First < pair.Second);
        That(copy.Length >= 2 && copy.All(double.IsFinite) && ascends,
            $"{name} must be two or more finite numbers in ascending order.");
        return copy;
    }
}
