using System.Text.RegularExpressions;

namespace BcNotebooks;

/// <summary>
/// Reads a model from text: a grid with a row for each depth, columns of x, z and a value in any order of rows, or one column.
/// </summary>
internal static partial class TextModel
{
    private static readonly string[] Lateral = ["x", "x1", "x¹", "distance", "offset", "lateral", "easting", "position"];
    private static readonly string[] Depth = ["z", "x2", "x²", "depth", "y", "elevation", "elev", "height", "altitude", "alt"];
    private static readonly string[] Speed = ["speed", "velocity", "vel", "vp", "v", "c"];

    public static ModelArray Read(Stream stream, ModelOptions options)
    {
        var table = TextTable.Read(stream, [.. Lateral, .. Depth, .. Speed],
            $"For raw floats or a single column, give {Argument.Nx} and {Argument.Nz}; if it is SEG-Y, " +
            $"end its name with .sgy.",
            narrowest: options.IsSized ? 1 : 2);
        if (table.Width == 1 || table.Rows.Count == 1) return Flat(table, options);
        string[] names = [.. (table.Header ?? []).Select(TextTable.Stem)];
        int Find(string[] known) => known.Select(name => Array.IndexOf(names, name)).Where(at => at >= 0)
            .OrderBy(at => known != Speed && table.Rows.All(row => row[at] == table.Rows[0][at])).FirstOrDefault(-1);
        var (x, z) = (Find(Lateral), Find(Depth));
        // A grid's columns may be headed x1, x2, x3 and so on.
        if (x < 0 || z < 0 || names.Contains("x3") || table.Width < 3)
            return !HasCoordinates(table) ? Grid(table) : z == 0 || x == 1 ? Columns(table, 1, 0, 2) : Columns(table, 0, 1, 2);
        int[] others = [.. Enumerable.Range(0, names.Length)
            .Where(at => at != x && at != z && names[at] != "" && !table.Rows.All(row => double.IsNaN(row[at])))];
        Check.That(others.Length > 0, $"No column holds values beside x and z. Add one with the speed.");
        // A slash or dot in a header is no path.
        string[] headers = [.. others.Select(at => table.Header![at].Replace('/', '_').Replace('.', '_'))];
        // Failing the common rule, a name may go on after its first word. A lone column of density stands for c⁻².
        int value = options.Variable is { } wanted ? Array.IndexOf(table.Header!, wanted.ToLowerInvariant())
            : SpeedChoice.Among(headers, options.Quantity) is { } chosen ? others[Array.IndexOf(headers, chosen)]
            : others is [var only] && names[only] is "density" or "rho" ? only : Find(Speed);
        Check.That(value >= 0,
            $"Choose the column of values with {Argument.Variable}, from: " +
            $"{string.Join(", ", others.Take(20).Select(at => SafeFile.Excerpt(table.Header![at])))}.");
        var read = Columns(table, x, z, value) with { Quantity = SpeedChoice.QuantityOf(names[value]) };
        return read.Quantity != ModelQuantity.Density || options.Quantity is not null ? read : read with
        {
            Notes = [.. read.Notes, "The density was taken as 1/speed². For a density of mass, add a column of speeds."],
        };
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
        string label = table.Labels?[z] ?? "";
        bool isDepth = label.Contains("depth", StringComparison.Ordinal), isHeight = !isDepth && Height().IsMatch(label);
        // Depths count downwards; heights count upwards, and like the paper's x² may be negative below the boundary.
        if (isHeight || down.End <= 0) down = new(down.End, -down.Step, down.Count);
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
        List<string> notes = [.. table.Notes];
        bool inDoubt = isDepth ? down.Step < 0 && down.Start != 0
            : down.Start != 0 || (down.Step > 0 && values.Row(0).Sum() > values.Row(rows - 1).Sum());
        if (isHeight || inDoubt)
            notes.Add(Invariant($"The vertical column was taken as {(down.Step < 0 ? "elevation" : "depth")}, ") +
                Invariant($"with {down.Start:G7} at the top.") +
                (down.Step > 0 ? " If it counts upwards, head it 'elevation'." : ""));
        if ((across.Start, down.Start) != (0, 0))
            notes.Add(Invariant($"The file's first node, x = {across.Start:G7}, z = {down.Start:G7}, ") +
                "is placed at x1 = 0, x2 = 0.");
        var (dx, dz) = (across.Step, Math.Abs(down.Step));
        if ((Metres(x), Metres(z)) is ({ } wide, { } deep) && wide != deep)
        {
            double unit = Metres(value) ?? wide;
            (dx, dz) = (dx * wide / unit, dz * deep / unit);
            notes.Add(Invariant($"The headers give x and z in different units. Both were turned into units of {unit} m."));
        }
        return new(values, notes) { Cell = (dx, dz) };

        double? Metres(int column) => Length().Match(table.Labels?[column] ?? "").Value switch
        {
            "" => null,
            "mm" => 1e-3,
            "cm" => 1e-2,
            ['k', ..] => 1e3,
            ['f', ..] => 0.3048,
            _ => 1,
        };
    }

    [GeneratedRegex("elev|height|altitude|above|(?<![a-z])(alt|up|upwards?|m?asl)(?![a-z])")]
    private static partial Regex Height();

    /// <summary>A unit of length, alone or per second.</summary>
    [GeneratedRegex("(?<=[ _/])([kcm]?m|ft|feet|(kilo)?met(re|er)s?)(?![a-z]|[_/]+[muµμ]s)")]
    private static partial Regex Length();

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
