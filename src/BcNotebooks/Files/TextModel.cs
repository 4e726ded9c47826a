namespace BcNotebooks;

/// <summary>
/// Reads a model from text. That is a grid with a row for each depth, a table of points with columns of x, z and a
/// value, or a single row or column.
/// </summary>
internal static class TextModel
{
    // The headers by which columns are known. An earlier name is preferred.
    private static readonly string[]
        LateralNames = ["x", "x1", "x¹", "distance", "offset", "lateral", "easting", "position"],
        VerticalNames = ["z", "x2", "x²", "depth", "y", "elevation", "elev", "height", "altitude", "alt"],
        SpeedNames = ["speed", "velocity", "vel", "vp", "v", "c"];

    public static ModelArray Read(Stream stream, ModelOptions options)
    {
        string advice = $"For raw floats or a single column, give {Argument.Nx} and {Argument.Nz}; " +
            "if it is SEG-Y, end its name with .sgy.";
        var table = TextTable.Read(stream, [.. LateralNames, .. VerticalNames, .. SpeedNames], advice,
            narrowest: options.IsSized ? 1 : 2);
        if (table.Width == 1 || table.Rows.Count == 1) return Flat(table, options);

        string[] names = Array.ConvertAll(table.Header ?? [], TextTable.Stem);
        int x = Coordinate(LateralNames), z = Coordinate(VerticalNames);
        // The columns of a grid may be headed x1, x2, x3 and so on.
        if (x >= 0 && z >= 0 && table.Width >= 3 && !names.Contains("x3")) return Named(table, names, x, z, options);
        if (!HasCoordinates(table)) return Grid(table);
        bool isDepthFirst = z == 0 || x == 1;
        (x, z) = isDepthFirst ? (1, 0) : (0, 1);
        return PointTable.Read(table, x, z, value: 2);

        // A column that is constant, as y is in a slice of a cube, is the last choice.
        int Coordinate(string[] known) => ColumnsNamed(known, names)
            .OrderBy(column => table.Rows.All(row => row[column] == table.Rows[0][column])).FirstOrDefault(-1);
    }

    private static IEnumerable<int> ColumnsNamed(string[] known, string[] names) =>
        known.Select(name => Array.IndexOf(names, name)).Where(column => column >= 0);

    /// <summary>A table of points whose header names x and z. The column of the values is still to be chosen.</summary>
    private static ModelArray Named(TextTable table, string[] names, int x, int z, ModelOptions options)
    {
        string[] header = table.Header!;
        int[] others = [.. Enumerable.Range(0, names.Length)
            .Where(column => column != x && column != z && names[column] != "" && !table.IsBlank(column))];
        Check.That(others.Length > 0, $"No column holds values beside x and z. Add one with the speed.");
        int value = ValueColumn();
        var listed = others.Take(ArrayFile.MostListed).Select(column => SafeFile.Excerpt(header[column]));
        Check.That(value >= 0,
            $"Choose the column of values with {Argument.Variable}, from: {string.Join(", ", listed)}.");

        var read = PointTable.Read(table, x, z, value) with { Quantity = SpeedChoice.QuantityOf(names[value]) };
        if (read.Quantity != ModelQuantity.Density || options.Quantity is not null) return read;
        return read.WithNote("The density was taken as 1/speed². For a density of mass, add a column of speeds.");

        int ValueColumn()
        {
            if (options.Variable is { } wanted) return Array.IndexOf(header, wanted.ToLowerInvariant());

            // A slash or a dot in a header is no path.
            string[] titles = Array.ConvertAll(others, column => header[column].Replace('/', '_').Replace('.', '_'));
            if (SpeedChoice.Among(titles, options.Quantity) is { } chosen) return others[Array.IndexOf(titles, chosen)];
            if (others is [var only] && names[only] is "density" or "rho") return only;

            // Unlike the name of an array, a header may go on after its first word, as in "vp m/s".
            return ColumnsNamed(SpeedNames, names).FirstOrDefault(-1);
        }
    }

    private static ModelArray Flat(TextTable table, ModelOptions options)
    {
        double[] values = [.. table.Rows.SelectMany(row => row)];
        var (rows, columns) = FlatModel.SizeOf(values.Length, options, "values");
        Check.That((double)rows * columns == values.Length,
            $"The file holds {values.Length} values, not {columns} × {rows} ({Argument.Nx} × {Argument.Nz}). " +
            $"Give sizes with that product.");
        ModelArray.SizeOf(rows, columns);
        return FlatModel.Arrange(values, rows, columns, options.RawOrder, table.Notes);
    }

    /// <summary>
    /// Three columns with no known names are x, z and a value if the first two fill most of a grid, with few repeats.
    /// </summary>
    private static bool HasCoordinates(TextTable table)
    {
        const double Most = 0.7; // A loose bound, so that a table with gaps is still known for one.
        if (table.Width > 3) return false;
        var rows = table.Rows;
        double across = rows.DistinctBy(row => row[0]).Count(), down = rows.DistinctBy(row => row[1]).Count();
        int points = rows.DistinctBy(row => (row[0], row[1])).Count();
        bool fillsGrid = Math.Min(across, down) >= 2 && points > Most * Math.Max(across * down, rows.Count);
        Check.That(!fillsGrid || table.Width == 3, $"The two columns look like x and z. Add a third with the speed.");
        return fillsGrid;
    }

    private static ModelArray Grid(TextTable table)
    {
        // Data frames and spreadsheets label the columns 0, 1, 2, or both axes around an empty corner.
        double[] top = table.Rows[0];
        bool hasCorner = double.IsNaN(top[0]) && (top[1], table.Rows[1][0]) is (0, _) or (_, 0) or (1, 1);
        bool labelsRows = hasCorner || table.Header is ["", ..];
        bool countsColumns = !labelsRows && top.Length > 2 && top.Index().All(cell => cell.Item == cell.Index);
        int firstRow = hasCorner || countsColumns ? 1 : 0, firstColumn = labelsRows ? 1 : 0;

        var (rows, columns) = ModelArray.SizeOf(table.Rows.Count - firstRow, table.Width - firstColumn);
        var values = Matrix<double>.Build.Dense(rows, columns, (j, i) => table.Rows[j + firstRow][i + firstColumn]);
        var grid = new ModelArray(values, table.Notes);
        if (hasCorner) return WithoutLabels("row and column");
        if (labelsRows) return WithoutLabels("column");
        return countsColumns ? WithoutLabels("row") : grid;

        ModelArray WithoutLabels(string part) =>
            grid.WithNote($"The first {part} of the table held labels, which were left out.");
    }
}
