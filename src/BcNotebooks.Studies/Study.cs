namespace BcNotebooks.Studies;

/// <summary>
/// A run for every combination of the varied settings. Settings have the names of the command line's options, such as
/// medium, shapes, noise, alpha and refine. Two more take your own steps: regulariser takes a
/// <see cref="Regulariser"/>, and smoother takes what <see cref="Smoothing.Custom"/> gives.
/// </summary>
/// <example>
/// <c>Study.Of(Media.Test1).With("noise", 0.01).Vary("alpha", 1e-3, 1e-2).Vary("seed", 1, 2, 3).Run()</c>
/// </example>
public sealed class Study
{
    /// <summary>A generous bound, which also ends an endless sequence of values.</summary>
    private const int MostRuns = 100_000;

    internal Study(string home = "") : this(new() { Home = home }, []) { }

    private Study(RunSettings settings, IEnumerable<(string, object?[])> axes)
    {
        Fixed = settings;
        Axes = [.. axes];
    }

    /// <summary>The names of the varied settings. The last changes fastest from row to row.</summary>
    public IReadOnlyList<string> Varied => [.. Axes.Select(axis => axis.Name)];

    /// <summary>The number of runs.</summary>
    public int Count => Axes.Aggregate(1, (count, axis) => count * axis.Values.Length);

    /// <summary>What all its runs share.</summary>
    internal RunSettings Fixed { get; }

    /// <summary>The varied settings, each with its values.</summary>
    internal (string Name, object?[] Values)[] Axes { get; }

    /// <summary>A study that simulates surveys of a medium, and scores the results against it.</summary>
    public static Study Of(Medium medium) => new Study().With("medium", medium);

    /// <summary>A study of data that you have. Without a true medium the table has no errors.</summary>
    public static Study Of(Survey survey, Medium? truth = null) =>
        new Study().With("survey", survey).With("truth", truth);

    /// <summary>A study of shot records that you have, with their reference if they hold one.</summary>
    public static Study Of(ShotRecords records, Top top, Medium? truth = null) =>
        new Study().With("shots", records).With("top", top).With("truth", truth);

    /// <summary>A study of the records of a ring that you have, with their water scan as the reference.</summary>
    public static Study Of(ShotRecords records, Medium? truth = null)
    {
        ShotChecks.RequireRing(records);
        return new Study().With("shots", records).With("truth", truth);
    }

    /// <summary>A study of a medium with one parameter, which is fixed or varied by name like any setting.</summary>
    public static Study Of(Func<double, Medium> medium, string parameter) =>
        Of(values => medium(values[parameter]), [parameter]);

    /// <summary>A study of a medium with several parameters. The function looks their values up by name.</summary>
    public static Study Of(Func<IReadOnlyDictionary<string, double>, Medium> medium, IEnumerable<string> parameters)
    {
        Setting<double?>[] added = [.. parameters.Distinct().Select(Parameter)];
        return new(new() { Parameters = added, MediumOf = MediumOf }, []);

        Medium MediumOf(RunSettings run) => medium(added.ToDictionary(one => one.Name, one => ValueOf(one, run)));

        static double ValueOf(Setting<double?> parameter, RunSettings run) => run.Get(parameter)
            ?? throw new InputException($"The parameter '{parameter.Name}' has no default. Give it a number.");

        static Setting<double?> Parameter(string name)
        {
            bool isTaken = Release1.Names.Contains(name) || RunRecord.Columns.Contains(name);
            Check.That(!string.IsNullOrWhiteSpace(name) && !isTaken,
                $"A parameter cannot be called '{name}', which is empty or names a setting or a column. "
                + $"Choose another name.");
            return new(name, Placeholder: "", Step.Input, Help: "");
        }
    }

    /// <summary>
    /// Reads the JSON file that <c>bcm sweep</c> takes. The paths in it are relative to the file's own folder.
    /// </summary>
    public static Study Load(string path) => StudyFile.Read(path);

    /// <summary>A copy in which a setting has one value in all runs.</summary>
    public Study With(string name, object? value) =>
        new(Fixed.With(name, SettingNamed(name).Checked(value)), Axes.Where(axis => axis.Name != name));

