using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>How the time and memory of a whole command grow, beside the work that the method needs and the forecast.</summary>
internal static class Growth
{
    public static IEnumerable<string> Table()
    {
        yield return Header("`bcm run test1 …`", "Unknowns n", "n³ / 6 in 10⁹", "Node steps in 10⁹", "Record, G and factor in GB",
            "Time", "Forecast", "Memory in GB", "Forecast");
        string[] jobs =
        [
            "", "--cell 0.006", "--cell 0.003", "--shifts 100", "--shifts 320", "--shapes 100",
            "--time 0.125 --shifts 16", "--time 0.125 --shifts 16 --shapes 100", "--time 0.125 --shifts 16 --shapes 310",
            "--shifts 100 --noise 0.01",
        ];
        foreach (string job in jobs)
        {
            string[] options = job.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var input = new MediumInput(options.Chunk(2).Aggregate(
                new RunSettings().With("medium", "test1"), (run, option) => run.With(option[0][2..], double.Parse(option[1], null))));
            var (plan, forecast) = (input.Plan(default), input.Expected(inverts: true, default)!.Value + Forecast.Overhead);
            double order = plan.Controls.Shapes.Count * plan.Controls.Shifts, steps = plan.Controls.Shapes.Count * plan.Times.Count;
            double bytes = 4 * steps * plan.Line.Receivers.Count + 12 * order * order;
            var command = Command.Measure(Command.Current, ["run", "test1", .. options]);
            yield return Row(job == "" ? "as it is" : $"`{job}`", order, $"{Math.Pow(order, 3) / 6e9:F1}",
                $"{steps * plan.Box.Speeds.Length / 1e9:F1}", $"{bytes / 1e9:F2}",
                $"{command.Seconds:F1} s", $"{forecast.Seconds:F1} s", $"{command.Gigabytes:F1}", $"{forecast.Bytes / 1e9:F1}");
        }
    }
}
