namespace BcNotebooks;

/// <summary>Makes a grid of values that a file holds one after another, with no word on its size or order.</summary>
internal static class FlatModel
{
    /// <summary>What the values tell of their order.</summary>
    private enum Sign { Columns, None, PerhapsRows, Rows }

    /// <summary>The sizes that are given. One of them follows from the other and the count.</summary>
    public static (int Rows, int Columns) SizeOf(int count, ModelOptions options, string what)
    {
        Check.That(options.IsSized,
            $"The file does not state its size. Give {Argument.Nx} and {Argument.Nz}; it holds {count} {what}.");
        Check.That((options.Nx ?? 2) >= 2 && (options.Nz ?? 2) >= 2,
            $"{Argument.Nx} and {Argument.Nz} must be 2 or more.");
        return (options.Nz ?? count / options.Nx!.Value, options.Nx ?? count / options.Nz!.Value);
    }

    public static ModelArray Arrange(double[] values, int rows, int columns, RawOrder? order, IReadOnlyList<string> notes)
    {
        var sign = order is null && rows != columns ? Guess(values, rows, columns) : Sign.Columns;
        var grid = order == RawOrder.Rows || sign == Sign.Rows ? Matrix<double>.Build.Dense(columns, rows, values).Transpose()
            : Matrix<double>.Build.Dense(rows, columns, values);
        string[] said = sign switch
        {
            Sign.Rows => ["The values were read row by row, since the model is smoother so. If depth does run fastest, " +
                $"{Argument.Nx} and {Argument.Nz} are exchanged; if they are right too, " +
                $"give {Argument.RawOrder.With(RawOrder.Columns)}."],
            Sign.PerhapsRows => [$"The model would be smoother if the values lay row by row. If they do, " +
                $"give {Argument.RawOrder.With(RawOrder.Rows)}."],
            _ => [],
        };
        var axes = sign is Sign.None or Sign.PerhapsRows ? ModelAxes.MayBeScrambled : ModelAxes.MayBeSwapped;
        return new(grid, [.. notes, .. said]) { Axes = axes };
    }

    /// <summary>Depth runs fastest, unless the model is clearly smoother the other way. Few nodes need more proof.</summary>
    private static Sign Guess(double[] v, int rows, int columns)
    {
        double mean = Mean(0, 1, at => v[at]), spread = Mean(0, 1, at => v[at] - mean), rounding = 1e-6 * mean;
        double usual = Kinks(rows), other = Kinks(columns), across = Across(columns), few = Math.Min(rows, columns);
        // Level layers may have no kinks either way. Their jumps still lie between the rows.
        bool level = other < 1.05 * usual + rounding && Seams(columns) > 1.5 * Seams(rows) + rounding
            && Across(rows) > (few < 25 ? 10 : 1.2) * across + rounding;
        bool clear = level || usual > (1.2 + 200 / few / few) * other + rounding;
        return clear && across < spread * Math.Min(1, few / 20) ? Sign.Rows
            : (clear || usual > 1.2 * other + rounding) && across < spread ? Sign.PerhapsRows
            : other > 1.5 * usual + rounding ? Sign.Columns : Sign.None;

        // Second differences: along lines of this length and mixed, and then across the lines.
        double Kinks(int line) => Mean(2, 1, at => at % line < 2 ? 0 : v[at] - 2 * v[at - 1] + v[at - 2])
            + Mean(line, 1, at => at % line == 0 ? 0 : v[at] - v[at - 1] - v[at - line] + v[at - line - 1]);

        double Across(int line) => Mean(2 * line, 1, at => v[at] - 2 * v[at - line] + v[at - 2 * line]);

        double Seams(int line) => Mean(line, line, at => v[at] - v[at - 1]);

        double Mean(int first, int step, Func<int, double> term) => Enumerable.Range(0, (v.Length - first + step - 1) / step)
            .Select(k => Math.Abs(term(first + k * step))).Where(double.IsFinite).DefaultIfEmpty().Average();
    }
}
