using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace BcNotebooks.Cli;

/// <summary>The kinds of option, and those that all commands share.</summary>
internal static class Options
{
    public static Option<bool> Json() => new("--json") { Description = "Prints the summary as JSON, and nothing else." };

    /// <summary>The default of --out.</summary>
    public static string DefaultPlace(string source) =>
        Path.Combine("results", Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(source)));

    public static Command Command(
        string name, string description, System.CommandLine.Argument argument, Option[] options, Action<ParseResult> run)
    {
        var command = new Command(name, description) { argument };
        var memory = Number("--max-memory", "GB", "Refuses a step that would need more memory. Default: 4.");
        var minutes = Number("--max-minutes", "MIN", "Refuses work that would take longer. Default: 10.");
        foreach (var option in options.Append(memory).Append(minutes)) command.Add(option);
        command.SetAction(parsed =>
        {
            Limits.Local.Value = (Check.Positive(parsed.GetValue(memory) ?? Limits.Gigabytes, memory.Name),
                Check.Positive(parsed.GetValue(minutes) ?? Limits.Minutes, minutes.Name));
            try
            {
                run(parsed);
            }
            finally
            {
                Limits.Local.Value = default;
            }
        });
        return command;
    }

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<double?> Number(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description, CustomParser = result => Parse(result, result.Tokens[0].Value) };

    public static Option<int?> Whole(string name, string value, string description) => new(name)
    {
        HelpName = value,
        Description = description,
        CustomParser = result =>
        {
            if (int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int number)) return number;
            result.AddError($"{name} takes a whole number, not '{result.Tokens[0].Value}'.");
            return null;
        },
    };

    public static Option<double[]> Pair(string name, string values, string description) => new(name)
    {
        HelpName = values,
        Description = description,
        Arity = new(2, 2),
        AllowMultipleArgumentsPerToken = true,
        CustomParser = result => [.. result.Tokens.Select(token => Parse(result, token.Value))],
    };

    /// <summary>No thousands separators: "0,01" must be an error, not 1.</summary>
    private static double Parse(ArgumentResult result, string text)
    {
        bool parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (!parsed || !double.IsFinite(number))
            result.AddError($"{((OptionResult)result.Parent!).Option.Name} takes a number such as 0.5 or 1e-4, not '{text}'.");
        return number;
    }
}
