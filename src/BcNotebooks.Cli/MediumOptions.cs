using System.CommandLine;

namespace BcNotebooks.Cli;

/// <summary>How a medium is named on the command line.</summary>
internal static class MediumOptions
{
    private static string Presets => string.Join(", ", Media.All.Select(medium => medium.Name));

    public static Argument<string> Argument() => new("MEDIUM") { Description = $"One of {Presets}." };

    public static Medium Load(string name) =>
        Media.Find(name) ?? throw new InputException($"There is no medium '{name}'. Choose one of {Presets}.");
}
