namespace BcNotebooks;

/// <summary>
/// Reads a model from text: a grid with a row for each depth, or columns of x, z and a value in any order of rows.
/// </summary>
internal static class TextModel
{
    private static readonly string[] Lateral = ["x", "x1", "x¹", "distance", "offset", "lateral"];
    private static readonly string[] Depth = ["z", "x2", "x²", "depth", "y"];
    private static readonly string[] Speed = ["speed", "velocity", "vel", "vp", "v", "c"];

    public static ModelArray Read(Stream stream, string? variable)
    {
        var table = TextTable.Read(stream, [.. Lateral, .. Depth, .. Speed],
            "If it is raw float32, give --nx and --nz; if it is SEG-Y, end its name with .sgy.");
        string[] names = [.. (table.Header ?? []).Select(TextTable.Stem)];
        int Find(string[] known) => known.Select(name => Array.IndexOf(names, name)).FirstOrDefault(at => at >= 0, -1);
        var (x, z) = (Find(Lateral), Find(Depth));
        // A grid's columns may be headed x1, x2, x3 and so on.
        if (x < 0 || z < 0 || names.Contains("x3") || table.Width < 3)
            return HasCoordinates(table) ? Columns(table, 0, 1, 2) : Grid(table);
        int[] others = [.. Enumerable.Range(0, names.Length)
            .Where(at => at != x && at != z && names[at] != "" && !table.Rows.All(row => double.IsNaN(row[at])))];
        Check.That(others.Length > 0, $"No column holds values beside x and z. Add one with the speed.");
        int value = variable is not null ? Array.IndexOf(table.Header!, variable.ToLowerInvariant())
            : others is [var only] ? only : Find(Speed);
        Check.That(value >= 0,
            $"Choose the column of values with --variable, from: " +
            $"{string.Join(", ", others.Take(20).Select(at => SafeFile.Excerpt(table.Header![at])))}.");
        var read = Columns(table, x, z, value);
        return names[value] switch
        {
            "slowness" => read with { Quantity = ModelQuantity.Slowness },
            "density" or "rho" => read with { Quantity = ModelQuantity.Density },
            _ => read,
        };
    }

    /// <summary>
    /// Three columns with no known names are x, z and a value if the first two fill most of a grid, nearly without repeats.
    /// </summary>
    private static bool HasCoordinates(TextTable table)
    {
        if (table.Width > 3) return false;
        var rows = table.Rows;
        double across = rows.DistinctBy(row => row[0]).Count(), down = rows.DistinctBy(row => row[1]).Count();
        int pairs = rows.DistinctBy(row => (row[0], row[1])).Count();
        bool fills = Math.Min(across, down) >= 2 && pairs > 0.7 * Math.Max(across * down, rows.Count);
        Check.That(!fills || table.Width == 3, $"The two columns look like x and z. Add a third with the speed.");
        return fills;
    }

    private static ModelArray Grid(TextTable table)
    {
        // Data frames and spreadsheets label the columns 0, 1, 2, or both axes around an empty corner.
        double[] top = table.Rows[0];
        bool corner = table.Rows is [[double.NaN, var lateral, ..], [var depth, ..], ..]
            && (lateral, depth) is (0, _) or (_, 0) or (1, 1);
        bool indexed = corner || table.Header is ["", ..];
        bool numbered = !indexed && top.Length > 2 && top.Index().All(cell => cell.Item == cell.Index);
        int firstRow = corner || numbered ? 1 : 0, firstColumn = indexed ? 1 : 0;
        var (rows, columns) = ModelArray.SizeOf(table.Rows.Count - firstRow, table.Width - firstColumn);
        var values = Matrix<double>.Build.Dense(rows, columns, (j, i) => table.Rows[j + firstRow][i + firstColumn]);
        if (!indexed && !numbered) return new(values, table.Notes);
        string labels = corner ? "row and column" : numbered ? "row" : "column";
        return new(values, [.. table.Notes, $"The first {labels} of the table held labels, which were left out."]);
    }

    private static ModelArray Columns(TextTable table, int x, int z, int value)
    {
        var (across, down) = (AxisOf(table, x, "x"), AxisOf(table, z, "z"));
        // Depths count downwards; heights, like the paper's x², are negative below the boundary.
        if (down.End <= 0) down = new(down.End, -down.Step, down.Count);
        Check.That((double)across.Count * down.Count <= 10.0 * table.Rows.Count,
            $"The {table.Rows.Count} points do not fill a grid. Interpolate them to evenly spaced x and z.");
        var (rows, columns) = ModelArray.SizeOf(down.Count, across.Count);
        var (values, seen) = (Matrix<double>.Build.Dense(rows, columns, double.NaN), new bool[rows, columns]);
        foreach (double[] row in table.Rows)
        {
            var (j, i) = ((int)Math.Round(down.IndexOf(row[z])), (int)Math.Round(across.IndexOf(row[x])));
            Check.That(!seen[j, i] || values[j, i].Equals(row[value]),
                $"The point x = {row[x]}, z = {row[z]} has two different values. Keep one.");
            (values[j, i], seen[j, i]) = (row[value], true);
        }
        string[] moved = (across.Start, down.Start) == (0, 0) ? []
            : [Invariant($"The file's first node, x = {across.Start:G7}, z = {down.Start:G7}, is placed at x1 = 0, x2 = 0.")];
        return new(values, [.. table.Notes, .. moved]) { Cell = (across.Step, Math.Abs(down.Step)) };
    }

    private static Axis AxisOf(TextTable table, int column, string name)
    {
        double[] values = [.. table.Rows.Select(row => row[column]).Distinct().Order()];
        int gap = table.Rows.TakeWhile(row => double.IsFinite(row[column])).Count();
        Check.That(gap == table.Rows.Count,
            $"Point {gap + 1} of the table has no number for {name}. Fill it in, or remove the row.");
        Check.That(double.IsNormal((values[^1] - values[0]) / values.Length),
            $"The column {name} must hold two or more different numbers.");
        var axis = Axis.Between(values[0], values[^1], values.Length);
        int worst = Enumerable.Range(0, values.Length).MaxBy(i => Math.Abs(values[i] - axis[i]));
        Check.That(Math.Abs(values[worst] - axis[worst]) <= 0.05 * axis.Step,
            $"The values of {name} must be evenly spaced, but {values[worst]:G7} stands where {axis[worst]:G7} is expected. " +
            $"Interpolate to a regular grid.");
        return axis;
    }
}
