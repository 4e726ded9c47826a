using System.CommandLine;
using System.Text.Json.Nodes;
using BcNotebooks.Views;
using static System.FormattableString;

namespace BcNotebooks.Cli;

/// <summary>bcm export: a result on the user's own grid, with no gaps.</summary>
internal sealed class ExportCommand(Terminal terminal)
{
    private readonly Argument<string> _result = new("RESULT") { Description = "A result folder, or a table in one." };

    private readonly Option<string>
        _output = Options.Text("--out", "FILE", "Ends in .npy, .npz, .bin or .sgy. Default: RESULT/speed.npy."),
        _axes = Options.Text("--axes", "ORDER", "zx for [depth, lateral], or xz. Default: zx for NumPy, otherwise xz."),
        _error = Options.Text("--error", "FILE", "Also writes the error estimate, as a fraction. 1 means unknown.");

    private readonly Option<double?> _factor =
        Options.Number("--factor", "F", "Multiplies the speed: 0.001 for km/s.");
    private readonly Option<bool> _json = Options.Json();
    private readonly GridOptions _grid = new();

    public Command Create() => Options.Command("export", "Writes a result's speed on your own grid, with no gaps.",
        _result, [_output, .. _grid.All, _axes, _factor, _error, _json], Run);

    private static void RequireDistinct(params IEnumerable<string?> paths)
    {
        var sameFiles = paths.OfType<string>().GroupBy(Path.GetFullPath);
        string? twice = sameFiles.FirstOrDefault(names => names.Count() > 1)?.First();
        Check.That(twice is null,
            $"'{twice}' is named twice, and would be replaced. Choose another name with --out or --error.");
    }

    private static AxisOrder? OrderOf(string? text) => text?.ToLowerInvariant() switch
    {
        null => null,
        "zx" => AxisOrder.Zx,
        "xz" => AxisOrder.Xz,
        _ => throw new InputException(
            $"--axes takes zx, for [depth, lateral], or xz, but not '{SafeFile.Excerpt(text)}'."),
    };

    /// <summary>Where a grid lies, in words. Unlike −x, 0 − x is never printed as "-0".</summary>
    private static string Extent(Axis x1, Axis x2) =>
        Invariant($"x from {x1.Start:G7} to {x1.End:G7} and depths from {0 - x2.Start:G7} to {0 - x2.End:G7}");

    private void Run(ParseResult parsed)
    {
        string source = parsed.GetRequiredValue(_result);
        Check.That(Path.Exists(source),
            $"There is no result '{source}'. Name a folder that bcm run or bcm invert has written.");
        string path = parsed.GetValue(_output) ?? Path.Combine(ResultFile.FolderOf(source), "speed.npy");
        string? errorPath = parsed.GetValue(_error);
        var axes = OrderOf(parsed.GetValue(_axes));
        var order = GridFile.OrderIn(path, axes);
        var result = SpeedMap.Load(source);
        SafeFile.CheckWritable(path);
        if (errorPath is not null) SafeFile.CheckWritable(errorPath);
        RequireDistinct(path, errorPath, _grid.ModelPath(parsed));
        Check.That(errorPath is null || result.ErrorEstimate is not null,
            $"This result has no error estimate. Leave out --error.");

        var (x1, x2) = _grid.Read(parsed, result.Speed);
        Check.That(!Continuing.Misses(result, x1, x2),
            $"The grid, with {Extent(x1, x2)}, lies outside the result, " +
            $"which has {Extent(result.Speed.X1, result.Speed.X2)}. " +
            $"Move it with --x0 and --z0, and give the cell size in the result's unit.");
        var onGrid = result.OnGrid(x1, x2);
        double factor = Check.Positive(parsed.GetValue(_factor) ?? 1, "--factor");
        List<(string, Action<Stream>?)> files = [(path, GridFile.Writer(onGrid, path, axes, factor))];
        if (errorPath is not null) files.Add((errorPath, GridFile.Writer(errorPath, axes, onGrid.ErrorEstimate!)));
        terminal.Cancellation.ThrowIfCancellationRequested();
        SafeFile.WriteAll(files);

        List<string> written = [$"Speed: {Path.GetFullPath(path)}"];
        if (errorPath is not null) written.Add($"Error estimate: {Path.GetFullPath(errorPath)}");
        Report(result, onGrid, order, factor, parsed.GetValue(_json), written);
    }

    private void Report(
        SpeedMap result, SpeedMap onGrid, AxisOrder order, double factor, bool json, List<string> written)
    {
        var (x1, x2) = (onGrid.Speed.X1, onGrid.Speed.X2);
        double slowest = factor * onGrid.Speed.Values.Enumerate().Min();
        double fastest = factor * onGrid.Speed.Values.Enumerate().Max();
        int recoveredNodes = Field.From("", x1, x2, result.At).KnownNodes().Count();
        double recovered = recoveredNodes / ((double)x1.Count * x2.Count);
        var summary = Summary.Start(onGrid.Warnings);
        summary["export"] = new JsonObject
        {
            ["nx"] = x1.Count,
            ["nz"] = x2.Count,
            ["dx"] = x1.Step,
            ["dz"] = -x2.Step,
            ["x0"] = x1.Start,
            ["z0"] = 0 - x2.Start,
            ["axes"] = order.ToString().ToLowerInvariant(),
            ["min"] = slowest,
            ["max"] = fastest,
            ["recovered_share"] = recovered,
        };
        string size = order == AxisOrder.Zx
            ? Invariant($"{x2.Count} × {x1.Count} nodes (depth × lateral)")
            : Invariant($"{x1.Count} × {x2.Count} nodes (lateral × depth)");
        terminal.Finish(summary, json,
        [
            Invariant($"{size} in cells of {x1.Step:G6} by {-x2.Step:G6}, with {Extent(x1, x2)}."),
            Invariant($"The speed runs from {slowest:G5} to {fastest:G5}. ")
                + Invariant($"It was recovered at {100 * recovered:F0} % of the nodes, ")
                + "and is continued to the others.",
            .. written,
        ]);
    }
}
