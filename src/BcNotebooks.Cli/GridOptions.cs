using System.CommandLine;

namespace BcNotebooks.Cli;

/// <summary>The options with which a user describes a grid: by its numbers, or by a model file that has it.</summary>
internal sealed class GridOptions
{
    private readonly Option<int?>
        _nx = Options.Whole("--nx", "N", "The number of lateral nodes. Default: enough for the result."),
        _nz = Options.Whole("--nz", "N", "The number of nodes in depth. Default: enough for the result.");

    private readonly Option<double?>
        _dx = Options.Number("--dx", "SIZE", "The lateral cell size. Default: --dz, or the result's."),
        _dz = Options.Number("--dz", "SIZE", "The cell size in depth. Default: --dx, or the result's."),
        _x0 = Options.Number("--x0", "X", "Where the first column lies. Default: 0 with --nx, or the result's."),
        _z0 = Options.Number("--z0", "DEPTH", "The depth of the first row. Default: 0 with --nz, or the result's.");

    private readonly Option<string>
        _like = Options.Text("--like", "MODEL", "Takes the grid from a model file, read with the options above."),
        _variable = Options.Text("--variable", "NAME", "The array of that model, if it has several.");

    private readonly Option<bool> _transpose = Options.Flag("--transpose", "Exchanges the axes of that model.");

    public Option[] All => [_nx, _nz, _dx, _dz, _x0, _z0, _like, _variable, _transpose];

    public string? ModelPath(ParseResult parsed) => parsed.GetValue(_like);

    /// <summary>The grid that the options describe. What they leave open is chosen to cover the result.</summary>
    public (Axis X1, Axis X2) Read(ParseResult parsed, Field result)
    {
        var given = new ModelOptions
        {
            Nx = parsed.GetValue(_nx),
            Nz = parsed.GetValue(_nz),
            Dx = parsed.GetValue(_dx),
            Dz = parsed.GetValue(_dz),
            X0 = parsed.GetValue(_x0),
            Z0 = parsed.GetValue(_z0),
            Variable = parsed.GetValue(_variable),
            Transpose = parsed.GetValue(_transpose),
        };
        Check.That(!(given.Nx < 1 || given.Nz < 1 || given.Dx <= 0 || given.Dz <= 0),
            $"--nx, --nz, --dx and --dz must be positive.");
        if (ModelPath(parsed) is { } path)
        {
            var model = GriddedModel.LoadWith(path, given);
            Check.That(model.HasCellSize, $"'{path}' does not state its cell size. Give it with --dx.");
            return (model.Speed.X1, model.Speed.X2);
        }

        Check.That(given.Variable is null && !given.Transpose,
            $"--variable and --transpose are for the model of --like. To write [lateral, depth], give --axes xz.");
        double? dx = given.Dx ?? given.Dz;
        double? dz = given.Dz ?? given.Dx;
        Check.That(dx is not null || !given.IsSized, $"Give the cell size too, with --dx.");
        return (Covering(result.X1, given.Nx, dx, given.X0), Covering(result.X2, given.Nz, -dz, 0 - given.Z0));
    }

    /// <summary>An axis with the given parts. The others follow from the result's own axis.</summary>
    private static Axis Covering(Axis own, int? count, double? step, double? start)
    {
        // An end that is missed by this part of a cell is only rounding, and gets no further node.
        const double Rounding = 1e-6;
        start ??= count is null ? own.Start : 0;
        step ??= own.Step;
        double needed = Math.Ceiling((own.End - start.Value) / step.Value - Rounding) + 1;
        return new(start.Value, step.Value, count ?? (int)Math.Clamp(needed, 1, int.MaxValue));
    }
}
