using System.CommandLine;
using System.Text.Json.Nodes;
using BcNotebooks.Views;
using static System.FormattableString;

namespace BcNotebooks.Cli;

/// <summary>bcm export: a result on the user's own grid, with no gaps.</summary>
internal sealed class ExportCommand(Terminal terminal)
{
    private readonly Argument<string> _result = new("RESULT") { Description = "A result folder, or the speed-direct.csv in one." };

    private readonly Option<string> _output =
        Options.Text("--out", "FILE", "Ends in .npy, .npz, .bin (raw float32) or .sgy. Default: speed.npy in the result folder.");

    private readonly Option<int?> _nx = Options.Whole("--nx", "N", "The number of lateral nodes. Default: enough for the result.");
    private readonly Option<int?> _nz = Options.Whole("--nz", "N", "The number of nodes in depth. Default: enough for the result.");
    private readonly Option<double?> _dx = Options.Number("--dx", "SIZE", "The lateral cell size. Default: --dz, or the result's.");
    private readonly Option<double?> _dz = Options.Number("--dz", "SIZE", "The cell size in depth. Default: --dx, or the result's.");

    private readonly Option<double?> _x0 =
        Options.Number("--x0", "X", "The position of the first column. Default: 0 with --nx or --like, or else the result's.");

    private readonly Option<double?> _z0 =
        Options.Number("--z0", "DEPTH", "The depth of the first row. Default: 0 with --nz or --like, or else the result's.");

    private readonly Option<string> _like =
        Options.Text("--like", "MODEL", "Takes the grid from a model file. The options above then say how to read that.");

    private readonly Option<string> _variable = Options.Text("--variable", "NAME", "The array of that model, if it has several.");
    private readonly Option<bool> _transpose = new("--transpose") { Description = "Exchanges the axes of that model." };

    private readonly Option<string> _axes =
        Options.Text("--axes", "ORDER", "zx for [depth, lateral], or xz. Default: zx for NumPy, and otherwise xz.");

    private readonly Option<double?> _factor = Options.Number("--factor", "F", "Multiplies the speed: 0.001 turns m/s into km/s.");

    private readonly Option<string> _error =
        Options.Text("--error", "FILE", "Also writes the error estimate on that grid, as a fraction. 1 means unknown.");

    private readonly Option<bool> _json = Options.Json();

    public Command Create() => Options.Command("export", "Writes a result's speed on a grid of your own, with no gaps.", _result,
        [_output, _nx, _nz, _dx, _dz, _x0, _z0, _like, _variable, _transpose, _axes, _factor, _error, _json], Run);

    private static void RequireDistinct(params IEnumerable<string?> paths)
    {
        string? twice = paths.OfType<string>().GroupBy(Path.GetFullPath).FirstOrDefault(same => same.Count() > 1)?.First();
        Check.That(twice is null, $"'{twice}' is named twice, and would be replaced. Choose another name with --out or --error.");
    }

    private static AxisOrder? OrderOf(string? text) => text?.ToLowerInvariant() switch
    {
        null => null,
        "zx" => AxisOrder.Zx,
        "xz" => AxisOrder.Xz,
        _ => throw new InputException($"--axes takes zx, for [depth, lateral], or xz, but not '{SafeFile.Excerpt(text)}'."),
    };

    /// <summary>What is not given is chosen so that the axis covers the result's.</summary>
    private static Axis AxisOf(Axis own, int? count, double? step, double? start)
    {
        start ??= count is null ? own.Start : 0;
        step ??= own.Step;
        double needed = Math.Ceiling((own.End - start.Value) / step.Value - 1e-6) + 1;
        return new(start.Value, step.Value, count ?? (int)Math.Clamp(needed, 1, int.MaxValue));
    }

    private static string Extent(Axis x1, Axis x2) =>
        Invariant($"x from {x1.Start:G7} to {x1.End:G7} and depths from {0 - x2.Start:G7} to {0 - x2.End:G7}");

