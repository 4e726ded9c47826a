using System.CommandLine;

namespace BcNotebooks.Cli;

/// <summary>How a medium is named on the command line, and how its file is read.</summary>
internal sealed class MediumOptions
{
    private readonly Option<double?> _dx = Options.Number("--dx", "SIZE", "A model file's lateral cell size. Default: --dz.");
    private readonly Option<double?> _dz = Options.Number("--dz", "SIZE", "A model file's cell size in depth. Default: --dx.");
    private readonly Option<int?> _nx = Options.Whole("--nx", "N", "The number of lateral nodes in a raw float32 file.");
    private readonly Option<int?> _nz = Options.Whole("--nz", "N", "The number of nodes in depth in a raw float32 file.");
    private readonly Option<string> _variable =
        Options.Text("--variable", "NAME", "The array or column, if the file holds several.");
    private readonly Option<string> _quantity =
        Options.Text("--quantity", "NAME", "What the file holds: speed, slowness, or density (1/speed^2). Default: speed.");
    private readonly Option<bool> _transpose = new("--transpose") { Description = "Exchanges the axes of a model file." };

    public Option[] OfFile => [_dx, _dz, _nx, _nz, _variable, _quantity, _transpose];

    public static Argument<string> Argument() =>
        new("MEDIUM") { Description = $"A model file, or one of {MediumSource.Presets}." };

    /// <summary>What was read, if the medium came from a file.</summary>
    public static string[] Lines(Medium? medium) => medium is GriddedModel model ? [$"Read {model}."] : [];

    public MediumSource Source(ParseResult parsed, string name) => new(name)
    {
        Dx = parsed.GetValue(_dx),
        Dz = parsed.GetValue(_dz),
        Nx = parsed.GetValue(_nx),
        Nz = parsed.GetValue(_nz),
        Variable = parsed.GetValue(_variable),
        Quantity = MediumSource.QuantityNamed(parsed.GetValue(_quantity)),
        Transpose = parsed.GetValue(_transpose),
    };

    public Medium Load(ParseResult parsed, string name) => Source(parsed, name).Load();

    public Medium? Truth(ParseResult parsed, string? name)
    {
        Check.That(name is not null || !Source(parsed, "").HasFileOptions,
            $"--dx, --dz and the other options of model files describe the file given with --truth. Name it, or leave them out.");
        return name is null ? null : Load(parsed, name);
    }
}
