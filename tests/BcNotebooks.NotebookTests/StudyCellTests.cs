namespace BcNotebooks.NotebookTests;

public class StudyCellTests(LoadedKernel kernel) : IClassFixture<LoadedKernel>
{
    private const string Study = """
        Study.Of(g => Medium.FromSpeed((x1, x2) => 1 - g * x2), "gradient")
            .With("shapes", 7).With("shifts", 8).With("time", 0.5)
            .Vary("gradient", 0, 0.5).Vary("basis", "tents", "<img>").Run()
        """;

    [Fact]
    public async Task A_study_shows_as_a_small_table_that_tells_of_failed_runs()
    {
        var html = (await kernel.RunAsync(Study)).Text;

        Assert.Contains("<th>gradient</th><th>basis</th><th>core_median</th>", html);
        Assert.Contains("<b>Warning:</b> 2 of 4 runs failed", html);
        Assert.DoesNotContain("<img>", html);
        Assert.InRange(html.Length, 1, 10_000);
    }

    [Fact]
    public async Task Rows_and_columns_are_read_with_plain_CSharp()
    {
        await kernel.RunAsync($"var table = {Study};");

        Assert.Contains("2 0.25 2", (await kernel.RunAsync("""
            var good = table.Where("basis", "tents");
            var rows = table.Frame.Where(row => row.Value.GetAs<double>("gradient") > 0);
            Console.Write($"{good["core_median"].Length} {good.Frame["gradient"].Mean()} {rows.RowCount}");
            """)).Text);
        Assert.Contains("<td>tents</td>", (await kernel.RunAsync("table.Best()")).Text);
    }
}
