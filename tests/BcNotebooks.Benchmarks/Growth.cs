using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>How a command's time and memory grow, beside the work that the method needs and the forecast.</summary>
internal static class Growth
{
    public static IEnumerable<string> Table()
    {
        yield return Header(
            "`bcm run test1 …`", "Unknowns n", "n³ / 6 in 10⁹", "Node steps in 10⁹", "Record, G and factor in GB",
            "Time", "Forecast", "Memory in GB", "Forecast");
        string[] jobs =
        [
            "--cell 0.006", "--cell 0.003", "--shifts 100", "--shifts 320", "--shapes 100",
            "--time 0.125 --shifts 16",
            "--time 0.125 --shifts 16 --shapes 100",
            "--time 0.125 --shifts 16 --shapes 310",
            "--shifts 100 --noise 0.01",
        ];
        foreach (string job in jobs) yield return Measure(job);
    }

    private static string Measure(string job)
    {
        string[] options = job.Split(' ');
        var settings = new RunSettings().With("medium", "test1");
        foreach (string[] option in options.Chunk(2))
            settings = settings.With(option[0].TrimStart('-'), double.Parse(option[1], null));
        var input = new MediumInput(settings);
        var plan = input.Plan(default);
        var forecast = input.Expected(inverts: true, default)!.Value + Forecast.Overhead;

        double unknowns = plan.Controls.Shapes.Count * plan.Controls.Shifts;
        double steps = plan.Controls.Shapes.Count * plan.Times.Count;
        double recordBytes = sizeof(float) * steps * plan.Decimation.Receivers.Count;
        // The Gram matrix is a square of doubles, and its factor is half of one.
        double matrixBytes = 1.5 * sizeof(double) * unknowns * unknowns;
        var command = Command.Measure(["run", "test1", .. options]);
        return Row(
            $"`{job}`", unknowns, $"{Math.Pow(unknowns, 3) / 6e9:F1}",
            $"{steps * plan.Box.Speeds.Length / 1e9:F1}", $"{(recordBytes + matrixBytes) / 1e9:F2}",
            $"{command.Seconds:F1} s", $"{forecast.Seconds:F1} s",
            $"{command.Gigabytes:F1}", $"{forecast.Bytes / 1e9:F1}");
    }
}
