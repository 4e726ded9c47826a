using System.Diagnostics;

namespace BcNotebooks.Benchmarks;

/// <summary>A whole command of bcm, from the start of its process to the end.</summary>
internal sealed record Command(double Seconds, double Gigabytes)
{
    public static string Program => Path.Combine(AppContext.BaseDirectory, "bcm.dll");

    /// <summary>Of three runs, the one whose time lies in the middle.</summary>
    public static Command MedianOfThree(string[] arguments) =>
        Enumerable.Range(0, 3).Select(_ => Measure(arguments)).OrderBy(command => command.Seconds).ElementAt(1);

    /// <summary>Runs it in a new folder, so that it finds no checkpoint and no earlier result.</summary>
    public static Command Measure(string[] arguments)
    {
        var folder = Directory.CreateTempSubdirectory("bcnotebooks-");
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(Programs.Dotnet, [Program, .. arguments])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        process.BeginOutputReadLine();
        var messages = process.StandardError.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(50)) peak = Math.Max(peak, PeakOf(process));
        var result = new Command(clock.Elapsed.TotalSeconds, peak / 1e9);
        folder.Delete(recursive: true);
        return process.ExitCode == 0 ? result : throw new InvalidOperationException($"bcm failed: {messages.Result}");
    }

    /// <summary>The peak of its memory so far. The system forgets that when the process ends.</summary>
    private static long PeakOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            return 0;
        }
    }
}
