using System.CommandLine;
using System.Diagnostics;
using System.Text.Json.Nodes;

namespace BcNotebooks.Cli;

/// <summary>bcm simulate: from a medium to a survey file.</summary>
internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var options = new Options();
        var media = new MediumOptions();
        var name = MediumOptions.Argument();
        var output = Options.Text("--out", "FILE.npz", "The survey file. Default: results/MEDIUM.npz.");
        return Options.Command("simulate", "Computes the boundary data of a medium and saves them as a survey.", name,
            [output, .. media.OfFile, .. options.OfSimulation, .. options.OfNoise, options.Json], parsed =>
        {
            var settings = options.Settings(parsed);
            var medium = media.Load(parsed, parsed.GetRequiredValue(name));
            string path = parsed.GetValue(output) ?? Results.DefaultPlace(medium.Name) + ".npz";
            SafeFile.CheckWritable(path);
            var (survey, facts) = terminal.Watch(progress => Simulate(medium, settings, progress, terminal.Cancellation));
            terminal.Cancellation.ThrowIfCancellationRequested();
            survey.Save(path);
            facts = Summary.Merged(facts, Summary.OfModel(medium));
            terminal.Finish(Summary.Merged(Summary.Of(survey, survey.Warnings), facts), parsed.GetValue(options.Json),
            [
                .. MediumOptions.Lines(medium),
                $"{survey.Shapes.RowCount} shapes, {survey.Receivers.Count} receivers, {survey.Times.Count} samples.",
                $"Survey: {Path.GetFullPath(path)}",
            ]);
        });
    }

    /// <summary>The survey, and what the summary says of how it was made.</summary>
    public static (Survey Survey, JsonObject Facts) Simulate(
        Medium medium, RunSettings settings, IProgress<WorkStatus> progress, CancellationToken cancellation)
    {
        // Planning uses one core. Meanwhile a tiny survey on another has the solver compiled, which all cores would wait for.
        var tiny = Controls.Tents(2).Shifted(4, 0.5);
        _ = Task.Run(() => Survey.Simulate(Media.Uniform, tiny, 0.2, progress: Work.Quiet), cancellation);
        var simulation = Simulation.Plan(medium, settings.ControlsFor(medium), settings.Cell, settings.Scheme, cancellation);
        var clock = Stopwatch.StartNew();
        var survey = simulation.Run(progress, cancellation);
        var facts = Summary.Merged(Summary.Of(simulation), Summary.OfNoise(settings));
        facts["seconds"] = clock.Elapsed.TotalSeconds;
        return (settings.AddNoise(survey), facts);
    }
}
