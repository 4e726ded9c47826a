using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>Our code beside the tuned C baseline. The two take turns, and each figure is the median of the rounds.</summary>
internal static class Speed
{
    private const int Rounds = 7;

    public static IEnumerable<string> Table()
    {
        var scratch = Directory.CreateTempSubdirectory("bcnotebooks-");
        string stencil = Path.Combine(scratch.FullName, "stencil"), output = Path.Combine(scratch.FullName, "out");
        Run("gcc", ["-O3", "-march=native", "-ffast-math", "-fopenmp", Reference("baseline/stencil.c"), "-o", stencil]);
        yield return $"{Processor()}, {Environment.ProcessorCount} cores, {Stencil.Best} instructions, {RuntimeInformation.FrameworkDescription}.\n";
        yield return Header("Work", "Ours", "Compared with", "Ratio");

        double[] rates = Medians(StencilRate, () => Baseline(3, "720", "210", "1000", "32"));
        yield return Row("The stencil alone on 720 × 210 nodes, per node updated", $"{rates[0]:F1} Gnodes/s", $"C: {rates[1]:F1} Gnodes/s", $"{rates[0] / rates[1]:F2}");
        double[] seconds = Medians(() => Simulate(null), () => Baseline(1, "1189", "303", "1217", "31"), () => Simulate(1));
        yield return Row("`bcm simulate test2 --cell 0.005 --shapes 31`, its `seconds`", $"{seconds[0]:F3} s", $"C on the full box: {seconds[1]:F3} s", $"{seconds[1] / seconds[0]:F2}");
        yield return Row("The same, all cores against one", $"{seconds[0]:F3} s", $"one core: {seconds[2]:F3} s", $"{seconds[2] / seconds[0]:F2}");
        foreach (var (shapes, shifts) in new[] { (31, 32), (64, 64) })
        {
            var job = Growth.Measure(shapes, shifts, 0);
            yield return Row($"From survey to speed, {shapes} × {shifts} controls, warm", $"{job.Inverting:F2} s, {job.Megabytes:F0} MB", "", "");
        }
        yield return Row("`bcm run test1`, the whole process", $"{Medians(() => Seconds(() => Bcm(null, "run", "test1", "--out", output)))[0]:F2} s", "", "");
        yield return Row("`bcm paper`, all six tests", $"{Seconds(() => Bcm(null, "paper", "--out", output)):F1} s", "", "");
        yield return Row("`bcm invert test1.npz --refine`", $"{Seconds(() => Bcm(null, "invert", Reference("surveys/test1.npz"), "--refine", "--out", output)):F1} s", "", "");
        var walkthrough = NotebookFile.Read(Path.Combine(Checkout.NotebookFolder, "walkthrough.ipynb")).ExecuteAsync().GetAwaiter().GetResult();
        yield return Row("The walkthrough, all cells", walkthrough.Error ?? $"{walkthrough.Cells.Sum(cell => cell.Result?.Duration.TotalSeconds):F1} s", "", "");
        scratch.Delete(recursive: true);

        double Baseline(int word, params string[] sizes) => double.Parse(Run(stencil, sizes).Split(' ')[word], null);

        double Simulate(int? cores) =>
            (double)JsonNode.Parse(Bcm(cores, "simulate", "test2", "--cell", "0.005", "--shapes", "31", "--json", "--out", output + ".npz"))!["seconds"]!;
    }

    public static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>Every node at every step, one shot to a core, as the baseline does it.</summary>
    private static double StencilRate()
    {
        const int Columns = 720, Rows = 210, Steps = 1000;
        var scheme = new Leapfrog(new(new(0, 1, Columns), new(0, -1, Rows), [.. Enumerable.Repeat(1.0, Columns * Rows)]), 0.5);
        double[] shape = [.. Enumerable.Range(0, Columns).Select(i => i is >= Columns / 4 and < 3 * Columns / 4 ? 1.0 : 0)];
        double[] pulse = [.. Enumerable.Range(0, 20).Select(n => (double)Math.Min(n, 20 - n))];
        long updates = 0;
        double seconds = Seconds(() => Work.For(32, () => new Shot(scheme), (_, shot) =>
        {
            shot.Start(new([(shape, pulse)]), scheme.Everywhere());
            shot.AdvanceTo(Steps);
            Interlocked.Add(ref updates, shot.Updates);
        }, default));
        return updates / seconds / 1e9;
    }

    private static string Bcm(int? cores, params string[] arguments) =>
        Run(Programs.Dotnet, [Path.Combine(AppContext.BaseDirectory, "bcm.dll"), .. arguments], cores);

    private static double[] Medians(params Func<double>[] contestants)
    {
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(contestants, measure => measure()))];
        return [.. contestants.Select((_, k) => rounds.Select(round => round[k]).Median())];
    }

    private static string Processor() => Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER")
        ?? (File.Exists("/proc/cpuinfo") ? File.ReadLines("/proc/cpuinfo") : []).FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':')[1].Trim()
        ?? $"{RuntimeInformation.ProcessArchitecture}";
}
