using System.CommandLine;
using System.Text.Json.Nodes;
using BcNotebooks.Studies;
using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>bcm simulate: from a medium to a survey file, or to shot records and their reference.</summary>
internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var settings = new SettingOptions(InputKind.Simulated, Step.Noise);
        var (name, json) = (SettingOptions.ArgumentFor(Settings.Medium), Options.Json());
        var output = Options.Text("--out", "FILE.npz",
            "The file; the reference of shot records goes to FILE-reference.npz. "
            + "Default: results/MEDIUM.npz, MEDIUM-TOP.npz or MEDIUM-ring.npz.");
        const string Help = "Computes a survey of a medium, or with --top or --ring its shot records, and saves them.";
        return Options.Command("simulate", Help, name,
            [output, .. settings.All, json], parsed =>
        {
            var (run, pipeline) = (settings.Read(parsed, Settings.Medium, parsed.GetRequiredValue(name)), new Pipeline());
            var input = pipeline.InputOf(run);
            string path = parsed.GetValue(output)
                ?? Options.DefaultPlace(input.Name) + (input is ShotsInput ? $"-{Top(run) ?? "ring"}" : "") + ".npz";
            SafeFile.CheckWritable(path);
            new Forecasting(terminal, run).BeforeSimulating(input, inverts: false);
            var (start, lines) = input is ShotsInput shots ? Shots(terminal, shots, run, path)
                : Survey(terminal, pipeline, run, path);
            var summary = Summary.Merged(start, input.Facts(), run.Facts(Step.Noise), Summary.OfModel(input.Truth!));
            terminal.Finish(summary, parsed.GetValue(json), [.. RunCommand.Lines(input.Truth), .. lines]);
        });
    }

    private static (JsonObject, string[]) Survey(Terminal terminal, Pipeline pipeline, RunSettings run, string path)
    {
        var survey = terminal.Watch(progress => pipeline.Acquire(run, progress, terminal.Cancellation));
        terminal.Cancellation.ThrowIfCancellationRequested();
        survey.Save(path);
        return (Summary.Of(survey, survey.Warnings),
        [
            $"{survey.Shapes.RowCount} shapes, {survey.Receivers.Count} receivers, {survey.Times.Count} samples.",
            $"Survey: {Path.GetFullPath(path)}",
        ]);
    }

    private static (JsonObject, string[]) Shots(Terminal terminal, ShotsInput input, RunSettings run, string path)
    {
        Check.That(run[Settings.Shapes] is null && run[Settings.Shifts] is null,
            $"Shot records have no shapes or shifts. Give those to 'bcm invert', " +
            $"and the number of sources with {(run.Kind == InputKind.Ring ? "--ring" : "--sources")}.");
        Check.That(run.Kind != InputKind.Ring || run[Settings.OtherTime] is null,
            $"A ring is recorded until the waves have crossed it. Give --time to 'bcm invert'.");
        string reference = Path.ChangeExtension(path, null) + "-reference.npz";
        SafeFile.CheckWritable(reference);
        var records = terminal.Watch(progress => input.Records(progress, terminal.Cancellation))
            .WithNoise(run.Get(Settings.Noise), run.Get(Settings.Seed));
        terminal.Cancellation.ThrowIfCancellationRequested();
        SafeFile.WriteAll(
            [(path, stream => ShotFile.Write(stream, records)),
            (reference, stream => ShotFile.Write(stream, records.Reference!))]);
        var files = new JsonObject { ["records"] = Summary.Of(records), ["reference"] = Path.GetFullPath(reference) };
        return (Summary.Merged(Summary.Start(records.Warnings), files),
        [
            $"{records}.", $"Shot records: {Path.GetFullPath(path)}", $"Reference: {Path.GetFullPath(reference)}",
            $"Next: bcm invert \"{path}\"{(Top(run) is { } top ? $" --top {top}" : "")} --reference \"{reference}\"",
        ]);
    }

    private static object? Top(RunSettings run) => Setting.Normal(run.Get(Settings.Top));
}
