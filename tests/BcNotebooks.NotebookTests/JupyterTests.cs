using System.Text.Json.Nodes;

namespace BcNotebooks.NotebookTests;

public class JupyterTests
{
    [Fact]
    public async Task The_walkthrough_runs_through_nbconvert()
    {
        using var jupyter = await PrivateJupyter.CreateAsync("nbconvert");
        using var limit = Notebooks.HangLimit();

        var (exitCode, output) = await Programs.RunAsync(
            jupyter.Command("--execute", "--to", "notebook", "--output-dir", ".",
                Notebooks.PathOf("walkthrough.ipynb")),
            limit.Token);

        Assert.True(exitCode == 0, output);
        var saved = await File.ReadAllTextAsync(jupyter.Folder["walkthrough.ipynb"]);
        Assert.InRange(saved.Split("class=\\\"bc-figure").Length - 1, 8, 30);
        Assert.DoesNotContain("bc-progress", saved);
    }

    [Fact]
    public async Task Kernels_that_start_together_do_not_look_for_the_same_port()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "On Windows the kernel has no launcher.");
        using var data = new TempFolder();
        var registration = JsonNode.Parse(await File.ReadAllTextAsync(await KernelTool.RegisterAsync(data.Path)));
        string[] launcher =
            [.. registration["argv"].AsArray().GetValues<string>().TakeWhile(word => word != Programs.Dotnet)];

        var runs = await Task.WhenAll(Enumerable.Range(0, 2)
            .Select(_ => Programs.RunAsync(new(launcher[0], [.. launcher[1..], "echo"]))));

        Assert.All(runs, run => Assert.Matches(@"^--http-port-range \d+-\d+", run.Output));
        Assert.NotEqual(runs[0].Output, runs[1].Output);
    }

    [Fact]
    public async Task Registering_keeps_a_copy_of_another_registration_and_stays_on_this_machine()
    {
        using var data = new TempFolder();
        var file = await KernelTool.RegisterAsync(data.Path);
        await File.WriteAllTextAsync(file, "mine");

        await KernelTool.RegisterAsync(data.Path);

        Assert.Equal("mine", await File.ReadAllTextAsync(file + ".bak"));
        Assert.Contains("--http-local-only", await File.ReadAllTextAsync(file));
    }
}
