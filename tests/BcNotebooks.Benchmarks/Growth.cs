using System.Diagnostics;
using System.Text.Json;
using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>How time and memory grow with the job. Each job runs in a process of its own, so that its peak memory is its own.</summary>
internal static class Growth
{
    public static IEnumerable<string> Table()
    {
        yield return Header(
            "Job", "Nodes", "Samples", "Unknowns", "Simulating", "ps per node, step and shot", "Inverting", "Survey", "Peak memory");
        (string Name, int Shapes, int Shifts, double Cell)[] jobs =
        [
            ("usual", 31, 32, 1 / 96.0), ("3 × nodes", 31, 32, 1 / 176.0), ("10 × nodes", 31, 32, 1 / 320.0),
            ("3 × shapes", 95, 32, 1 / 192.0), ("10 × shapes", 319, 12, 1 / 160.0),
            ("3 × samples", 31, 144, 1 / 96.0), ("10 × samples", 7, 480, 1 / 96.0),
        ];
        foreach (var (name, shapes, shifts, cell) in jobs)
        {
            var job = Measure(shapes, shifts, cell);
            yield return Row(name, job.Nodes, job.Samples, $"{shapes} × {shifts}", $"{job.Simulating:F2} s",
                $"{1e12 * job.Simulating / job.Nodes / job.Samples / shapes:F0}", $"{job.Inverting:F2} s",
                $"{job.SurveyMegabytes:F0} MB", $"{job.Megabytes:F0} MB");
        }
    }

    /// <summary>A cell of 0 is the default one.</summary>
    public static Job Measure(int shapes, int shifts, double cell) =>
        JsonSerializer.Deserialize<Job>(Run(Programs.Dotnet, [typeof(Growth).Assembly.Location, "job", $"{shapes}", $"{shifts}", $"{cell:R}"]))!;

    public static string RunJob(int shapes, int shifts, double cell)
    {
        for (int warmUp = 0; warmUp < 3; warmUp++) Reconstruction.From(Survey.Simulate(Media.Test1, Controls.Tents(15).Shifted(16, 1)));
        var plan = Simulation.Plan(Media.Test1, Controls.Tents(shapes).Shifted(shifts, 1), cell > 0 ? cell : null);
        Survey survey = null!;
        double simulating = Speed.Seconds(() => survey = plan.Run()), inverting = Speed.Seconds(() => Reconstruction.From(survey));
        using var process = Process.GetCurrentProcess();
        return JsonSerializer.Serialize(new Job(plan.X1.Count * plan.X2.Count, plan.Times.Count, simulating, inverting,
            4e-6 * shapes * plan.X1.Count * plan.Times.Count, process.PeakWorkingSet64 / 1e6));
    }

    internal sealed record Job(int Nodes, int Samples, double Simulating, double Inverting, double SurveyMegabytes, double Megabytes);
}
