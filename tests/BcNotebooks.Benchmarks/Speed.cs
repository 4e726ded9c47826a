using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>Our code beside the tuned C baseline. The two take turns, and each figure is the median of the rounds.</summary>
internal static class Speed
{
    private const int Rounds = 7;

    public static string Machine =>
        $"{Processor()}, {Environment.ProcessorCount} cores, {Stencil.Best} instructions, {RuntimeInformation.FrameworkDescription}.";

    public static IEnumerable<string> Table()
    {
        var scratch = Directory.CreateTempSubdirectory("bcnotebooks-");
        yield return Machine + "\n";
        yield return Header("Work", "Ours", "Compared with", "Ratio");
        foreach (string row in AgainstBaseline(scratch.FullName).Concat(WholeJobs())) yield return row;
        scratch.Delete(recursive: true);
    }

    public static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    private static IEnumerable<string> AgainstBaseline(string scratch)
    {
        string stencil = Path.Combine(scratch, "stencil"), survey = Path.Combine(scratch, "survey.npz");
        Run("gcc", ["-O3", "-march=native", "-ffast-math", "-fopenmp", Reference("baseline/stencil.c"), "-o", stencil]);
        double[] rates = Medians(StencilRate, () => Baseline(3, "720", "210", "1000", "32"));
        yield return Row("The stencil alone on 720 × 210 nodes, per node updated",
            $"{rates[0]:F1} Gnodes/s", $"C: {rates[1]:F1} Gnodes/s", $"{rates[0] / rates[1]:F2}");
        double[] seconds = Medians(() => Simulate(null), () => Baseline(1, "1189", "303", "1217", "31"), () => Simulate(1));
        yield return Row("`bcm simulate test2 --cell 0.005 --shapes 31`, its `seconds`",
            $"{seconds[0]:F3} s", $"C on the full box: {seconds[1]:F3} s", $"{seconds[1] / seconds[0]:F2}");
        yield return Row("The same, all cores against one",
            $"{seconds[0]:F3} s", $"one core: {seconds[2]:F3} s", $"{seconds[2] / seconds[0]:F2}");

        double Baseline(int word, params string[] sizes) => double.Parse(Run(stencil, sizes).Split(' ')[word], null);

        double Simulate(int? cores) => (double)JsonNode.Parse(
            Bcm(cores, "simulate", "test2", "--cell", "0.005", "--shapes", "31", "--json", "--out", survey))!["seconds"]!;
    }

    private static IEnumerable<string> WholeJobs()
    {
        string study = Path.Combine(Checkout.Root, "data", "studies", "regularisation.json");
        double[] seconds = Medians(() => Whole("sweep", study), () => Whole(
            "invert", Reference("shots/seabed-open.npz"), "--top", "open", "--reference", Reference("shots/water-open.npz")));
        yield return Alone("`bcm invert seabed-open.npz --top open --reference water-open.npz`", $"{seconds[1]:F2} s");
        yield return Alone("`bcm sweep`, 10 × 10 values of α and smoothing", $"{seconds[0]:F2} s");
        yield return Alone("`bcm paper`, all six tests", $"{Whole("paper"):F1} s");
        var notebook = NotebookFile.Read(Path.Combine(Checkout.NotebookFolder, "walkthrough.ipynb")).ExecuteAsync().Result;
        yield return Alone("The walkthrough, all cells",
            notebook.Error ?? $"{notebook.Cells.Sum(cell => cell.Result?.Duration.TotalSeconds):F1} s");

        static string Alone(string work, string ours) => Row(work, ours, "", "");

        static double Whole(params string[] arguments) => Command.Measure(Command.Current, arguments).Seconds;
    }

    /// <summary>Every node at every step, one shot to a core, as the baseline does it.</summary>
    private static double StencilRate()
    {
        const int Columns = 720, Rows = 210, Steps = 1000;
        var scheme = new Leapfrog(new(new(0, 1, Columns), new(0, -1, Rows), [.. Enumerable.Repeat(1.0, Columns * Rows)]), 0.5);
        double[] shape = [.. Enumerable.Range(0, Columns).Select(i => i is >= Columns / 4 and < 3 * Columns / 4 ? 1.0 : 0)];
        double[] pulse = [.. Enumerable.Range(0, 20).Select(n => (double)Math.Min(n, 20 - n))];
        long updates = 0;
        double seconds = Seconds(() => Work.For(32, () => new Propagator(scheme), (_, shot) =>
        {
            shot.Start(new BoundarySource(scheme, new([(shape, pulse)])), null, scheme.Everywhere());
            shot.AdvanceTo(Steps);
            Interlocked.Add(ref updates, shot.Updates);
        }, default));
        return updates / seconds / 1e9;
    }

    private static string Bcm(int? cores, params string[] arguments) =>
        Run(Programs.Dotnet, [Command.Current, .. arguments], cores);

    private static double[] Medians(params Func<double>[] contestants)
    {
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(_ => Array.ConvertAll(contestants, measure => measure()))];
        return [.. contestants.Select((_, k) => rounds.Select(round => round[k]).Median())];
    }

    private static string Processor()
    {
        string[] facts = File.Exists("/proc/cpuinfo") ? File.ReadAllLines("/proc/cpuinfo") : [];
        return Array.Find(facts, line => line.StartsWith("model name", StringComparison.Ordinal))?.Split(':')[1].Trim()
            ?? Environment.GetEnvironmentVariable("PROCESSOR_IDENTIFIER") ?? $"{RuntimeInformation.ProcessArchitecture}";
    }
}
