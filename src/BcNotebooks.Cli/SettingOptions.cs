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

    public static Argument<string> ArgumentFor(Setting setting) =>
        new(setting.Placeholder) { Description = setting.Help };

    /// <summary>The default as the help and the manual give it; null if there is nothing to say.</summary>
    public static string? DefaultOf(Setting setting)
    {
        if (setting.Otherwise is { } words) return words;
        return setting.NormalDefault is null or false ? null : $"`{Setting.Written(setting.NormalDefault)}`";
    }

    /// <summary>The help of a setting with its default, as plain text.</summary>
    public static string HelpOf(Setting setting)
    {
        string help = DefaultOf(setting) is { } usual ? $"{setting.Help} Default: {usual}." : setting.Help;
        return Markdown().Replace(help, "");
    }

    /// <summary>The run that a command line asks for. What is plainly wrong is refused here, before any work.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="argument">The setting that the command's argument stands for.</param>
    /// <param name="name">The value of that argument: a file or a preset.</param>
    public RunSettings Read(ParseResult parsed, Setting argument, string name)
    {
        var run = new RunSettings().With(argument.Name, name);
        foreach (var (setting, option) in _options)
        {
            if (parsed.GetResult(option) is not { Implicit: false } result) continue;

            // In a study the word "default" leaves a setting out. On the command line it is a name like any other.
            object given = result.GetValueOrDefault<object>();
            object value = Setting.Normal(given) ?? given;
            setting.CheckRange(value);
            run = run.With(setting.Name, value);
        }

        // Only a look into the file tells shot records from a survey, unless a top is given.
        if (argument == Settings.Survey && (run[Settings.Top] is not null || ShotFile.Holds(name)))
            run = run.With(argument.Name, null).With(Settings.Shots.Name, name);
        if (run.Misplaced() is { } misplaced)
            throw new InputException($"--{misplaced.Name} is {WhyMisplaced(misplaced, run.Kind)}.");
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
        string name = "--" + setting.Name;
        string value = setting.Placeholder;
        string help = HelpOf(setting);
        return setting.Type.Name switch
        {
            nameof(Double) => Options.Number(name, value, help),
            nameof(Int32) => Options.Whole(name, value, help),
            nameof(Boolean) => Options.Flag(name, help),
            nameof(Aperture) => Options.Pair(name, value, help),
            _ => Options.Text(name, value, help),
        };
    }

    /// <summary>Matches the backticks around code, and all of a link but its words.</summary>
    [GeneratedRegex(@"`|\[(?=[^\]]*\]\()|\]\([^)]*\)")]
    private static partial Regex Markdown();
}
