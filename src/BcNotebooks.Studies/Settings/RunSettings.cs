using System.Collections.Immutable;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BcNotebooks.Studies;

/// <summary>What one run is asked to do, whether by a command line or as a row of a study.</summary>
internal sealed record RunSettings
{
    /// <summary>What was given, by name and in the form of <see cref="Setting.Normal"/>.</summary>
    public ImmutableDictionary<string, object?> Given { get; init; } = ImmutableDictionary<string, object?>.Empty;

    /// <summary>Its row in a study.</summary>
    public int Index { get; init; }

    /// <summary>The folder to which the names of files are relative.</summary>
    public string Home { get; init; } = "";

    /// <summary>The settings that a user has added for <see cref="MediumOf"/>.</summary>
    public Setting[] Parameters { get; init; } = [];

    /// <summary>A user's function that makes the medium from <see cref="Parameters"/>.</summary>
    public Func<RunSettings, Medium>? MediumOf { get; init; }

    public InputKind Kind
    {
        get
        {
            if (MediumOf is null && this[Settings.Shots] is not null) return InputKind.Shots;
            if (MediumOf is null && this[Settings.Survey] is not null) return InputKind.Survey;

            // A medium that lies in water brings its own ring.
            var medium = this[Settings.Medium] is string name ? Preset(name) : this[Settings.Medium] as Medium;
            if (this[Settings.Ring] is not null || medium?.Bath is not null) return InputKind.Ring;
            return this[Settings.Top] is not null ? InputKind.Spread : InputKind.Medium;
        }
    }

    /// <summary>Whether it has a user's own step. Nothing tells if that was edited, so it is never stored.</summary>
    public bool HasOwnStep => OwnSteps.All.Any(IsChanged);

    /// <summary>The value as it was given, such as a medium's name or an aperture's half-width; or null.</summary>
    public object? this[Setting setting] => Hides(setting) ? null : Given.GetValueOrDefault(setting.Name);

    /// <summary>Whether a user's parameter has the name of a setting, and so stands in its place.</summary>
    public bool Hides(Setting setting) =>
        Parameters.Any(parameter => parameter.Name == setting.Name && parameter != setting);

    /// <summary>The value that was given, or else the default.</summary>
    public T Get<T>(Setting<T> setting) => setting.Read(this[setting]);

    public RunSettings With<T>(Setting<T> setting, T value) => With(setting.Name, setting.Checked(value));

    public RunSettings With(string name, object? value) => this with { Given = Given.SetItem(name, value) };

    /// <summary>The settings up to a step that make this run differ from one with the defaults.</summary>
    public IEnumerable<(Setting Setting, object Value)> Changes(Step last)
    {
        var settings = Settings.Of(Kind, last).Concat(OwnSteps.All.Where(setting => setting.Step <= last));
        return settings.Where(IsChanged).Select(setting => (setting, setting.InFull(this[setting])!));
    }

    /// <summary>A key that is equal for the runs that share the result of a step.</summary>
    public object UpTo(Step step)
    {
        // Nested tuples are compared by value, as a list would not be.
        object key = Home;
        foreach (var (setting, value) in Changes(step)) key = (key, setting.Name, value);
        foreach (var parameter in Parameters) key = (key, this[parameter]);
        return key;
    }

    /// <summary>The settings for a summary. A flag that is off, and what the run chooses, have no entry.</summary>
    public JsonObject Facts(Step last)
    {
        var entries = new JsonObject();
        foreach (var setting in Settings.Of(Kind, last))
        {
            object? value = setting.InFull(this[setting]) ?? setting.NormalDefault;
            if (value is null or false && !IsChanged(setting)) continue;
            // The serialiser takes longer to start than a summary takes to write.
            entries[setting.Name] = Setting.Label(value) switch
            {
                string text => setting.NamesFile ? Path.GetFileName(text) : text,
                double number => number,
                int count => count,
                bool flag => flag,
                var other => JsonSerializer.SerializeToNode(other, PlainJson.Options),
            };
        }
        return new() { ["settings"] = entries };
    }

    /// <summary>A setting that was given, although it is not for this kind of input.</summary>
    public Setting? Misplaced() => Settings.All.FirstOrDefault(
        setting => this[setting] is not null && Settings.Of(Kind).All(other => other.Name != setting.Name));

    /// <summary>The path of a file. It may have backslashes, so that a study from Windows runs on a cluster.</summary>
    public string Place(string file) =>
        Path.Combine(Home, Path.Exists(Path.Combine(Home, file)) ? file : file.Replace('\\', '/'));

    /// <summary>
    /// The preset of this name, if any. Release 2 had no presets for a ring, so a file with such a name still wins.
    /// </summary>
    public Medium? Preset(string name) =>
        Media.Find(name) is { } preset && (preset.Bath is null || !File.Exists(Place(name))) ? preset : null;

    /// <summary>The aperture and the observation time with which a medium is surveyed.</summary>
    public (Aperture Aperture, double Time) DesignFor(Medium medium)
    {
        var usual = SurveyDesign.ApertureFor(medium);
        var given = ApertureAround(usual.Center);
        double time = Get(Settings.Time) ?? SurveyDesign.TimeFor(medium, given);
        return (given ?? usual, Check.Positive(time, "The observation time"));
    }

    /// <summary>The aperture that was given, by its ends or as a half-width.</summary>
    public Aperture? ApertureAround(double centre) =>
        this[Settings.Aperture] is double half ? new(centre - half, centre + half) : Get(Settings.Aperture);

    public Controls ControlsFor(Medium medium)
    {
        int count = Get(Settings.Shapes);
        var (aperture, time) = DesignFor(medium);
        var shapes = Get(Settings.Basis) switch
        {
            Basis.Trigonometric => Controls.Trigonometric(count, aperture),
            Basis.Gaussians => Controls.Gaussians(count, aperture),
            _ => Controls.Tents(count, aperture),
        };
        return shapes.Shifted(Get(Settings.Shifts), time);
    }

    /// <summary>Whether a setting differs from its default and has an effect, as a seed has only with noise.</summary>
    private bool IsChanged(Setting setting)
    {
        if (this[setting] is not { } value || Equals(setting.InFull(value), setting.NormalDefault)) return false;
        return setting.OnlyWith is null || IsChanged(setting.OnlyWith);
    }
}
