using System.CommandLine;

namespace BcNotebooks.Cli;

/// <summary>bcm invert: from a survey file to a result folder.</summary>
internal static class InvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var (options, file) = (new Options(), new Argument<string>("FILE.npz") { Description = "The survey." });
        var media = new MediumOptions();
        var output = Options.Text("--out", "DIR", "The result folder. Default: results/FILE.");
        var truth = Options.Text("--truth", "MEDIUM", "The true medium, used only to score the result.");
        var time = Options.Number("--time", "T", "Another observation time than the file's.");
        var shifts = Options.Whole("--shifts", "N", "Another number of shifts than the file's.");
        return Options.Command("invert", "Recovers the speed from a survey file.", file,
            [output, truth, time, shifts, .. media.OfFile, .. options.OfNoise, .. options.OfInversion, options.Json], parsed =>
        {
            var (settings, path) = (options.Settings(parsed), parsed.GetRequiredValue(file));
            var medium = media.Truth(parsed, parsed.GetValue(truth));
            var facts = Summary.OfNoise(settings);
            facts["settings"]!["survey"] = Path.GetFileName(path);
            Results.Produce(terminal, parsed.GetValue(output) ?? Results.DefaultPlace(path), Path.GetFileName(path), settings, medium,
                parsed.GetValue(options.Json), _ => (settings.AddNoise(Survey.Load(path).With(parsed.GetValue(shifts), parsed.GetValue(time))), facts));
        });
    }
}
