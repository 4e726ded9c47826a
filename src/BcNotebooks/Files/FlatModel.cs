namespace BcNotebooks;

/// <summary>Makes a grid of values that a file holds one after another, with no word on its size or order.</summary>
internal static class FlatModel
{
    /// <summary>What the values tell of their order: column by column, or row by row.</summary>
    private enum Evidence { Columns, None, PerhapsRows, Rows }

    /// <summary>The sizes that the user gives. One of them follows from the other and the count of values.</summary>
    public static (int Rows, int Columns) SizeOf(int count, ModelOptions options, string what)
    {
        Check.That(options.IsSized,
            $"The file does not state its size. Give {Argument.Nx} and {Argument.Nz}; it holds {count} {what}.");
        Check.That(!(options.Nx < 2 || options.Nz < 2), $"{Argument.Nx} and {Argument.Nz} must be 2 or more.");
        return (options.Nz ?? count / options.Nx!.Value, options.Nx ?? count / options.Nz!.Value);
    }

    /// <summary>
    /// The grid in the order given. With none, depth runs fastest unless the values speak against it.
    /// </summary>
    public static ModelArray Arrange(double[] values, int rows, int columns, RawOrder? order, IEnumerable<string> notes)
    {
        var evidence = order is null && rows != columns ? EvidenceOf(values, rows, columns) : Evidence.Columns;
        var grid = order == RawOrder.Rows || evidence == Evidence.Rows
            ? Matrix<double>.Build.Dense(columns, rows, values).Transpose()
            : Matrix<double>.Build.Dense(rows, columns, values);
        if (evidence == Evidence.Rows)
            notes = notes.Append("The values were read row by row, since the model is smoother so. " +
                $"If depth does run fastest, {Argument.Nx} and {Argument.Nz} are exchanged; if they are right too, " +
                $"give {Argument.RawOrder.With(RawOrder.Columns)}.");
        if (evidence == Evidence.PerhapsRows)
            notes = notes.Append("The model would be smoother if the values lay row by row. " +
                $"If they do, give {Argument.RawOrder.With(RawOrder.Rows)}.");
        bool isUncertain = evidence is Evidence.None or Evidence.PerhapsRows;
        return new(grid, [.. notes]) { Axes = isUncertain ? ModelAxes.MayBeScrambled : ModelAxes.MayBeSwapped };
    }

    /// <summary>Cut into lines of the wrong length, a model is rougher than in lines of the right one.</summary>
    private static Evidence EvidenceOf(double[] values, int rows, int columns)
    {
        // These numbers are empirical. RawModelTests holds the media that they must tell apart.
        // The factors by which one measure must pass another:
        const double Alike = 1.05, Somewhat = 1.2, Clearly = 1.5, Overwhelmingly = 10;
        // Chance plays a larger part on a grid with a short side, so more proof is asked there:
        const double ShortSideMargin = 200, ShortForLayers = 25, ShortForSpread = 20;
        // About the precision of float32, below which a difference means nothing:
        const double Rounding = 1e-6;

        double mean = MeanMagnitude(0, 1, at => values[at]), spread = MeanMagnitude(0, 1, at => values[at] - mean);
        double side = Math.Min(rows, columns);
        double asColumns = Roughness(lineLength: rows), asRows = Roughness(lineLength: columns);
        double acrossRows = CurvatureAcross(lineLength: columns);

        // Level layers may be smooth either way. Their jumps still lie between the rows.
        bool hasLevelLayers = !Passes(asRows, Alike, asColumns)
            && Passes(JumpBetween(lineLength: columns), Clearly, JumpBetween(lineLength: rows))
            && Passes(CurvatureAcross(lineLength: rows), side < ShortForLayers ? Overwhelmingly : Somewhat, acrossRows);
        bool favoursRows = hasLevelLayers || Passes(asColumns, Somewhat + ShortSideMargin / side / side, asRows);

        // The rows must also resemble each other, as those of noise do not.
        if (favoursRows && acrossRows < spread * Math.Min(1, side / ShortForSpread)) return Evidence.Rows;
        if ((favoursRows || Passes(asColumns, Somewhat, asRows)) && acrossRows < spread) return Evidence.PerhapsRows;
        return Passes(asRows, Clearly, asColumns) ? Evidence.Columns : Evidence.None;

        bool Passes(double one, double factor, double other) => one > factor * other + Rounding * mean;

        // The second difference along the lines, and the mixed one.
        double Roughness(int lineLength) =>
            MeanMagnitude(2, 1, at => at % lineLength < 2 ? 0 : SecondDifference(at, 1))
            + MeanMagnitude(lineLength, 1, at => at % lineLength == 0 ? 0 : Step(at) - Step(at - lineLength));

        double CurvatureAcross(int lineLength) =>
            MeanMagnitude(2 * lineLength, 1, at => SecondDifference(at, lineLength));

        // From the end of each line to the start of the next.
        double JumpBetween(int lineLength) => MeanMagnitude(lineLength, lineLength, Step);

        double Step(int at) => values[at] - values[at - 1];

        double SecondDifference(int at, int stride) => values[at] - 2 * values[at - stride] + values[at - 2 * stride];

        double MeanMagnitude(int first, int stride, Func<int, double> term) =>
            Enumerable.Range(0, (values.Length - first + stride - 1) / stride)
                .Select(k => Math.Abs(term(first + k * stride))).Where(double.IsFinite).DefaultIfEmpty().Average();
    }
}
