using System.Text.Json.Nodes;

namespace BcNotebooks.NotebookTests;

[Collection(nameof(EveryNotebookTests))]
public class EveryNotebookTests
{
    [Theory, MemberData(nameof(Notebooks.All), MemberType = typeof(Notebooks))]
    public void Has_no_outputs_and_names_its_kernel_for_Jupyter_and_VS_Code(string name)
    {
        var notebook = JsonNode.Parse(File.ReadAllText(Notebooks.PathOf(name)));

        // In format 4.5 a cell added in Jupyter 6 has no id. The saved notebook then loses its trust, and its
        // figures go blank.
        Assert.Equal((4, 4), ((int)notebook["nbformat"], (int)notebook["nbformat_minor"]));
        Assert.Equal(KernelTool.Name, (string)notebook["metadata"]["kernelspec"]["name"]);
        Assert.Equal("C#", (string)notebook["metadata"]["language_info"]["name"]);
        Assert.Equal("csharp", (string)notebook["metadata"]["polyglot_notebook"]["kernelInfo"]["defaultKernelName"]);
        Assert.All(notebook["cells"].AsArray().Where(cell => (string)cell["cell_type"] == "code"), cell =>
        {
            Assert.Empty(cell["outputs"].AsArray());
            Assert.Null(cell["execution_count"]);
        });
    }

    [Theory, MemberData(nameof(Notebooks.All), MemberType = typeof(Notebooks))]
    public async Task Runs_to_its_end_with_one_copy_of_plotly_within_VS_Codes_10_MB(string name)
    {
        var notebook = await ExecutedAsync(name);

        Assert.True(notebook.Error is null, notebook.Error);
        Assert.Single(notebook.Cells,
            cell => cell.Result?.Text.Contains("* plotly.js v", StringComparison.Ordinal) == true);
        // As Jupyter saves it: in UTF-8, with quotes and backslashes escaped, and each line as an indented string.
        var text = string.Concat(notebook.Cells.Select(cell => cell.Source + cell.Result?.Text));
        var added = text.Sum(c => c switch { '"' or '\\' => 1, '\n' => 12, _ => 0 });
        var saved = System.Text.Encoding.UTF8.GetByteCount(text) + added;
        Assert.InRange(saved, 1, 9_900_000);
    }

    [Theory, MemberData(nameof(Notebooks.All), MemberType = typeof(Notebooks))]
    public async Task Draws_its_figures_and_formulas_with_no_network(string name) =>
        Assert.NotEqual(0, await Browser.AssertDrawsAsync(NotebookPage.Render(await ExecutedAsync(name))));

    // The tests of a class run in turn. So the first has all notebooks executed, which keeps the cores busy.
    private static async Task<NotebookFile> ExecutedAsync(string name)
    {
        await Notebooks.ExecuteAllAsync();
        return await Notebooks.ExecutedAsync(name);
    }
}