    private void Run(ParseResult parsed)
    {
        string source = parsed.GetRequiredValue(_result);
        Check.That(Path.Exists(source), $"There is no result '{source}'. Name a folder that bcm run or bcm invert has written.");
        string path = parsed.GetValue(_output) ?? Path.Combine(ResultFile.FolderOf(source), "speed.npy");
        string? errorPath = parsed.GetValue(_error);
        var axes = OrderOf(parsed.GetValue(_axes));
        var order = GridFile.OrderIn(path, axes);
        var result = SpeedMap.Load(source);
        SafeFile.CheckWritable(path);
        if (errorPath is not null) SafeFile.CheckWritable(errorPath);
        RequireDistinct(path, errorPath, parsed.GetValue(_like));
        Check.That(errorPath is null || result.ErrorEstimate is not null, $"This result has no error estimate. Leave out --error.");

        var (x1, x2) = GridOf(parsed, result.Speed);
        Check.That(!Continuing.Misses(result, x1, x2),
            $"The grid, with {Extent(x1, x2)}, lies outside the result, which has {Extent(result.Speed.X1, result.Speed.X2)}. " +
            $"Move it with --x0 and --z0, and give the cell size in the result's unit.");
        var onGrid = result.OnGrid(x1, x2);
        double factor = Check.Positive(parsed.GetValue(_factor) ?? 1, "--factor");
        List<(string, Action<Stream>?)> files = [(path, GridFile.Writer(onGrid, path, axes, factor))];
        if (errorPath is not null) files.Add((errorPath, GridFile.Writer(errorPath, axes, onGrid.ErrorEstimate!)));
        terminal.Cancellation.ThrowIfCancellationRequested();
        SafeFile.WriteAll(files);
        Report(result, onGrid, order, factor, parsed.GetValue(_json), path, errorPath);
    }

    private (Axis X1, Axis X2) GridOf(ParseResult parsed, Field own)
    {
        var (nx, nz, dx, dz) = (parsed.GetValue(_nx), parsed.GetValue(_nz), parsed.GetValue(_dx), parsed.GetValue(_dz));
        var (x0, z0, variable) = (parsed.GetValue(_x0), parsed.GetValue(_z0), parsed.GetValue(_variable));
        Check.That(!(nx < 1 || nz < 1 || dx <= 0 || dz <= 0), $"--nx, --nz, --dx and --dz must be positive.");
        bool transpose = parsed.GetValue(_transpose);
        if (parsed.GetValue(_like) is not { } like)
        {
            Check.That(variable is null && !transpose,
                $"--variable and --transpose say how to read the model of --like. To write [lateral, depth], give --axes xz.");
            Check.That((nx ?? nz) is null || (dx ?? dz) is not null, $"Give the cell size too, with --dx.");
            return (AxisOf(own.X1, nx, dx ?? dz, x0), AxisOf(own.X2, nz, -(dz ?? dx), -z0));
        }
        var model = GriddedModel.LoadWith(like,
            new() { Nx = nx, Nz = nz, Dx = dx, Dz = dz, X0 = x0, Z0 = z0, Variable = variable, Transpose = transpose });
        Check.That(model.HasCellSize, $"'{like}' does not state its cell size. Give it with --dx.");
        return (model.Speed.X1, model.Speed.X2);
    }

    private void Report(SpeedMap result, SpeedMap onGrid, AxisOrder order, double factor, bool json, string path, string? errorPath)
    {
        var (x1, x2) = (onGrid.Speed.X1, onGrid.Speed.X2);
        var (slowest, fastest) = (factor * onGrid.Speed.Values.Enumerate().Min(), factor * onGrid.Speed.Values.Enumerate().Max());
        double recovered = Field.From("", x1, x2, result.At).KnownNodes().Count() / ((double)x1.Count * x2.Count);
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
            ? Invariant($"{x2.Count} × {x1.Count} nodes (depth × lateral)") : Invariant($"{x1.Count} × {x2.Count} nodes (lateral × depth)");
        terminal.Finish(summary, json,
        [
            Invariant($"{size} in cells of {x1.Step:G6} by {-x2.Step:G6}, with {Extent(x1, x2)}."),
            Invariant($"The speed runs from {slowest:G5} to {fastest:G5}. ")
                + Invariant($"It was recovered at {100 * recovered:F0} % of the nodes, and is continued to the others."),
            $"Speed: {Path.GetFullPath(path)}",
            .. errorPath is null ? [] : new[] { $"Error estimate: {Path.GetFullPath(errorPath)}" },
        ]);
    }
}
