using static BcNotebooks.Benchmarks.Manual;

namespace BcNotebooks.Benchmarks;

/// <summary>The time and memory of the commands that users run most, and the time of the walkthrough.</summary>
internal static class WholeCommands
{
    public static IEnumerable<string> Table()
    {
        string[] marmousi =
            ["run", Reference("models/marmousi_dz10.mat"), "--dx", "10", "--aperture", "700", "8700", "--time", "1"];
        string[] surveys = ["test1", "test3", "test4-metres", "layers"];
        string[][] commands =
        [
            ["run", "test1"],
            ["run", "test1", "--shapes", "64", "--shifts", "64"],
            ["run", "test1", "--shifts", "144"],
            ["simulate", "test2", "--cell", "0.005"],
            ["paper"],
            ["sweep", Path.Combine(Checkout.Root, "data", "studies", "regularisation.json")],
            .. surveys.Select(name => new[] { "invert", Reference($"surveys/{name}.npz"), "--refine" }),
            [.. marmousi, "--refine"],
            InvertShots("seabed-free", "water-free", "free"),
            [.. InvertShots("seabed-free", "water-free", "free"), "--refine"],
            InvertShots("seabed-open", "water-open", "open"),
            InvertShots("marmousi-free", "marmousi-water", "free"),
            [.. InvertShots("marmousi-free", "marmousi-water", "free"), "--refine"],
        ];
        yield return Machine.Description + "\n";
        yield return Header("Work", "Time", "Memory in GB");
        foreach (string[] arguments in commands)
        {
            var command = Command.MedianOfThree(arguments);
            string typed = string.Join(' ', arguments.Select(Path.GetFileName));
            yield return Row($"`bcm {typed}`", $"{command.Seconds:F1} s", $"{command.Gigabytes:F1}");
        }
        yield return Row("All cells of the walkthrough, once", $"{WalkthroughSeconds():F1} s", "");
    }

    private static string[] InvertShots(string records, string reference, string top) =>
        ["invert", Reference($"shots/{records}.npz"), "--top", top, "--reference", Reference($"shots/{reference}.npz")];

    private static double WalkthroughSeconds()
    {
        string path = Path.Combine(Checkout.NotebookFolder, "walkthrough.ipynb");
        var notebook = NotebookFile.Read(path).ExecuteAsync().Result;
        if (notebook.Error is not null) throw new InvalidOperationException(notebook.Error);
        return notebook.Cells.Sum(cell => cell.Result?.Duration.TotalSeconds ?? 0);
    }
}
