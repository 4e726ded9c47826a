using System.CommandLine;
using System.ComponentModel;
using System.Text.Json;
using System.Text.RegularExpressions;
using BcNotebooks.Tools;
using BcNotebooks.Views;

namespace BcNotebooks.Cli;

/// <summary>bcm doctor: tries each program that notebooks need, and says how to get those that do not answer.</summary>
internal static class DoctorCommand
{
    private const string GetSdk = "Install the .NET 10 SDK from https://dotnet.microsoft.com/download.";

    public static Command Create(Terminal terminal)
    {
        var register = new Option<bool>("--register")
        {
            Description = "First installs the C# kernel and registers it for Jupyter and VS Code.",
        };
        var command = new Command("doctor", "Checks the SDK and the kernel, which notebooks need.") { register };
        command.SetAction(parsed =>
        {
            if (parsed.GetValue(register)) Register(terminal);
            var cancel = terminal.Cancellation;
            bool ready = Say("SDK", Sdk(cancel), GetSdk) & Say("Kernel", Kernel(cancel), "Run 'bcm doctor --register'.");
            Say("Jupyter", Jupyter(cancel), "Not needed in VS Code. Only for notebooks in a browser: pip install jupyterlab.",
                "optional");
            Say("Browser", Browser.Find() is { } browser && File.Exists(browser) ? browser : null,
                "Only to save figures as PNG or SVG: install Chromium, Chrome or Edge, or set BC_BROWSER.", "optional");
            return ready ? 0 : 1;
        });
        return command;

        bool Say(string part, string? found, string cure, string absent = "missing")
        {
            terminal.Write($"{part,-8} {(found is null ? absent : "ok"),-8} {found ?? cure}{Environment.NewLine}");
            return found is not null;
        }
    }

    private static void Register(Terminal terminal)
    {
        Check.That(Sdk(terminal.Cancellation) is not null, $"The kernel needs the SDK. {GetSdk}");
        terminal.Error.WriteLine("Installing the kernel. The first time, this is a large download.");
        try
        {
            KernelTool.RegisterAsync(KernelTool.UserJupyterData()).WaitAsync(terminal.Cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The kernel was not registered. {error.Message}", error);
        }
    }

    private static string? Sdk(CancellationToken cancel) =>
        Regex.Matches(Ask([Programs.Dotnet, "--list-sdks"], cancel) ?? "", @"(?m)^[1-9]\d+\.\S+").LastOrDefault()?.Value;

    private static string? Jupyter(CancellationToken cancel) =>
        Programs.Find("jupyter-lab", "jupyter-notebook") is { } program ? Version([program], program, cancel) : null;

    /// <summary>Starts the registered kernel as Jupyter would, but only to ask for its version.</summary>
    private static string? Kernel(CancellationToken cancel)
    {
        try
        {
            string file = KernelTool.Registration(KernelTool.UserJupyterData());
            var command = JsonElement.Parse(File.ReadAllText(file)).GetProperty("argv").Deserialize<List<string>>();
            return command?.IndexOf("jupyter") is > 0 and int end ? Version(command[..end], file, cancel) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or JsonException
            or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    private static string? Version(List<string> command, string place, CancellationToken cancel) =>
        Regex.Match(Ask([.. command, "--version"], cancel) ?? "", @"(?m)^\d+(\.\d+)+") is { Success: true } version
            ? $"{version.Value}, {place}" : null;

    /// <summary>What a program prints, or null if it does not start, fails or hangs.</summary>
    private static string? Ask(string[] command, CancellationToken cancel)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        patience.CancelAfter(TimeSpan.FromMinutes(1));
        try
        {
            var start = KernelTool.WithVariables(new(command[0], command[1..]));
            return Programs.RunAsync(start, patience.Token).GetAwaiter().GetResult() is (0, var output) ? output : null;
        }
        catch (Exception error) when (error is Win32Exception or OperationCanceledException && !cancel.IsCancellationRequested)
        {
            return null;
        }
    }
}
