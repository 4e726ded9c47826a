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
        var medium = SettingOptions.ArgumentFor(Settings.Medium);
        var output = Options.Text("--out", "FILE.npz",
            "The file; the reference of shot records goes to FILE-reference.npz. "
            + "Default: results/MEDIUM.npz, MEDIUM-TOP.npz or MEDIUM-ring.npz.");
        var settings = new SettingOptions(InputKind.Simulated, Step.Noise);
        var json = Options.Json();
        const string Help = "Computes a survey of a medium, or with --top or --ring its shot records, and saves them.";
        return Options.Command("simulate", Help, medium, [output, .. settings.All, json], parsed =>
        {
            var run = settings.Read(parsed, Settings.Medium, parsed.GetRequiredValue(medium));
            Run(terminal, run, parsed.GetValue(output), parsed.GetValue(json));
        });
    }

    private static void Run(Terminal terminal, RunSettings run, string? path, bool json)
    {
        var pipeline = new Pipeline();
        var input = pipeline.InputOf(run);
        string kind = input is ShotsInput ? $"-{TopOf(run) ?? "ring"}" : "";
        path ??= $"{Options.DefaultPlace(input.Name)}{kind}.npz";
        SafeFile.CheckWritable(path);
        new Forecasting(terminal, run).BeforeSimulating(input, inverts: false);
        var (written, lines) = input is ShotsInput shots
            ? WriteShots(terminal, shots, run, path)
            : WriteSurvey(terminal, pipeline, run, path);
        var summary = Summary.Merged(written, input.Facts(), run.Facts(Step.Noise), Summary.OfModel(input.Truth!));
        terminal.Finish(summary, json, [.. ResultLines.Of(input.Truth), .. lines]);
    }

    private static (JsonObject Summary, string[] Lines) WriteSurvey(
        Terminal terminal, Pipeline pipeline, RunSettings run, string path)
    {
        var survey = terminal.WithProgress(progress => pipeline.Acquire(run, progress, terminal.Cancellation));
        terminal.Cancellation.ThrowIfCancellationRequested();
        survey.Save(path);
        return (Summary.Of(survey, survey.Warnings),
        [
            $"{survey.Shapes.RowCount} shapes, {survey.Receivers.Count} receivers, {survey.Times.Count} samples.",
            $"Survey: {Path.GetFullPath(path)}",
        ]);
    }

    private static (JsonObject Summary, string[] Lines) WriteShots(
        Terminal terminal, ShotsInput input, RunSettings run, string path)
    {
        bool isRing = run.Kind == InputKind.Ring;
        Check.That(run[Settings.Shapes] is null && run[Settings.Shifts] is null,
            $"Shot records have no shapes or shifts. Give those to 'bcm invert', " +
            $"and the number of sources with {(isRing ? "--ring" : "--sources")}.");
        Check.That(!isRing || run[Settings.OtherTime] is null,
            $"A ring is recorded until the waves have crossed it. Give --time to 'bcm invert'.");
        string reference = Path.ChangeExtension(path, null) + "-reference.npz";
        SafeFile.CheckWritable(reference);

        var records = terminal.WithProgress(progress => input.Records(progress, terminal.Cancellation))
            .WithNoise(run.Get(Settings.Noise), run.Get(Settings.Seed));
        terminal.Cancellation.ThrowIfCancellationRequested();
        SafeFile.WriteAll(
        [
            (path, stream => ShotFile.Write(stream, records)),
            (reference, stream => ShotFile.Write(stream, records.Reference!)),
        ]);

        var files = new JsonObject { ["records"] = Summary.Of(records), ["reference"] = Path.GetFullPath(reference) };
        string topOption = TopOf(run) is { } top ? $" --top {top}" : "";
        return (Summary.Merged(Summary.Start(records.Warnings), files),
        [
            $"{records}.",
            $"Shot records: {Path.GetFullPath(path)}",
            $"Reference: {Path.GetFullPath(reference)}",
            $"Next: bcm invert \"{path}\"{topOption} --reference \"{reference}\"",
        ]);
    }

    /// <summary>The top as the user would type it. Null for a ring or a survey.</summary>
    private static object? TopOf(RunSettings run) => Setting.Normal(run.Get(Settings.Top));
}
