using System.CommandLine;
using BcNotebooks.Studies;

namespace BcNotebooks.Cli;

/// <summary>Parses the command line, runs the command, and turns what goes wrong into a message and an exit code.</summary>
internal static class App
{
    public const int BadInput = 2, Cancelled = 130;

    public static RootCommand Commands(Terminal terminal) =>
        new("The boundary control method: sound speed from waves sent and recorded on part of a boundary.")
        {
            RunCommand.Run(terminal), SimulateCommand.Create(terminal), RunCommand.Invert(terminal),
            PaperCommand.Create(terminal), ModelCommand.Create(terminal), new ExportCommand(terminal).Create(),
            SweepCommand.Create(terminal), NotebooksCommand.Create(terminal), DoctorCommand.Create(terminal),
        };

    public static int Run(string[] arguments, Terminal terminal) =>
        Argument.WordedBy(ArgumentNames.AsOption, () => Execute(arguments, terminal));

    private static int Execute(string[] arguments, Terminal terminal)
    {
        var root = Commands(terminal);
        try
        {
            var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                string command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
                string cause = parsed.UnmatchedTokens is [var token, ..]
                    ? $"'{token}' is not a known command or option." : parsed.Errors[0].Message;
                throw new InputException($"{cause} See 'bcm {command}--help'.");
            }
            using var help = new StringWriter();
            int code = parsed.Invoke(new() { EnableDefaultExceptionHandler = false, Output = help, Error = terminal.Error });
            terminal.Write(help.ToString());
            return code;
        }
        catch (InputException error)
        {
            terminal.Error.WriteLine($"bcm: {error.Message}");
            return BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Error.WriteLine("bcm: The memory ran out. Use larger cells (--cell), or fewer shapes or shifts.");
            return BadInput;
        }
        catch (OperationCanceledException)
        {
            terminal.Error.WriteLine("bcm: Cancelled.");
            return Cancelled;
        }
    }
}
