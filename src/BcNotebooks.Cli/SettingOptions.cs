using System.CommandLine;
using System.Text.RegularExpressions;
using BcNotebooks.Studies;

namespace BcNotebooks.Cli;

/// <summary>The options of a command that follow from the declared settings, and the run that they ask for.</summary>
/// <param name="input">What the command starts from.</param>
/// <param name="last">The step with which it ends.</param>
internal sealed partial class SettingOptions(InputKind input, Step last)
{
    private readonly (Setting Setting, Option Option)[] _options =
    [
        .. Settings.Of(input, last).Where(setting => !setting.IsInput).DistinctBy(setting => setting.Name)
            .Select(setting => (setting, OptionFor(setting))),
    ];

    public IEnumerable<Option> All => _options.Select(pair => pair.Option);

    public static Argument<string> ArgumentFor(Setting setting) => new(setting.Placeholder) { Description = setting.Help };

    /// <summary>The default as the help and the manual give it; null if there is nothing to say.</summary>
    public static string? DefaultOf(Setting setting) =>
        setting.Otherwise ?? (setting.NormalDefault is null or false ? null : $"`{Setting.Written(setting.NormalDefault)}`");

    public static string HelpOf(Setting setting) =>
        Markdown().Replace(setting.Help + (DefaultOf(setting) is { } usual ? $" Default: {usual}." : ""), "");

    /// <summary>The run on an input. What can be known to be wrong is refused here, before any work.</summary>
    public RunSettings Read(ParseResult parsed, Setting argument, string name)
    {
        var run = new RunSettings().With(argument.Name, name);
        foreach (var (setting, option) in _options)
            if (parsed.GetResult(option) is { Implicit: false } result)
            {
                // On the command line "default" is a name like any other.
                object given = result.GetValueOrDefault<object>(), value = Setting.Normal(given) ?? given;
                setting.CheckRange(value);
                run = run.With(setting.Name, value);
            }
        // Only a look into the file tells shot records from a survey, unless a top is given.
        if (argument == Settings.Survey && (run[Settings.Top] is not null || ShotFile.Holds(name)))
            run = run.With(argument.Name, null).With(Settings.Shots.Name, name);
        Check.That(run.Misplaced() is null, $"--{run.Misplaced()!.Name} is {WhyMisplaced(run.Misplaced()!, run.Kind)}.");
        return run;
    }

    private static string WhyMisplaced(Setting setting, InputKind kind)
    {
        if (kind == InputKind.Ring) return "not for a ring. Leave it out";
        if (setting.For == InputKind.Ring) return "for a ring. Give --ring too, or leave it out";
        if (InputKind.Converted.HasFlag(kind)) return "not for shot records. Leave it out";
        return "for shot records. Give --top too, or leave it out";
    }

    private static Option OptionFor(Setting setting)
    {
        var (name, value, help) = ("--" + setting.Name, setting.Placeholder, HelpOf(setting));
        return setting.Type.Name switch
        {
            nameof(Double) => Options.Number(name, value, help),
            nameof(Int32) => Options.Whole(name, value, help),
            nameof(Boolean) => new Option<bool>(name) { Description = help },
            nameof(Aperture) => Options.Pair(name, value, help),
            _ => Options.Text(name, value, help),
        };
    }

    /// <summary>The marks of code, and all of a link but its words.</summary>
    [GeneratedRegex(@"`|\[(?=[^\]]*\]\()|\]\([^)]*\)")]
    private static partial Regex Markdown();
}
