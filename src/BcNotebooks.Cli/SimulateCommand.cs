using System.CommandLine;
using BcNotebooks.Studies;
using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>bcm simulate: from a medium to a survey file.</summary>
internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var settings = new SettingOptions(InputKind.Medium, Step.Noise);
        var (name, json) = (SettingOptions.ArgumentFor(Settings.Medium), Options.Json());
        var output = Options.Text("--out", "FILE.npz", "The survey file. Default: results/MEDIUM.npz.");
        return Options.Command("simulate", "Computes the boundary data of a medium and saves them as a survey.", name,
            [output, .. settings.All, json], parsed =>
        {
            var (run, pipeline) = (settings.Read(parsed, Settings.Medium, parsed.GetRequiredValue(name)), new Pipeline());
            var input = pipeline.InputOf(run);
            string path = parsed.GetValue(output) ?? Options.DefaultPlace(input.Name) + ".npz";
            SafeFile.CheckWritable(path);
            WarmUp(terminal.Cancellation);
            var survey = terminal.Watch(progress => pipeline.Acquire(run, progress, terminal.Cancellation));
            terminal.Cancellation.ThrowIfCancellationRequested();
            survey.Save(path);
            var summary = Summary.Merged(Summary.Of(survey, survey.Warnings),
                input.Facts(), run.Facts(Step.Noise), Summary.OfModel(input.Truth!));
            terminal.Finish(summary, parsed.GetValue(json),
            [
                .. RunCommand.Lines(input.Truth),
                $"{survey.Shapes.RowCount} shapes, {survey.Receivers.Count} receivers, {survey.Times.Count} samples.",
                $"Survey: {Path.GetFullPath(path)}",
            ]);
        });
    }

    /// <summary>
    /// Planning uses one core. Meanwhile a tiny survey on another has the solver compiled, which all cores would wait for.
    /// </summary>
    public static void WarmUp(CancellationToken cancellation) => _ = Task.Run(
        () => Survey.Simulate(Media.Uniform, Controls.Tents(2).Shifted(4, 0.5), 0.2, progress: Work.Quiet), cancellation);
}
