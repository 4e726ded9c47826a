using System.Text.Json;

namespace BcNotebooks.Studies;

/// <summary>The names of the library's arguments on a command line and in a study, for its sentences to use.</summary>
internal static class ArgumentNames
{
    /// <summary>Such as <c>--raw-order rows</c>.</summary>
    public static string AsOption(string name, object? value) =>
        value is null ? $"--{Key(name)}" : $"--{Key(name)} {Written(value)}";

    /// <summary>Such as <c>'raw-order' = rows</c>. Null for an argument that is no setting, such as a limit.</summary>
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
