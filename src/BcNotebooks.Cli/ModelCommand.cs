using System.CommandLine;
using System.Text.Json.Nodes;
using BcNotebooks.Studies;
using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>bcm model: shows how a model file is read.</summary>
internal static class ModelCommand
{
    public static Command Create(Terminal terminal)
    {
        var file = new Argument<string>("FILE")
        {
            Description = "A model: NumPy, MATLAB, HDF5, SEG-Y, SU, raw or text; or a result folder.",
        };
        var output = Options.Text("--out", "FILE.npy",
            "The speed as float64, [depth, lateral]. Default: results/FILE.npy.");
        var settings = new SettingOptions(InputKind.Medium, Step.Input);
        var json = Options.Json();
        const string Help = "Reads a model file, says what it holds, and saves it as NumPy and as a picture.";
        return Options.Command("model", Help, file, [output, .. settings.All, json], parsed =>
        {
            string source = parsed.GetRequiredValue(file);
            var run = settings.Read(parsed, Settings.Medium, source);
            string path = parsed.GetValue(output) ?? Options.DefaultPlace(source) + ".npy";
            Run(terminal, run, source, path, parsed.GetValue(json));
        });
    }

    private static void Run(Terminal terminal, RunSettings run, string source, string path, bool json)
    {
        SafeFile.CheckWritable(path);
        var model = MediumFile.Read(run, source);
        Check.That(Path.GetFullPath(path) != Path.GetFullPath(source),
            $"The output would replace '{source}' itself. Choose another name with --out.");
        string picture = path + ".html";
        byte[] page = new Report(model.Name, ModelPlots.Section(model)).ToBytes();
        terminal.Cancellation.ThrowIfCancellationRequested();
        SafeFile.WriteAll([(path, stream => ModelFile.Write(stream, model)), (picture, stream => stream.Write(page))]);

        var summary = new JsonObject { ["format_version"] = ResultFile.FormatVersion, ["version"] = Summary.Version };
        terminal.Finish(Summary.Merged(summary, Summary.OfModel(model)), json,
            [.. ResultLines.Of(model), $"Model: {Path.GetFullPath(path)}", $"Picture: {Path.GetFullPath(picture)}"]);
    }
}
