using System.Diagnostics;
using System.Text.Json.Nodes;

namespace BcNotebooks.Tests;

/// <summary>What shows only in a process of its own.</summary>
public sealed class ProcessTests : IDisposable
{
    private static readonly string Program = Path.Combine(AppContext.BaseDirectory, "bcm");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Sigterm_ends_a_command_in_order()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM.");
        string shifts = string.Join(',', Enumerable.Range(8, 60));
        File.WriteAllText(_folder["study.json"], $$"""{ "medium": "test1", "vary": { "shifts": [{{shifts}}] } }""");
        using var bcm = Start(Program + ".dll", "sweep", "study.json", "--out", "out");
        while (!bcm.HasExited && !Directory.Exists(_folder["out/runs"])) Thread.Sleep(20);
        using var signal = Process.Start("sh", ["-c", $"kill -TERM {bcm.Id}"]);
        Assert.Contains("Cancelled", bcm.StandardError.ReadToEnd(), StringComparison.Ordinal);
        bcm.WaitForExit();
        Assert.Equal(130, bcm.ExitCode);
        var everywhere = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = 0 };
        Assert.Empty(Directory.GetFiles(_folder.Path, "*.partial", everywhere));
    }

    [Fact]
    [Slow]
    public void A_study_runs_with_the_switches_of_a_file_based_program()
    {
        var settings = JsonNode.Parse(File.ReadAllText(Program + ".runtimeconfig.json"))!;
        var switches = settings["runtimeOptions"]!["configProperties"]!;
        switches["System.Text.Json.JsonSerializer.IsReflectionEnabledByDefault"] = false;
        switches["System.Runtime.CompilerServices.RuntimeFeature.IsDynamicCodeSupported"] = false;
        File.WriteAllText(_folder["app.runtimeconfig.json"], settings.ToJsonString());
        File.WriteAllText(_folder["study.json"], """
            { "medium": "test1", "shapes": 7, "shifts": 8, "aperture": [-1, 1], "vary": { "refine": [false, true] } }
            """);
        foreach (string count in new[] { "computed", "found" })
        {
            using var bcm = Start(
                "exec", "--runtimeconfig", "app.runtimeconfig.json", Program + ".dll", "sweep", "study.json", "--json");
            string output = bcm.StandardOutput.ReadToEnd(), errors = bcm.StandardError.ReadToEnd();
            Assert.True(output.Length > 0, errors);
            Assert.Equal((2, 0), ((int)JsonNode.Parse(output)![count]!, (int)JsonNode.Parse(output)!["failed"]!));
        }
    }

    private Process Start(params string[] arguments) => Process.Start(new ProcessStartInfo("dotnet", arguments)
    {
        WorkingDirectory = _folder.Path,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    })!;
}
