namespace BcNotebooks;

/// <summary>A medium as the command line names it: a preset, or a model file and how to read it.</summary>
internal sealed record MediumSource(string Name)
{
    public static string Presets => string.Join(", ", Media.All.Select(medium => medium.Name));

    public double? Dx { get; init; }

    public double? Dz { get; init; }

    public int? Nx { get; init; }

    public int? Nz { get; init; }

    public string? Variable { get; init; }

    public ModelQuantity? Quantity { get; init; }

    public bool Transpose { get; init; }

    public bool HasFileOptions => this != new MediumSource(Name);

    public static ModelQuantity? QuantityNamed(string? name) => name?.ToLowerInvariant() switch
    {
        null => null,
        "speed" => ModelQuantity.Speed,
        "slowness" => ModelQuantity.Slowness,
        "density" => ModelQuantity.Density,
        _ => throw new InputException($"There is no quantity '{name}'. Choose speed, slowness or density."),
    };

    /// <summary>A medium that waves can be sent through.</summary>
    public Medium Load()
    {
        if (Media.Find(Name) is { } preset)
        {
            Check.That(!HasFileOptions,
                $"'{Name}' is a preset. Leave out --dx, --dz and the other options of model files; "
                + $"the solver's cell size is --cell.");
            return preset;
        }
        Check.That(Path.Exists(Name), $"There is no medium '{Name}', and no such file. Name a model file, or one of {Presets}.");
        return ReadFile().Usable();
    }

    /// <summary>The model as it stands in the file, usable or not.</summary>
    public GriddedModel ReadFile() => GriddedModel.Load(Name, Dx, Dz, Variable, Nx, Nz, Quantity, Transpose);
}
