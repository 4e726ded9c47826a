using System.CommandLine;

namespace BcNotebooks.Cli;

/// <summary>bcm run: simulate, invert, and compare with the truth.</summary>
internal static class RunCommand
{
    public static Command Create(Terminal terminal)
    {
        var options = new Options();
        var media = new MediumOptions();
        var name = MediumOptions.Argument();
        var output = Options.Text("--out", "DIR", "The result folder. Default: results/MEDIUM.");
        return Options.Command("run", "Simulates a survey of a medium, recovers the speed from it and compares the two.", name,
            [output, .. media.OfFile, .. options.OfSimulation, .. options.OfNoise, .. options.OfInversion, options.Json], Run);

        void Run(ParseResult parsed)
        {
            var settings = options.Settings(parsed);
            var medium = media.Load(parsed, parsed.GetRequiredValue(name));
            string folder = parsed.GetValue(output) ?? Results.DefaultPlace(medium.Name);
            GramSystem.RequireRoom(settings.Shapes, settings.Shifts);
            Results.Produce(terminal, folder, medium.Name, settings, medium, parsed.GetValue(options.Json),
                progress => SimulateCommand.Simulate(medium, settings, progress, terminal.Cancellation));
        }
    }
}
