namespace BcNotebooks.Views;

/// <summary>Values on a grid, one row for each y, with their colours.</summary>
internal sealed record Raster(double[] X, double[] Y, double[][] Rows, string Label, ColorScale Scale)
{
    /// <summary>The usual limit on the rows and on the columns, which keeps pages small.</summary>
    internal const int MostNodes = 256;

    /// <summary>The values at the ends of the colour bar; those of the data if absent.</summary>
    internal (double Min, double Max)? Range { get; init; }

    /// <summary>Whether the values sample a continuous function, to be interpolated between the nodes.</summary>
    internal bool Smooth { get; private init; }

    /// <summary>The edges of the picture along x.</summary>
    internal double[] XEnds { get; private init; } = [];

    /// <summary>The edges of the picture along y.</summary>
    internal double[] YEnds { get; private init; } = [];

    /// <summary>The pictures of an animation; <see cref="Rows"/> is one of them.</summary>
    internal Frame[] Frames { get; init; } = [];

    /// <summary>The pictures that <see cref="Sliders"/> choose from; <see cref="Rows"/> is one of them.</summary>
    internal double[][][] Variants { get; init; } = [];

    /// <summary>Whether <see cref="Rows"/> holds the decimal logarithms of the values on the colour bar.</summary>
    internal bool Logarithmic { get; init; }

    /// <summary>What is written in each cell; laid out as <see cref="Rows"/>.</summary>
    internal string[][]? Texts { get; init; }

    /// <summary>Samples <c>value(row, column)</c>, averaging over blocks where there are too many.</summary>
    internal static Raster Sample(
        IReadOnlyList<double> x, IReadOnlyList<double> y, Func<int, int, double> value, string label, ColorScale scale,
        bool smooth = false, int mostColumns = MostNodes, int mostRows = MostNodes)
    {
        Check.That(x.Count > 0 && y.Count > 0, $"There is nothing to draw. Give at least one row and column.");
        int[] columns = BlockEdges(x.Count, mostColumns), rows = BlockEdges(y.Count, mostRows);
        var means = new double[rows.Length - 1][];
        for (var r = 0; r < means.Length; r++)
        {
            means[r] = new double[columns.Length - 1];
            for (var c = 0; c < means[r].Length; c++) means[r][c] = MeanOfBlock(r, c);
        }
        if (scale == ColorScale.Automatic)
            scale = Numbers.Extent(means) is ( < 0, > 0) ? ColorScale.Diverging : ColorScale.Sequential;
        return new(Centres(x, columns), Centres(y, rows), means, label, scale)
        {
            Smooth = smooth,
            XEnds = Ends(x),
            YEnds = Ends(y),
        };

        double MeanOfBlock(int row, int column)
        {
            double sum = 0, count = 0;
            for (var i = rows[row]; i < rows[row + 1]; i++)
                for (var j = columns[column]; j < columns[column + 1]; j++)
                {
                    double entry = value(i, j);
                    if (!double.IsFinite(entry)) continue;
                    sum += entry;
                    count++;
                }
            return sum / count;
        }

        // A smooth picture ends at its outermost nodes. One of cells reaches half a cell further.
        double[] Ends(IReadOnlyList<double> nodes) => smooth || nodes.Count == 1
            ? [nodes[0], nodes[^1]]
            : [1.5 * nodes[0] - 0.5 * nodes[1], 1.5 * nodes[^1] - 0.5 * nodes[^2]];
    }

    internal (double Min, double Max) ColorRange() => Range ?? RangeFor(Numbers.Extent(Rows));

    /// <summary>Lets this share of the values saturate at each end.</summary>
    internal Raster Trimmed(double share = 0.01)
    {
        var values = Numbers.Sorted(Rows, value => value);
        var cut = (int)(share * values.Count);
        return values.Count == 0 ? this : this with { Range = RangeFor((values[cut], values[^(cut + 1)])) };
    }

    /// <summary>Ends the colours at a quantile of the sizes, so that a few large values do not hide the rest.</summary>
    internal Raster Clipped(double quantile)
    {
        var size = Numbers.SizeQuantile(Rows, quantile);
        return this with { Range = (Scale == ColorScale.Diverging ? -size : 0, size) };
    }

    /// <summary>The range of colours that holds these values on this raster's scale.</summary>
    private (double Min, double Max) RangeFor((double Min, double Max) values)
    {
        var (min, max) = values;
        double size = Math.Max(-min, max);
        if (size == 0) size = 1;
        if (Scale == ColorScale.Diverging) return (-size, size);
        if (Scale == ColorScale.Magnitude) return (0, size);

        // A constant, or one with rounding errors, is shown as the middle of a range.
        const double RoundingError = 1e-6, MarginOfConstant = 0.05;
        if (max - min > RoundingError * size) return values;
        return (min - MarginOfConstant * size, max + MarginOfConstant * size);
    }

    /// <summary>The first index of each of at most <paramref name="limit"/> blocks, and last the count.</summary>
    private static int[] BlockEdges(int count, int limit)
    {
        var length = (count + limit - 1) / limit;
        var starts = new int[(count + length - 1) / length + 1];
        for (var i = 0; i < starts.Length; i++) starts[i] = Math.Min(i * length, count);
        return starts;
    }

    private static double[] Centres(IReadOnlyList<double> nodes, int[] blocks)
    {
        var centres = new double[blocks.Length - 1];
        for (var i = 0; i < centres.Length; i++) centres[i] = (nodes[blocks[i]] + nodes[blocks[i + 1] - 1]) / 2;
        return centres;
    }
}

/// <summary>One picture of an animation, and what the slider says of it.</summary>
internal sealed record Frame(string Label, double[][] Rows);
