using System.Diagnostics;
using BcNotebooks.Studies;

namespace BcNotebooks.Tests.Studies;

/// <summary>Studies whose runs take milliseconds, and ways to compare their tables.</summary>
internal static class Small
{
    public const string Settings = """ "shapes": 7, "shifts": 8, "time": 0.5 """;

    public static string Program => Path.Combine(AppContext.BaseDirectory, "bcm.dll");

    public static Study Quick(this Study study) => study.With("shapes", 7).With("shifts", 8).With("time", 0.5);

    public static string Write(this TempFolder folder, string json, string name = "study.json")
    {
        File.WriteAllText(folder[name], json);
        return folder[name];
    }

    /// <summary>Every entry but the times, to the last digit.</summary>
    public static string[] Rows(this StudyResult result) =>
        [.. result.Runs.Select(run => string.Join('|', result.Columns.Except(["seconds"]).Select(run.Text)))];

    /// <summary>Starts bcm as a process of its own, which sees the given number of cores.</summary>
    public static Process Start(int cores, params string[] arguments) =>
        Process.Start(new ProcessStartInfo("dotnet", [Program, .. arguments])
        {
            Environment = { ["DOTNET_PROCESSOR_COUNT"] = $"{cores}" },
            RedirectStandardOutput = true,
        })!;

    public static string Finish(Process process)
    {
        using var _ = process;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        Assert.Equal(0, process.ExitCode);
        return output.Trim();
    }
}
