using System.CommandLine;
using BcNotebooks.Studies;

namespace BcNotebooks.Cli;

/// <summary>Parses the command line, runs the command, and turns a failure into a message and an exit code.</summary>
internal static class App
{
    /// <summary>The exit codes. A shell reports 130 for any program that Ctrl+C has ended.</summary>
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
        try
        {
            var parsed = Parse(arguments.Length == 0 ? ["--help"] : arguments, Commands(terminal));
            using var help = new StringWriter();
            int code = parsed.Invoke(
                new() { EnableDefaultExceptionHandler = false, Output = help, Error = terminal.Error });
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

    private static ParseResult Parse(string[] arguments, RootCommand root)
    {
        // A name that starts with @ is a name like any other, and not a file of further arguments.
        var parsed = root.Parse(arguments, new() { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count == 0) return parsed;
        string cause = parsed.UnmatchedTokens is [var token, ..]
            ? $"'{token}' is not a known command or option."
            : parsed.Errors[0].Message;
        var command = parsed.CommandResult.Command;
        string help = command == root ? "bcm --help" : $"bcm {command.Name} --help";
        throw new InputException($"{cause} See '{help}'.");
    }
}