    /// <summary>
    /// A copy in which a setting takes each of these values. Null stands for its default. An aperture is an
    /// <see cref="Aperture"/>, or a number: its half-width about the default's centre.
    /// </summary>
    public Study Vary<T>(string name, params IEnumerable<T> values)
    {
        var setting = SettingNamed(name);

        // A single text arrives as a sequence of letters.
        object?[] all = values is string text
            ? [setting.Checked(text)]
            : [.. values.Take(MostRuns + 1).Select(value => setting.Checked(value))];
        Check.That(all.Length > 0, $"'{name}' is varied over no values. Give it one or more.");

        // The table tells a user's own steps apart only by their names.
        bool namesDiffer = all.Distinct().Count() == all.Select(Setting.Label).Distinct().Count();
        Check.That(namesDiffer || !OwnSteps.All.Contains(setting),
            $"Two values of '{name}' have the same name. Give each its own, other than 'default'.");

        var others = Array.FindAll(Axes, axis => axis.Name != name);
        double count = others.Aggregate((double)all.Length, (product, axis) => product * axis.Values.Length);
        Check.That(count <= MostRuns, $"With '{name}' the study has more than {MostRuns:N0} runs. Vary fewer values.");
        return new(Fixed with { Given = Fixed.Given.Remove(name) }, [.. others, (name, all)]);
    }

    /// <summary>Does the runs. One that fails gets its message in the table, and the others go on.</summary>
    /// <param name="folder">
    /// Where each run is saved as it ends, and finally results.csv and a report. Runs found there are not done again.
    /// </param>
    /// <param name="progress">Receives the number of runs that are done.</param>
    /// <param name="cancellation">Stops the work. What was saved stays.</param>
    public StudyResult Run(string? folder = null, IProgress<WorkStatus>? progress = null,
        CancellationToken cancellation = default) =>
        new Sweep(this, folder, progress, cancellation).Run();

    /// <summary>The number of runs and the varied settings.</summary>
    public override string ToString()
    {
        string runs = Count == 1 ? "1 run" : $"{Count} runs";
        string varied = string.Join(" × ", Axes.Select(axis => $"{axis.Name} ({axis.Values.Length})"));
        return Axes.Length == 0 ? runs : $"{runs}: {varied}";
    }

    /// <summary>The settings of each run, in the order of the table.</summary>
    internal RunSettings[] Runs()
    {
        CheckComplete();
        IEnumerable<RunSettings> runs = [Fixed];
        foreach (var (name, values) in Axes)
            runs = runs.SelectMany(run => values.Select(value => run.With(name, value)));
        return [.. runs.Select((run, index) => run with { Index = index })];
    }

    /// <summary>Refuses a study that lacks an input or a parameter, or has a setting for another input.</summary>
    internal void CheckComplete()
    {
        Check.That(Fixed.MediumOf is not null || Settings.All.Any(setting => setting.IsInput && Has(setting)),
            $"The study has nothing to run on. Give it a \"medium\", a \"survey\" or \"shots\".");
        Check.That(Fixed.MediumOf is null || !Has(Settings.Medium),
            $"The medium of this study comes from its function. Leave out 'medium'.");

        // One run with a value for every varied setting stands for them all.
        var sample = Fixed;
        foreach (var (name, values) in Axes) sample = sample.With(name, Array.Find(values, value => value is not null));
        if (sample.Misplaced() is { } misplaced)
            throw new InputException(
                $"'{misplaced.Name}' does not apply to a study of {Input.Describe(sample.Kind)}. Leave it out.");
        foreach (var parameter in Fixed.Parameters)
            Check.That(Has(parameter),
                $"The parameter '{parameter.Name}' has no value. Give it one with With or Vary.");

        bool Has(Setting setting) =>
            Fixed[setting] is not null || (Varied.Contains(setting.Name) && !Fixed.Hides(setting));
    }

    private Setting SettingNamed(string name)
    {
        Setting[] known = [.. Fixed.Parameters, .. Settings.All, .. OwnSteps.All];
        return Array.Find(known, setting => setting.Name == name)
            ?? throw Spelling.Unknown("setting", name, known.Select(setting => setting.Name).Distinct());
    }
}
