using System.Text.RegularExpressions;

namespace BcNotebooks;

/// <summary>
/// Makes a model of a table that has a row for each node, with its x, its z and a value, in any order.
/// </summary>
internal static partial class PointTable
{
    /// <summary>Reads the columns with these indices. A node that has no row is NaN.</summary>
    public static ModelArray Read(TextTable table, int x, int z, int value)
    {
        var (across, down) = (AxisOf(table.Column(x), "x"), AxisOf(table.Column(z), "z"));
        bool isDepth = Label(z).Contains("depth"), isHeight = !isDepth && Height().IsMatch(Label(z));
        // Depths count downwards. Heights count upwards, and so does the paper's x², which is negative below the top.
        if (isHeight || down.End <= 0) down = new(down.End, -down.Step, down.Count);
        var values = Gridded([.. table.Rows.Select(row => (row[x], row[z], row[value]))], across, down);

        List<string> notes = [.. table.Notes];
        bool runsUpwards = down.Step < 0, startsAtZero = down.Start == 0;
        bool isFasterOnTop = values.Row(0).Sum() > values.Row(down.Count - 1).Sum();
        bool isInDoubt = isDepth ? runsUpwards && !startsAtZero : !startsAtZero || (!runsUpwards && isFasterOnTop);
        if (isHeight || isInDoubt)
            notes.Add(runsUpwards
                ? Invariant($"The vertical column was taken as elevation, with {down.Start:G7} at the top.")
                : Invariant($"The vertical column was taken as depth, with {down.Start:G7} at the top. ")
                    + "If it counts upwards, head it 'elevation'.");
        if (across.Start != 0 || !startsAtZero)
            notes.Add(Invariant($"The file's first node, x = {across.Start:G7}, z = {down.Start:G7}, ")
                + "is placed at x1 = 0, x2 = 0.");

        double dx = across.Step, dz = Math.Abs(down.Step);
        if (MetresIn(Label(x)) is { } unitOfX && MetresIn(Label(z)) is { } unitOfZ && unitOfX != unitOfZ)
        {
            double unit = MetresIn(Label(value)) ?? unitOfX;
            (dx, dz) = (dx * unitOfX / unit, dz * unitOfZ / unit);
            notes.Add("The headers give x and z in different units. "
                + Invariant($"Both were turned into units of {unit} m."));
        }
        return new(values, notes) { Cell = (dx, dz) };

        string Label(int column) => table.Labels?[column] ?? "";
    }

    private static Matrix<double> Gridded((double X, double Z, double Value)[] points, Axis across, Axis down)
    {
        const double MostNodesPerPoint = 10; // A generous bound. Scattered points would ask for a huge grid.
        Check.That((double)across.Count * down.Count <= MostNodesPerPoint * points.Length,
            $"The {points.Length} points do not fill a grid. Interpolate them to evenly spaced x and z.");
        var (rows, columns) = ModelArray.SizeOf(down.Count, across.Count);
        var values = Matrix<double>.Build.Dense(rows, columns, double.NaN);
        var isSet = new bool[rows, columns];
        foreach (var (x, z, value) in points)
        {
            int row = (int)Math.Round(down.IndexOf(z)), column = (int)Math.Round(across.IndexOf(x));
            Check.That(!isSet[row, column] || values[row, column].Equals(value),
                $"The point x = {x}, z = {z} has two different values. Keep one.");
            values[row, column] = value;
            isSet[row, column] = true;
        }
        return values;
    }

    /// <summary>The ascending axis on which the coordinates of all points lie.</summary>
    private static Axis AxisOf(double[] coordinates, string name)
    {
        const double Tolerance = 0.05; // In steps: a generous allowance for coordinates that have few digits.
        int gap = Array.FindIndex(coordinates, value => !double.IsFinite(value));
        Check.That(gap < 0, $"Point {gap + 1} of the table has no number for {name}. Fill it in, or remove the row.");
        double[] values = [.. coordinates.Distinct().Order()];
        Check.That(double.IsNormal((values[^1] - values[0]) / values.Length),
            $"The column {name} must hold two or more different numbers.");
        var axis = Axis.Between(values[0], values[^1], values.Length);
        int worst = Enumerable.Range(0, values.Length).MaxBy(i => Math.Abs(values[i] - axis[i]));
        Check.That(Math.Abs(values[worst] - axis[worst]) <= Tolerance * axis.Step,
            $"The values of {name} must be evenly spaced, but {values[worst]:G7} stands where {axis[worst]:G7} " +
            $"is expected. Interpolate to a regular grid.");
        return axis;
    }

    /// <summary>The unit of length in a column's label, in metres; null if it names none.</summary>
    private static double? MetresIn(string label) => LengthUnit().Match(label).Value switch
    {
        "" => null,
        "mm" => 1e-3,
        "cm" => 1e-2,
        ['k', ..] => 1e3,
        "ft" or "feet" => 0.3048,
        _ => 1,
    };

    /// <summary>A word that says that a coordinate counts upwards. "asl" is "above sea level".</summary>
    [GeneratedRegex("elev|height|altitude|above|(?<![a-z])(alt|up|upwards?|m?asl)(?![a-z])")]
    private static partial Regex Height();

    /// <summary>A unit of length, alone or per second, but not per millisecond or microsecond.</summary>
    [GeneratedRegex("(?<=[ _/])([kcm]?m|ft|feet|(kilo)?met(re|er)s?)(?![a-z]|[_/]+[muµμ]s)")]
    private static partial Regex LengthUnit();
}
