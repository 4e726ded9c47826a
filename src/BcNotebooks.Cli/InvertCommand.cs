using System.CommandLine;

namespace BcNotebooks.Cli;

/// <summary>bcm invert: from a survey file to a result folder.</summary>
internal static class InvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE.npz") { Description = "The survey." };
        var options = new Options();
        var media = new MediumOptions();
        var output = Options.Text("--out", "DIR", "The result folder. Default: results/FILE.");
        var truth = Options.Text("--truth", "MEDIUM", "The true medium, used only to score the result.");
        var time = Options.Number("--time", "T", "Another observation time than the file's.");
        var shifts = Options.Whole("--shifts", "N", "Another number of shifts than the file's.");
        return Options.Command("invert", "Recovers the speed from a survey file.", file,
            [output, truth, time, shifts, .. media.OfFile, .. options.OfNoise, .. options.OfInversion, options.Json], Run);

        void Run(ParseResult parsed)
        {
            var settings = options.Settings(parsed);
            string path = parsed.GetRequiredValue(file), folder = parsed.GetValue(output) ?? Results.DefaultPlace(path);
            var medium = media.Truth(parsed, parsed.GetValue(truth));
            var facts = Summary.OfNoise(settings);
            facts["settings"]!["survey"] = Path.GetFileName(path);
            Results.Produce(terminal, folder, Path.GetFileName(path), settings, medium, parsed.GetValue(options.Json), _ =>
            {
                var survey = Survey.Load(path).With(parsed.GetValue(shifts), parsed.GetValue(time));
                return (settings.AddNoise(survey), facts);
            });
        }
    }
}
