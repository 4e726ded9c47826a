using System.Text.Json;

namespace BcNotebooks.Studies;

/// <summary>How messages name the library's arguments on a command line and in a study.</summary>
internal static class ArgumentNames
{
    /// <summary>An argument as an option, such as <c>--raw-order rows</c>.</summary>
    public static string AsOption(string name, object? value) =>
        value is null ? $"--{Key(name)}" : $"--{Key(name)} {Written(value)}";

    /// <summary>An argument as a key, such as <c>'raw-order' = rows</c>. Null if it is no setting.</summary>
    public static string? AsKey(string name, object? value)
    {
        if (Settings.All.All(setting => setting.Name != Key(name))) return null;
        return value is null ? $"'{Key(name)}'" : $"'{Key(name)}' = {Written(value)}";
    }

    private static string Key(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name);

    private static string Written(object value) => value switch
    {
        Enum choice => choice.ToString().ToLowerInvariant(),
        double number => Invariant($"{number:G6}"),
        _ => Invariant($"{value}"),
    };
}
