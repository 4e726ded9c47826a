namespace BcNotebooks.Views;

/// <summary>Values on a grid, one row for each y, with their colours.</summary>
internal sealed record Raster(double[] X, double[] Y, double[][] Rows, string Label, ColorScale Scale)
{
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

    /// <summary>Whether <see cref="Rows"/> holds the decimal logarithms of the values that the colour bar names.</summary>
    internal bool Logarithmic { get; init; }

    /// <summary>What is written in each cell; laid out as <see cref="Rows"/>.</summary>
    internal string[][]? Texts { get; init; }

    /// <summary>Samples <c>value(row, column)</c>, averaging over blocks where there are too many.</summary>
    internal static Raster Sample(
        IReadOnlyList<double> x, IReadOnlyList<double> y, Func<int, int, double> value, string label, ColorScale scale,
        bool smooth = false, int mostColumns = 256, int mostRows = 256)
    {
        if (x.Count == 0 || y.Count == 0) throw new InputException("There is nothing to draw. Give at least one row and column.");
        int[] columns = Blocks(x.Count, mostColumns), rows = Blocks(y.Count, mostRows);
        var means = new double[rows.Length - 1][];
        for (var r = 0; r < means.Length; r++)
        {
            means[r] = new double[columns.Length - 1];
            for (var c = 0; c < means[r].Length; c++)
            {
                double sum = 0, count = 0;
                for (var i = rows[r]; i < rows[r + 1]; i++)
                    for (var j = columns[c]; j < columns[c + 1]; j++)
                        if (value(i, j) is var v && double.IsFinite(v)) (sum, count) = (sum + v, count + 1);
                means[r][c] = sum / count;
            }
        }
        if (scale == ColorScale.Automatic)
            scale = Numbers.Extent(means) is ( < 0, > 0) ? ColorScale.Diverging : ColorScale.Sequential;
        return new(Centres(x, columns), Centres(y, rows), means, label, scale)
        {
            Smooth = smooth,
            XEnds = Ends(x),
            YEnds = Ends(y),
        };

        double[] Ends(IReadOnlyList<double> nodes) => smooth || nodes.Count == 1
            ? [nodes[0], nodes[^1]]
            : [1.5 * nodes[0] - 0.5 * nodes[1], 1.5 * nodes[^1] - 0.5 * nodes[^2]];
    }

    internal (double Min, double Max) ColorRange() => Range ?? Spanning(Numbers.Extent(Rows));

    /// <summary>Lets this share of the values saturate at each end.</summary>
    internal Raster Trimmed(double share = 0.01)
    {
        var values = Numbers.Sorted(Rows, value => value);
        var cut = (int)(share * values.Count);
        return values.Count == 0 ? this : this with { Range = Spanning((values[cut], values[^(cut + 1)])) };
    }

    private (double Min, double Max) Spanning((double, double) extent)
    {
        var (min, max) = extent;
        var size = Math.Max(-min, max) is > 0 and var largest ? largest : 1;
        if (Scale == ColorScale.Diverging) return (-size, size);
        if (Scale == ColorScale.Magnitude) return (0, size);
        // A constant, or one with rounding errors, is shown as the middle of a range.
        return max - min > 1e-6 * size ? (min, max) : (min - 0.05 * size, max + 0.05 * size);
    }

    /// <summary>Lets the largest values saturate, so that a few of them do not wash out the rest.</summary>
    internal Raster Clipped(double share)
    {
        var size = Numbers.SizeQuantile(Rows, share);
        return this with { Range = (Scale == ColorScale.Diverging ? -size : 0, size) };
    }

    private static int[] Blocks(int count, int limit)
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
