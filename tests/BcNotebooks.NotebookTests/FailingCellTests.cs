namespace BcNotebooks.NotebookTests;

public class FailingCellTests(LoadedKernel kernel) : IClassFixture<LoadedKernel>
{
    private const string Fail = "T Fail<T>(T value) => throw new Exception(\"It broke.\");";

    [Theory]
    [InlineData("Controls.Tents(7).Shifted(8, observationTime: -1)", "must be a positive number, but is -1.")]
    [InlineData("throw new Exception(\"Expected: rain.\");", "Expected: rain.")]
    [InlineData("Parallel.For(0, 1, _ => throw new InputException(\"Too wet.\"));", "Too wet.")]
    public async Task Bad_input_and_a_failed_claim_are_one_sentence(string code, string ending)
    {
        string error = await ErrorAsync(code);

        Assert.EndsWith(ending, error);
        Assert.DoesNotMatch("\n|Exception", error);
    }

    [Fact]
    public async Task A_fault_in_code_keeps_its_type_and_its_stack_down_to_the_cell()
    {
        string error = await ErrorAsync("int First(int[] values) => values[0]; First([])");

        Assert.Matches(@"^System\.IndexOutOfRangeException[\s\S]*\.First\(", error);
        Assert.DoesNotContain("CodeAnalysis", error);
    }

    [Fact]
    public async Task What_a_failed_cell_did_not_reach_keeps_its_earlier_value()
    {
        await kernel.RunAsync(Fail + """
            int zero = 1, set = 2, count = 3; var rows = new[] { new { A = 4 } }; var pair = (5.0, "x");
            """);
        const string Cell = """
            int zero = 0, set = 20, count = Fail(30); var rows = new[] { new { A = 40 } }; var pair = (50.0, "y");
            """;

        string first = await ErrorAsync(Cell), second = await ErrorAsync(Cell);

        Assert.Equal("It broke.\nNot computed anew, so the earlier value stays: count, rows, pair.", first);
        Assert.Equal(first, second);
        Assert.Equal("0 20 3 4 (5, x)",
            (await kernel.RunAsync("""Console.Write($"{zero} {set} {count} {rows[0].A} {pair}");""")).Text);
    }

    [Fact]
    public async Task A_value_that_cannot_be_kept_is_named()
    {
        await kernel.RunAsync(Fail + "var thing = 1.5;");

        Assert.EndsWith("the earlier value is lost: thing.", await ErrorAsync("var thing = Fail(\"text\");"));
    }

    [Fact]
    public async Task The_progress_bar_goes_when_a_cell_fails()
    {
        using var limit = Notebooks.HangLimit();
        var result = await kernel.Session.RunAsync("""
            for (var i = 0; i < 2; i++) { WorkStatus.DefaultObserver.Report(new("Work", 0.5)); await Task.Delay(700); }
            throw new Exception("It broke.");
            """, limit.Token);

        Assert.Contains(result.History, output => output.Text.Contains("<progress"));
        Assert.Equal(("", "It broke."), (result.Text, result.Error));
    }

    [Fact]
    public async Task A_medium_in_other_units_than_its_aperture_is_drawn_with_a_hint()
    {
        const string Code = "var fast = Medium.FromSpeed((x1, x2) => 1500 - 500 * x2); "
            + "display(fast.TraceRays(1)); fast.Plot(fast.TraceRays(1))";
        List<Cell> cells =
        [
            new("code", "", await kernel.RunAsync(LoadedKernel.Setup)),
            new("code", Code, await kernel.RunAsync(Code)),
        ];

        Assert.Matches("units( |\\\\u003cbr>)of", cells[1].Result.Text);
        Assert.Equal(2, await Browser.AssertDrawsAsync(NotebookPage.Render(new NotebookFile("units.ipynb", cells))));
        Assert.Contains("Check the units",
            await ErrorAsync("Simulation.Plan(fast, Controls.Tents(31).Shifted(32, 1))"));
    }

    private async Task<string> ErrorAsync(string code)
    {
        using var limit = Notebooks.HangLimit();
        return (await kernel.Session.RunAsync(code, limit.Token)).Error;
    }
}
