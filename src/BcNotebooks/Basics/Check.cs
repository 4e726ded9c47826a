using System.Runtime.CompilerServices;

namespace BcNotebooks;

/// <summary>The one place for argument checks.</summary>
internal static class Check
{
    /// <summary>Throws unless the condition holds. A long message may be joined from parts: <c>$"…" + $"…"</c>.</summary>
    public static void That(bool condition, [InterpolatedStringHandlerArgument(nameof(condition))] ref FailureMessage message)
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

    public static int Between(int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "")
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
        That(at < 0, $"{name} holds a NaN or an infinite value, first at [{at % matrix.RowCount}, {at / matrix.RowCount}].");
        return matrix;
    }

    public static void FromZero(Axis times) => That(times.Step > 0 && Math.Abs(times.Start) < 1e-3 * times.Step,
        $"'t' must ascend from 0, but runs from {times.Start:G6} to {times.End:G6}.");

    public static double[] Ascending(IEnumerable<double> values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        double[] copy = [.. values];
        That(copy.Length >= 2 && copy.All(double.IsFinite) && copy.Zip(copy.Skip(1)).All(pair => pair.First < pair.Second),
            $"{name} must be two or more finite numbers in ascending order.");
        return copy;
    }
}
