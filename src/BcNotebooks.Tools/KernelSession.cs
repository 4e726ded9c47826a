using System.Diagnostics;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace BcNotebooks.Tools;

/// <summary>One thing that a cell showed.</summary>
public sealed record Output(string MimeType, string Text);

/// <summary>What a cell showed at its end, everything it showed on the way, and its error if it failed.</summary>
public sealed record CellResult(
    IReadOnlyList<Output> Outputs, IReadOnlyList<Output> History, string? Error, TimeSpan Duration)
{
    public string Text => string.Concat(Outputs.Select(output => output.Text));
}

/// <summary>Runs the real kernel in a process of its own, through its standard streams and with no Python.</summary>
public sealed class KernelSession : IDisposable
{
    private readonly Process process;
    private readonly Task<string> errors;

    private KernelSession(Process process)
    {
        this.process = process;
        errors = process.StandardError.ReadToEndAsync();
    }

    /// <summary>Starts a kernel in a working folder, with further environment variables if given.</summary>
    public static async Task<KernelSession> StartAsync(string folder, Dictionary<string, string>? variables = null)
    {
        var start = new ProcessStartInfo(Programs.Dotnet, [await KernelTool.PathAsync(), "stdio"])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in variables ?? [])
        {
            start.Environment[name] = value;
        }

        return new KernelSession(Process.Start(KernelTool.WithVariables(start))!);
    }

    /// <summary>Runs one cell. After a cancellation the session is only good for disposing.</summary>
    public async Task<CellResult> RunAsync(string code, CancellationToken cancel = default)
    {
        var token = Guid.NewGuid().ToString("N");
        var clock = Stopwatch.StartNew();
        await process.StandardInput.WriteLineAsync(
            JsonSerializer.Serialize(new { token, commandType = "SubmitCode", command = new { code } }));
        await process.StandardInput.FlushAsync(cancel);

        var shown = new OrderedDictionary<string, Output>();
        var history = new List<Output>();
        while (await process.StandardOutput.ReadLineAsync(cancel) is { } line)
        {
            if (!line.StartsWith('{') || JsonNode.Parse(line) is not { } message || message["event"] is not { } body)
            {
                continue;
            }

            var kind = (string?)message["eventType"];
            if (kind is "CommandSucceeded" or "CommandFailed" && (string?)message["command"]?["token"] == token)
            {
                var error = kind == "CommandFailed" ? (string?)body["message"] ?? kind : null;
                return new([.. shown.Values], history, error, clock.Elapsed);
            }

            if (body["formattedValues"] is JsonArray and [{ } value, ..])
            {
                // An update carries the id of the output that it replaces.
                history.Add(new Output((string)value["mimeType"]!, (string?)value["value"] ?? ""));
                shown[(string?)body["valueId"] ?? Guid.NewGuid().ToString()] = history[^1];
            }
        }

        return new([.. shown.Values], history, $"The kernel stopped. {await errors}", clock.Elapsed);
    }

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }
}
