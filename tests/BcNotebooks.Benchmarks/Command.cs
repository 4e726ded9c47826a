using System.Diagnostics;

namespace BcNotebooks.Benchmarks;

/// <summary>A whole command of bcm, from the start of its process to the end.</summary>
internal sealed record Command(double Seconds, double Gigabytes, string Output, string Messages)
{
    public static string Current => Path.Combine(AppContext.BaseDirectory, "bcm.dll");

    /// <summary>Runs it in a new folder, so that it finds no checkpoint and no earlier result.</summary>
    public static Command Measure(string program, IEnumerable<string> arguments)
    {
        var folder = Directory.CreateTempSubdirectory("bcnotebooks-");
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(Programs.Dotnet, [program, .. arguments])
        {
            WorkingDirectory = folder.FullName,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, messages) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        long peak = 0;
        while (!process.WaitForExit(50)) peak = Math.Max(peak, PeakOf(process));
        var result = new Command(clock.Elapsed.TotalSeconds, peak / 1e9, output.Result, messages.Result);
        folder.Delete(recursive: true);
        return process.ExitCode == 0 ? result : throw new InvalidOperationException($"{program} failed: {result.Messages}");
    }

    /// <summary>The system forgets it when the process ends.</summary>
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
