using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace BcNotebooks.Cli;

/// <summary>The kinds of option, and those that all commands share.</summary>
internal static class Options
{
    public static Option<bool> Json() => Flag("--json", "Prints the summary as JSON, and nothing else.");

    /// <summary>The default of --out: a place in the folder "results" that is named after the input.</summary>
    public static string DefaultPlace(string source) =>
        Path.Combine("results", Path.GetFileNameWithoutExtension(Path.TrimEndingDirectorySeparator(source)));

    /// <summary>A command with one argument, which runs under the limits of --max-memory and --max-minutes.</summary>
    public static Command Command(string name, string description, System.CommandLine.Argument argument,
        Option[] options, Action<ParseResult> run)
    {
        var command = new Command(name, description) { argument };
        var memory = Number("--max-memory", "GB", "Refuses a step that would need more memory. Default: 4.");
        var minutes = Number("--max-minutes", "MIN", "Refuses work that would take longer. Default: 10.");
        foreach (var option in options.Append(memory).Append(minutes)) command.Add(option);
        command.SetAction(parsed =>
        {
            double mostGigabytes = Check.Positive(parsed.GetValue(memory) ?? Limits.Gigabytes, memory.Name);
            double mostMinutes = Check.Positive(parsed.GetValue(minutes) ?? Limits.Minutes, minutes.Name);
            Limits.Local.Value = (mostGigabytes, mostMinutes);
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

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description };

    public static Option<string> Text(string name, string value, string description) =>
        new(name) { HelpName = value, Description = description };

    public static Option<double?> Number(string name, string value, string description) => new(name)
    {
        HelpName = value,
        Description = description,
        CustomParser = result => ParseNumber(name, result.Tokens[0].Value, result),
    };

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
        CustomParser = result => [.. result.Tokens.Select(token => ParseNumber(name, token.Value, result))],
    };

    /// <summary>Thousands separators are not accepted, since "0,01" must be an error and not 1.</summary>
    private static double ParseNumber(string option, string text, ArgumentResult result)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        if (!isNumber || !double.IsFinite(number))
            result.AddError($"{option} takes a number such as 0.5 or 1e-4, not '{text}'.");
        return number;
    }
}
