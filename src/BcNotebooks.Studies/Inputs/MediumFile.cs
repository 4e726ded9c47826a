namespace BcNotebooks.Studies;

/// <summary>Finds the medium that a setting names: a preset, a result, or a model file.</summary>
internal static class MediumFile
{
    public static string Presets => string.Join(", ", Media.Presets.Select(medium => medium.Name));

    /// <summary>The medium of a run that simulates its data: from the study's function, or else its setting.</summary>
    public static Medium? ToSimulate(RunSettings run) => run.MediumOf?.Invoke(run) ?? Load(run, Settings.Medium);

    /// <summary>A medium that waves can be sent through; null if the setting is not given.</summary>
    public static Medium? Load(RunSettings run, Setting<Medium?> setting)
    {
        // Of the settings of the input, only those that say how to read a model file apply to every kind.
        bool describesFile = run.Changes(Step.Input).Any(change => change.Setting.For == InputKind.Any);
        if (run[setting] is not string name)
        {
            Check.That(!describesFile,
                $"{Argument.Dx}, {Argument.Dz} and the other settings of model files need a model file. "
                + $"Name it with {(setting.IsInput ? "medium" : $"{Argument.Truth}")}, or leave them out.");
            return run.Get(setting);
        }
        if (run.Preset(name) is { } preset)
        {
            Check.That(!describesFile,
                $"'{name}' is a preset. Leave out {Argument.Dx}, {Argument.Dz} and the other options of model files; "
                + $"the solver's cell size is {Argument.Cell}.");
            return preset;
        }
        string path = run.Place(name);
        Check.That(Path.Exists(path),
            $"There is no medium '{path}', and no such file. Name a model file, a result, or one of {Presets}.");
        return Read(run, path).Usable();
    }

    /// <summary>The model as it stands in the file, usable or not.</summary>
    public static GriddedModel Read(RunSettings run, string path) => GriddedModel.LoadWith(path, new()
    {
        Dx = run.Get(Settings.Dx),
        Dz = run.Get(Settings.Dz),
        X0 = run.Get(Settings.X0),
        Z0 = run.Get(Settings.Z0),
        Factor = run.Get(Settings.Factor),
        Variable = run.Get(Settings.Variable),
        Nx = run.Get(Settings.Nx),
        Nz = run.Get(Settings.Nz),
        RawOrder = run.Get(Settings.RawOrder),
        Inline = run.Get(Settings.Inline),
        Crossline = run.Get(Settings.Crossline),
        SampleFormat = run.Get(Settings.SampleFormat),
        Quantity = run.Get(Settings.Quantity),
        Transpose = run.Get(Settings.Transpose),
    });
}
