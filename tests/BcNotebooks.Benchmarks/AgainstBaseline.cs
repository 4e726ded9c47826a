using System.Diagnostics;
using System.Text.Json.Nodes;
using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>Our solver beside the tuned C baseline. The two take turns, and each figure is a median.</summary>
internal static class AgainstBaseline
{
    private const int Rounds = 7;

    // The box on which the two stencils are compared.
    private const int Columns = 720, Rows = 210, Steps = 1000, Shots = 32;

    public static IEnumerable<string> Table()
    {
        var scratch = Directory.CreateTempSubdirectory("bcnotebooks-");
        string baseline = Path.Combine(scratch.FullName, "stencil");
        string survey = Path.Combine(scratch.FullName, "survey.npz");
        string[] flags = ["-O3", "-march=native", "-ffast-math", "-fopenmp"];
        Run("gcc", [.. flags, Reference("baseline/stencil.c"), "-o", baseline]);

        yield return Header("Work", "Ours", "Compared with", "Ratio");
        double[] rates = Medians(StencilRate, () => RunBaseline(baseline, Columns, Rows, Steps, Shots).Rate);
        yield return Row(
            $"The stencil alone on {Columns} × {Rows} nodes",
            $"{rates[0]:F1} Gnodes/s", $"C: {rates[1]:F1} Gnodes/s", $"{rates[0] / rates[1]:F2}");

        double[] seconds = Medians(
            () => SolverSeconds(survey, cores: null),
            () => RunBaseline(baseline, columns: 1189, rows: 303, steps: 1217, shots: 31).Seconds,
            () => SolverSeconds(survey, cores: 1));
        yield return Row(
            "The solves of `bcm simulate test2 --cell 0.005 --shapes 31`",
            $"{seconds[0]:F2} s", $"C on the full box: {seconds[1]:F2} s", $"{seconds[1] / seconds[0]:F2}");
        yield return Row(
            "The same, all cores against one",
            $"{seconds[0]:F2} s", $"one core: {seconds[2]:F2} s", $"{seconds[2] / seconds[0]:F2}");
        scratch.Delete(recursive: true);
    }

    private static (double Seconds, double Rate) RunBaseline(
        string program, int columns, int rows, int steps, int shots)
    {
        string[] words = Run(program, [$"{columns}", $"{rows}", $"{steps}", $"{shots}"]).Split(' ');
        return (double.Parse(words[1], null), double.Parse(words[3], null));
    }

    private static double SolverSeconds(string survey, int? cores)
    {
        string[] simulate = ["simulate", "test2", "--cell", "0.005", "--shapes", "31", "--json", "--out", survey];
        string summary = Run(Programs.Dotnet, [Command.Program, .. simulate], cores);
        return (double)JsonNode.Parse(summary)!["seconds"]!;
    }

    /// <summary>Updates every node at every step, one shot to a core, as the baseline does.</summary>
    private static double StencilRate()
    {
        var scheme = new Leapfrog(
            new(new(0, 1, Columns), new(0, -1, Rows), [.. Enumerable.Repeat(1.0, Columns * Rows)]), 0.5);
        double[] shape = new double[Columns];
        shape.AsSpan(Columns / 4, Columns / 2).Fill(1);
        double[] pulse = [.. Enumerable.Range(0, 20).Select(n => (double)Math.Min(n, 20 - n))];
        long updates = 0;
        var clock = Stopwatch.StartNew();
        Work.For(Shots, () => new Propagator(scheme), (_, shot) =>
        {
            shot.Start(new BoundarySource(scheme, new([(shape, pulse)])), null, scheme.Everywhere());
            shot.AdvanceTo(Steps);
            Interlocked.Add(ref updates, shot.Updates);
        }, default);
        return updates / clock.Elapsed.TotalSeconds / 1e9;
    }

    private static double[] Medians(params Func<double>[] contestants)
    {
        double[] Round(int _) => Array.ConvertAll(contestants, measure => measure());
        double[][] rounds = [.. Enumerable.Range(0, Rounds).Select(Round)];
        return [.. contestants.Select((_, k) => rounds.Select(round => round[k]).Median())];
    }
}
