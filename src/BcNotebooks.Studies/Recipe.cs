namespace BcNotebooks.Studies;

/// <summary>The settings of one run of a study, and what they stand for.</summary>
internal sealed class Recipe(Study study, int index, IReadOnlyDictionary<string, object?> values)
{
    public int Index => index;

    public bool Refines => this["refine"] is true;

    public object? this[string name] => values.GetValueOrDefault(name);

    /// <summary>Equal for the runs that share the result of a step.</summary>
    public object UpTo(Step step) => (this["medium"], this["survey"], this["truth"], string.Join('\0', study.Settings
        .Where(setting => setting.Step <= step && (setting.Step != Step.Noise || IsNoisy))
        .Select(setting => Setting.Written(this[setting.Name]))));

    /// <summary>The simulated medium, or the truth that a survey is scored against.</summary>
    public Medium? LoadMedium()
    {
        if (study.MediumOf is { } function)
            return function(name => Number(name)
                ?? throw new InputException($"The parameter '{name}' has no default. Give it a number."));
        object? medium = this["medium"] ?? this["truth"];
        var source = new MediumSource(medium is string name ? Media.Find(name) is null ? Place(name) : name : "")
        {
            Dx = Number("dx"),
            Dz = Number("dz"),
            Nx = (int?)Number("nx"),
            Nz = (int?)Number("nz"),
            Variable = this["variable"] as string,
            Quantity = MediumSource.QuantityNamed(this["quantity"] as string),
            Transpose = this["transpose"] is true,
        };
        Check.That(medium is string || !source.HasFileOptions,
            $"dx, dz and the other settings of model files need a model file. Leave them out.");
        return medium is string ? source.Load() : medium as Medium;
    }

    /// <summary>The data of a study that simulates nothing.</summary>
    public Survey? LoadSurvey() => (this["survey"] is string path ? Survey.Load(Place(path)) : this["survey"] as Survey)
        ?.With((int?)Number("shifts"), Number("time"));

    /// <summary>The settings that determine a step. Those of later steps have their defaults, and so cannot fail it.</summary>
    public RunSettings Settings(Step step, Medium? medium)
    {
        var settings = new RunSettings();
        settings = settings with
        {
            Aperture = this["aperture"] is double half && SurveyDesign.ApertureFor(medium!).Center is var centre
                ? new(centre - half, centre + half) : this["aperture"] as Aperture,
            Time = Number("time"),
            Basis = this["basis"] as string ?? settings.Basis,
            Shapes = (int?)Number("shapes") ?? settings.Shapes,
            Shifts = (int?)Number("shifts") ?? settings.Shifts,
            Cell = Number("cell"),
            Scheme = RunSettings.SchemeNamed(this["scheme"] as string),
        };
        if (step >= Step.Noise && IsNoisy)
            settings = settings with
            {
                Noise = Number("noise") ?? 0,
                BandLimitedNoise = RunSettings.IsBandLimited(this["noise-type"] as string),
                Seed = (int?)Number("seed") ?? 0,
            };
        if (step >= Step.Solve) settings = settings with { Alpha = Number("alpha") };
        if (step >= Step.Speed)
            settings = settings with
            {
                Smoothing = Number("smoothing"),
                TimeSmoothing = Number("time-smoothing"),
                Refine = Refines,
            };
        return settings.Checked();
    }

    /// <summary>Without noise, its seed and type change nothing.</summary>
    private bool IsNoisy => this["noise"] is not (null or 0.0);

    /// <summary>A study that was written on Windows must run on a cluster.</summary>
    private string Place(string file) =>
        Path.Combine(study.Home, Path.Exists(Path.Combine(study.Home, file)) ? file : file.Replace('\\', '/'));

    private double? Number(string name) => this[name] as double?;
}
