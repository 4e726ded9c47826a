using System.Diagnostics;
using System.Text.RegularExpressions;

namespace BcNotebooks.NotebookTests;

public class InterruptTests
{
    [Fact]
    public async Task An_interrupt_ends_long_work_and_keeps_the_variables()
    {
        using var folder = new TempFolder();
        await AssertStopsAsync(folder.Path, Notebooks.PathOf("setup.csx"), () => KernelTool.RegisterAsync(folder.Path),
            "Survey.Simulate(Media.Test1, Controls.Tents(31).Shifted(32, 1), cell: 0.004, scheme: Scheme.Weno)",
            "while (true) result.Gram.Eigenvalues();",
            "while (true) result.Refine();",
            "while (!Notebook.Interrupt.IsCancellationRequested) { } _ = result.Solution.ConditionNumbers;");
    }

    /// <summary>Interrupts each cell through Jupyter's client, in the kernel registered in a data folder.</summary>
    internal static async Task AssertStopsAsync(
        string jupyterData, string setup, Func<Task> register, params string[] cells)
    {
        // The first line of a script of Jupyter's names the Python that has its client.
        var script = Programs.Find("jupyter-nbconvert");
        var python = script is null ? "" : File.ReadLines(script).First().TrimStart('#', '!', ' ');
        Assert.SkipWhen(!File.Exists(python) || !python.Contains("python"),
            "No script jupyter-nbconvert is on the PATH.");
        await register();
        string[] arguments =
        [
            Path.Combine(Checkout.Root, "tests", "BcNotebooks.NotebookTests", "interrupt.py"),
            $"#load \"{setup}\"",
            "var result = Reconstruction.From(Survey.Simulate(Media.Test1, Controls.Tents(15).Shifted(16, 1)));",
            .. cells.Select(cell => $"Console.WriteLine(\"started\"); {cell}"),
            "Console.Write($\"{result.Solution.ConditionNumbers.Count} layers\");",
        ];
        var start = new ProcessStartInfo(python, arguments) { Environment = { ["JUPYTER_PATH"] = jupyterData } };
        using var limit = Notebooks.HangLimit();

        var (exitCode, output) = await Programs.RunAsync(start, limit.Token);

        Assert.True(exitCode == 0, output);
        Assert.Equal(cells.Length, Regex.Count(output, @"(?m)^Interrupted\. Your variables are kept\.\|error"));
        Assert.Equal(2, Regex.Count(output, "Queued, stopping on errors: ok error aborted aborted"));
        Assert.Contains("Queued, going on: ok error ok ok", output);
        Assert.Contains("16 layers|ok", output);
    }
}
