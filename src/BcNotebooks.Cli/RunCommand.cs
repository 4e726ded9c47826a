using System.CommandLine;

namespace BcNotebooks.Cli;

/// <summary>bcm run: simulate, invert, and compare with the truth.</summary>
internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var (options, media, name) = (new Options(), new MediumOptions(), MediumOptions.Argument());
        var output = Options.Text("--out", "DIR", "The result folder. Default: results/MEDIUM.");
        return Options.Command("run", "Simulates a survey of a medium, recovers the speed from it and compares the two.", name,
            [output, .. media.OfFile, .. options.OfSimulation, .. options.OfNoise, .. options.OfInversion, options.Json], parsed =>
        {
            var (settings, medium) = (options.Settings(parsed), media.Load(parsed, parsed.GetRequiredValue(name)));
            GramSystem.RequireRoom(settings.Shapes, settings.Shifts);
            Results.Produce(terminal, parsed.GetValue(output) ?? Results.DefaultPlace(medium.Name), medium.Name, settings, medium,
                parsed.GetValue(options.Json), progress => SimulateCommand.Simulate(medium, settings, progress, terminal.Cancellation));
        });
    }
}
