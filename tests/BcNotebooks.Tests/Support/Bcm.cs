using System.Text;
using System.Text.Json.Nodes;
using BcNotebooks.Cli;

namespace BcNotebooks.Tests;

/// <summary>The outcome of one command line, run in this process.</summary>
internal sealed record Bcm(int ExitCode, string Output, string Error)
{
    public static Bcm Run(params string[] arguments) => Run(arguments, false, CancellationToken.None);

    public static Bcm Run(string[] arguments, bool onTerminal, CancellationToken cancellation)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        int code = App.Run(arguments, new(output, error, onTerminal, cancellation));
        return new(code, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Runs with --json, expects success, and parses all of the output.</summary>
    public static JsonNode Json(params string[] arguments)
    {
        var run = Run([.. arguments, "--json"]);
        Assert.True(run.ExitCode == 0, run.Error);
        return JsonNode.Parse(run.Output)!;
    }

    public void AssertRefused(params string[] words)
    {
        Assert.Equal((2, ""), (ExitCode, Output));
        Assert.Single(Error.Trim().Split('\n'));
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
    }
}
