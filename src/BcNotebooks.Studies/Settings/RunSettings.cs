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

    /// <summary>The folder from which the names of files count.</summary>
    public string Home { get; init; } = "";

    /// <summary>The settings that a user has added for <see cref="MediumOf"/>.</summary>
    public Setting[] Parameters { get; init; } = [];

    public Func<RunSettings, Medium>? MediumOf { get; init; }

    public InputKind Kind
    {
        get
        {
            if (MediumOf is null && this[Settings.Shots] is not null) return InputKind.Shots;
            if (MediumOf is null && this[Settings.Survey] is not null) return InputKind.Survey;

            // A medium that lies in water needs no further word to get its ring.
            var medium = this[Settings.Medium] is string name ? Preset(name) : this[Settings.Medium] as Medium;
            if (this[Settings.Ring] is not null || medium?.Bath is not null) return InputKind.Ring;
            return this[Settings.Top] is not null ? InputKind.Spread : InputKind.Medium;
        }
    }

    /// <summary>Nothing tells whether a user's function is still the same, so a run that has one is never stored.</summary>
    public bool HasOwnStep => OwnSteps.All.Any(IsChanged);

    /// <summary>The value as it was given, such as the name of a medium or the half-width of an aperture; or null.</summary>
    public object? this[Setting setting] => Hides(setting) ? null : Given.GetValueOrDefault(setting.Name);

    /// <summary>Whether a user's parameter has the name of a setting, and so stands in its place.</summary>
    public bool Hides(Setting setting) => Parameters.Any(parameter => parameter.Name == setting.Name && parameter != setting);

    /// <summary>The value that was given, or else the default.</summary>
    public T Get<T>(Setting<T> setting) => setting.Read(this[setting]);

    public RunSettings With<T>(Setting<T> setting, T value) => With(setting.Name, setting.Checked(value));

    public RunSettings With(string name, object? value) => this with { Given = Given.SetItem(name, value) };

    /// <summary>The settings up to a step that make this run differ from one with the defaults.</summary>
    public IEnumerable<(Setting Setting, object Value)> Changes(Step last) =>
        Settings.Of(Kind, last).Concat(OwnSteps.All.Where(setting => setting.Step <= last))
            .Where(IsChanged).Select(setting => (setting, setting.Spelled(this[setting])!));

    /// <summary>Equal for the runs that share the result of a step.</summary>
    public object UpTo(Step step) => Changes(step).Select(change => (object?)(change.Setting.Name, change.Value))
        .Concat(Parameters.Select(parameter => this[parameter])).Aggregate((object)Home, (earlier, value) => (earlier, value));

    /// <summary>Its part of a summary. What is left to the run to choose, and a flag that is off, have no entry.</summary>
    public JsonObject Facts(Step last)
    {
        var entries = new JsonObject();
        foreach (var setting in Settings.Of(Kind, last))
        {
            object? value = setting.Spelled(this[setting]) ?? setting.NormalDefault;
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

    /// <summary>Where a file is. A study that was written on Windows must run on a cluster.</summary>
    public string Place(string file) =>
        Path.Combine(Home, Path.Exists(Path.Combine(Home, file)) ? file : file.Replace('\\', '/'));

    /// <summary>The preset of this name, if any. A file that has the name of a ring's preset is read, as in release 2.</summary>
    public Medium? Preset(string name) =>
        Media.Find(name) is { } preset && (preset.Bath is null || !File.Exists(Place(name))) ? preset : null;

    /// <summary>The aperture and the observation time with which a medium is surveyed.</summary>
    public (Aperture Aperture, double Time) DesignFor(Medium medium)
    {
        var given = ApertureAround(SurveyDesign.ApertureFor(medium).Center);
        double time = Get(Settings.Time) ?? SurveyDesign.TimeFor(medium, given);
        return (given ?? SurveyDesign.ApertureFor(medium), Check.Positive(time, "The observation time"));
    }

    /// <summary>The aperture that was given, by its ends or as a half-width.</summary>
    public Aperture? ApertureAround(double centre) =>
        this[Settings.Aperture] is double half ? new(centre - half, centre + half) : Get(Settings.Aperture);

    public Controls ControlsFor(Medium medium)
    {
        var (count, (aperture, time)) = (Get(Settings.Shapes), DesignFor(medium));
        var shapes = Get(Settings.Basis) switch
        {
            Basis.Trigonometric => Controls.Trigonometric(count, aperture),
            Basis.Gaussians => Controls.Gaussians(count, aperture),
            _ => Controls.Tents(count, aperture),
        };
        return shapes.Shifted(Get(Settings.Shifts), time);
    }

    private bool IsChanged(Setting setting) =>
        this[setting] is { } value && !Equals(setting.Spelled(value), setting.NormalDefault)
        && (setting.OnlyWith is null || IsChanged(setting.OnlyWith));
}
