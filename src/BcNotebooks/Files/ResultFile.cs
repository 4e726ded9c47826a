using System.Text.Json;

namespace BcNotebooks;

/// <summary>Opens the speed of a result folder.</summary>
public static class ResultFile
{
    /// <summary>The version of the result folder's format.</summary>
    internal const int FormatVersion = 1;

    extension(SpeedMap)
    {
        /// <summary>
        /// Reads a result, with its error estimate and warnings, from its folder or from the speed.csv or speed-direct.csv in
        /// it. The grid, the aperture and T are in the summary.json beside them.
        /// </summary>
        public static SpeedMap Load(string path)
        {
            string table = Directory.Exists(path) ? Path.Combine(path, "speed.csv") : path;
            var rows = SafeFile.Read(table, stream => TextTable.Read(stream, ["x1", "x2", "speed"]));
            bool direct = Path.GetFileName(table).Equals("speed-direct.csv", StringComparison.OrdinalIgnoreCase);
            var empty = SafeFile.Read(Path.Combine(Path.GetDirectoryName(table)!, "summary.json"),
                stream => ReadSummary(stream, direct ? "direct_speed_grid" : "speed_grid"));
            var speed = Column(rows, "speed", empty.Speed, table);
            var estimate = Column(rows, "error_estimate", empty.Speed, table);
            Check.That(speed is not null, $"{table}: The header must name the columns x1, x2 and speed.");
            var map = new SpeedMap(speed!, empty.Aperture, empty.ObservationTime)
            {
                Bath = empty.Bath,
                LineDepth = empty.LineDepth,
                FindingList = empty.FindingList,
            };
            return estimate is null ? map : map.WithErrorEstimate(_ => estimate);
        }
    }

    /// <summary>Whether a path is a result folder, or a table of speeds in one.</summary>
    internal static bool IsAt(string path) => Directory.Exists(path)
        ? File.Exists(Path.Combine(path, "speed.csv"))
        : Path.GetFileName(path) is "speed.csv" or "speed-direct.csv"
            && File.Exists(Path.Combine(FolderOf(path), "summary.json"));

    internal static string FolderOf(string path) =>
        Directory.Exists(path) ? path : Path.GetDirectoryName(Path.GetFullPath(path))!;

    /// <summary>The speed map that the summary describes, with no value known yet.</summary>
    private static SpeedMap ReadSummary(Stream stream, string grid)
    {
        try
        {
            using var document = JsonDocument.Parse(new StreamReader(stream).ReadToEnd());
            var (summary, settings) = (document.RootElement, document.RootElement.GetProperty("settings"));
            int version = summary.GetProperty("format_version").GetInt32();
            Check.That(version == FormatVersion, $"Its format has version {version}, not {FormatVersion}. Update BcNotebooks.");
            var axes = summary.GetProperty(grid);
            var (x1, x2) = (AxisOf(axes.GetProperty("x1")), AxisOf(axes.GetProperty("x2")));
            Limits.Require($"A grid of {x1.Count} × {x2.Count} nodes", "Check the summary", 40.0 * x1.Count * x2.Count);
            var ends = settings.GetProperty("aperture");
            var aperture = new Aperture(ends[0].GetDouble(), ends[1].GetDouble());
            return new(Field.From("speed", x1, x2, (_, _) => double.NaN), aperture, settings.GetProperty("time").GetDouble())
            {
                Bath = summary.TryGetProperty("ring", out var ring) ? BathOf(ring) : null,
                LineDepth = summary.TryGetProperty("line_depth", out var depth) ? depth.GetDouble() : 0,
                FindingList = Finding.Cautions(
                    summary.GetProperty("warnings").EnumerateArray().Select(warning => warning.ToString())),
            };
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or IndexOutOfRangeException)
        {
            throw new InputException($"This is no summary of a result with a '{grid}', or it is damaged.", error);
        }

        static Bath BathOf(JsonElement ring) =>
            Bath.FromArray([.. Bath.Keys.Select(key => ring.GetProperty(key).GetDouble())]);

        static Axis AxisOf(JsonElement axis) => new(axis.GetProperty("start").GetDouble(), axis.GetProperty("step").GetDouble(),
            Check.Between(axis.GetProperty("count").GetInt32(), 1, 40_000, "The number of nodes along an axis"));
    }

    /// <summary>One column of the table on the grid; null if the table lacks it.</summary>
    private static Field? Column(TextTable table, string name, Field grid, string path)
    {
        string[] header = Array.ConvertAll(table.Header ?? [], title => title.Replace(' ', '_'));
        int[] columns = [.. new[] { "x1", "x2", name }.Select(wanted => Array.IndexOf(header, wanted))];
        if (columns.Any(column => column < 0 || column >= table.Width)) return null;
        var values = grid.Values.Clone();
        foreach (double[] row in table.Rows)
        {
            var (x1, x2) = (row[columns[0]], row[columns[1]]);
            var (i, j) = (Node(grid.X1, x1), Node(grid.X2, x2));
            Check.That(i >= 0 && j >= 0, $"{path}: The point x1 = {x1}, x2 = {x2} is no node of the grid in summary.json.");
            values[j, i] = row[columns[2]];
        }
        return new(name.Replace('_', ' '), grid.X1, grid.X2, values);

        // A spreadsheet may have rounded the positions.
        static int Node(Axis axis, double position)
        {
            double index = axis.IndexOf(position), nearest = Math.Round(index);
            return Math.Abs(index - nearest) < 0.25 && nearest < axis.Count ? (int)nearest : -1;
        }
    }
}
