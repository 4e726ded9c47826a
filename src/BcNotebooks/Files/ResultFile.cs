using System.Text.Json;

namespace BcNotebooks;

/// <summary>Opens the speed of a result folder.</summary>
public static class ResultFile
{
    /// <summary>The version of the result folder's format.</summary>
    internal const int FormatVersion = 1;

    private const string SpeedName = "speed.csv", DirectSpeedName = "speed-direct.csv", SummaryName = "summary.json";

    extension(SpeedMap)
    {
        /// <summary>
        /// Reads a result, with its error estimate and warnings, from its folder or from the speed.csv or
        /// speed-direct.csv in it. The grid, the aperture and T are in the summary.json beside them.
        /// </summary>
        public static SpeedMap Load(string path)
        {
            if (Directory.Exists(path)) path = Path.Combine(path, SpeedName);
            var table = SafeFile.Read(path, stream => TextTable.Read(stream, ["x1", "x2", "speed"]));
            bool isDirect = Path.GetFileName(path).Equals(DirectSpeedName, StringComparison.OrdinalIgnoreCase);
            var blank = SafeFile.Read(Path.Combine(Path.GetDirectoryName(path)!, SummaryName),
                stream => ReadSummary(stream, isDirect ? "direct_speed_grid" : "speed_grid"));
            var speed = FieldOf(table, "speed", blank.Speed, path);
            var estimate = FieldOf(table, "error_estimate", blank.Speed, path);
            Check.That(speed is not null, $"{path}: The header must name the columns x1, x2 and speed.");
            var map = new SpeedMap(speed!, blank.Aperture, blank.ObservationTime)
            {
                Bath = blank.Bath,
                LineDepth = blank.LineDepth,
                FindingList = blank.FindingList,
            };
            return estimate is null ? map : map.WithErrorEstimate(_ => estimate);
        }
    }

    /// <summary>Whether a path is a result folder, or a table of speeds in one.</summary>
    internal static bool IsAt(string path)
    {
        if (Directory.Exists(path)) return File.Exists(Path.Combine(path, SpeedName));
        bool isTable = Path.GetFileName(path) is SpeedName or DirectSpeedName;
        return isTable && File.Exists(Path.Combine(FolderOf(path), SummaryName));
    }

    /// <summary>The folder of a result that is named by its folder or by a file in it.</summary>
    internal static string FolderOf(string path) =>
        Directory.Exists(path) ? path : Path.GetDirectoryName(Path.GetFullPath(path))!;

    /// <summary>The speed map that the summary describes, with no value known yet.</summary>
    private static SpeedMap ReadSummary(Stream stream, string gridKey)
    {
        // Generous bounds, against a summary that is damaged.
        const int MostNodesAlongAxis = 40_000;
        const double BytesPerNode = 5 * sizeof(double);
        try
        {
            using var document = JsonDocument.Parse(new StreamReader(stream).ReadToEnd());
            var summary = document.RootElement;
            var settings = summary.GetProperty("settings");
            int version = summary.GetProperty("format_version").GetInt32();
            Check.That(version == FormatVersion,
                $"Its format has version {version}, not {FormatVersion}. Update BcNotebooks.");

            var grid = summary.GetProperty(gridKey);
            Axis x1 = AxisOf(grid.GetProperty("x1")), x2 = AxisOf(grid.GetProperty("x2"));
            double bytes = BytesPerNode * x1.Count * x2.Count;
            Limits.Require($"A grid of {x1.Count} × {x2.Count} nodes", "Check the summary", bytes);
            var ends = settings.GetProperty("aperture");
            var aperture = new Aperture(ends[0].GetDouble(), ends[1].GetDouble());
            var warnings = summary.GetProperty("warnings").EnumerateArray().Select(warning => warning.ToString());
            return new(Field.From("speed", x1, x2, (_, _) => double.NaN), aperture, Number(settings, "time"))
            {
                Bath = summary.TryGetProperty("ring", out var ring) ? BathOf(ring) : null,
                LineDepth = summary.TryGetProperty("line_depth", out var depth) ? depth.GetDouble() : 0,
                FindingList = Finding.Cautions(warnings),
            };
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or IndexOutOfRangeException)
        {
            throw new InputException($"This is no summary of a result with a '{gridKey}', or it is damaged.", error);
        }

        static double Number(JsonElement owner, string key) => owner.GetProperty(key).GetDouble();

        static Bath BathOf(JsonElement ring) => Bath.FromArray([.. Bath.Keys.Select(key => Number(ring, key))]);

        static Axis AxisOf(JsonElement axis)
        {
            int count = axis.GetProperty("count").GetInt32();
            Check.Between(count, 1, MostNodesAlongAxis, "The number of nodes along an axis");
            return new(Number(axis, "start"), Number(axis, "step"), count);
        }
    }

    /// <summary>One column of the table, put on the grid of a blank field; null if the table lacks it.</summary>
    private static Field? FieldOf(TextTable table, string name, Field blank, string path)
    {
        List<string> header = [.. (table.Header ?? []).Select(title => title.Replace(' ', '_'))];
        int x1 = header.IndexOf("x1"), x2 = header.IndexOf("x2"), value = header.IndexOf(name);
        if (x1 < 0 || x2 < 0 || value < 0) return null;
        var values = blank.Values.Clone();
        foreach (double[] row in table.Rows)
        {
            int i = NodeAt(blank.X1, row[x1]), j = NodeAt(blank.X2, row[x2]);
            Check.That(i >= 0 && j >= 0,
                $"{path}: The point x1 = {row[x1]}, x2 = {row[x2]} is no node of the grid in summary.json.");
            values[j, i] = row[value];
        }
        return new(name.Replace('_', ' '), blank.X1, blank.X2, values);
    }

    /// <summary>The index of the node at a position; negative if there is none.</summary>
    private static int NodeAt(Axis axis, double position)
    {
        const double Tolerance = 0.25; // In steps. A spreadsheet may have rounded the positions.
        double index = axis.IndexOf(position), nearest = Math.Round(index);
        return Math.Abs(index - nearest) < Tolerance && nearest < axis.Count ? (int)nearest : -1;
    }
}
