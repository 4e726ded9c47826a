using System.CommandLine;
using System.ComponentModel;
using System.Text.Json;
using System.Text.RegularExpressions;
using BcNotebooks.Tools;
using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>bcm doctor: tries each program that notebooks need, and says how to get those that are missing.</summary>
internal static class DoctorCommand
{
    private const string GetSdk = "Install the .NET 10 SDK from https://dotnet.microsoft.com/download.";

    /// <summary>A program that has not told its version in this generous time is taken to hang.</summary>
    private static readonly TimeSpan Timeout = TimeSpan.FromMinutes(1);

    public static Command Create(Terminal terminal)
    {
        var register = Options.Flag("--register",
            "First installs the C# kernel and registers it for Jupyter and VS Code.");
        var command = new Command("doctor", "Checks the SDK and the kernel, which notebooks need.") { register };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(register)) Register(terminal);
            return CheckPrograms(terminal) ? 0 : 1;
        });
        return command;
    }

    /// <summary>Prints a line for each program, and tells whether those that are needed are there.</summary>
    private static bool CheckPrograms(Terminal terminal)
    {
        bool hasSdk = Print("SDK", FindSdk(terminal.Cancellation), "missing", GetSdk);
        bool hasKernel = Print("Kernel", FindKernel(terminal.Cancellation), "missing", "Run 'bcm doctor --register'.");
        Print("Jupyter", FindJupyter(terminal.Cancellation), "optional",
            "Not needed in VS Code. Only for notebooks in a browser: pip install jupyterlab.");
        Print("Browser", Browser.Find() is { } browser && File.Exists(browser) ? browser : null, "optional",
            "Only to save figures as PNG or SVG: install Chromium, Chrome or Edge, or set BC_BROWSER.");
        return hasSdk && hasKernel;

        bool Print(string program, string? found, string stateIfAbsent, string cure)
        {
            string state = found is null ? stateIfAbsent : "ok";
            terminal.Write($"{program,-8} {state,-8} {found ?? cure}{Environment.NewLine}");
            return found is not null;
        }
    }

    private static void Register(Terminal terminal)
    {
        Check.That(FindSdk(terminal.Cancellation) is not null, $"The kernel needs the SDK. {GetSdk}");
        terminal.Error.WriteLine("Installing the kernel. The first time, this is a large download.");
        try
        {
            var registering = KernelTool.RegisterAsync(KernelTool.UserJupyterData());
            registering.WaitAsync(terminal.Cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The kernel was not registered. {error.Message}", error);
        }
    }

    /// <summary>The version of the newest SDK, if that is 10 or later.</summary>
    private static string? FindSdk(CancellationToken cancellation)
    {
        string sdks = OutputOf([Programs.Dotnet, "--list-sdks"], cancellation);
        return Regex.Matches(sdks, @"(?m)^[1-9]\d+\.\S+").LastOrDefault()?.Value;
    }

    private static string? FindJupyter(CancellationToken cancellation) =>
        Programs.Find("jupyter-lab", "jupyter-notebook") is { } program
            ? VersionAndPlace([program], program, cancellation)
            : null;

    /// <summary>Starts the registered kernel as Jupyter would, but only to ask for its version.</summary>
    private static string? FindKernel(CancellationToken cancellation)
    {
        try
        {
            string file = KernelTool.Registration(KernelTool.UserJupyterData());
            var argv = JsonElement.Parse(File.ReadAllText(file)).GetProperty("argv").Deserialize<List<string>>() ?? [];

            // The words before "jupyter" start the kernel's program.
            int end = argv.IndexOf("jupyter");
            return end > 0 ? VersionAndPlace(argv[..end], file, cancellation) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException
            or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    private static string? VersionAndPlace(List<string> command, string place, CancellationToken cancellation)
    {
        var version = Regex.Match(OutputOf([.. command, "--version"], cancellation), @"(?m)^\d+(\.\d+)+");
        return version.Success ? $"{version.Value}, {place}" : null;
    }

    /// <summary>What a program prints. It is empty if the program does not start, fails or hangs.</summary>
    private static string OutputOf(string[] command, CancellationToken cancellation)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(Timeout);
        try
        {
            var start = KernelTool.WithVariables(new(command[0], command[1..]));
            var (exitCode, output) = Programs.RunAsync(start, limit.Token).GetAwaiter().GetResult();
            return exitCode == 0 ? output : "";
        }
        catch (Exception error)
            when (error is Win32Exception or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            return "";
        }
    }
}
