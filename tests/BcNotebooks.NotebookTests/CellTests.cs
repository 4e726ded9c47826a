namespace BcNotebooks.NotebookTests;

public class CellTests(LoadedKernel kernel) : IClassFixture<LoadedKernel>
{
    private const string OwnChart =
        """Chart.Line<double, double, string>([0.0, 1.0], [2.0, 3.0], Name: "</script><!--")""";

    [Fact]
    public async Task Numbers_have_a_decimal_point_under_any_locale() =>
        Assert.Equal("1.5", (await kernel.RunAsync("Console.Write($\"{1.5}\");")).Text);

    [Fact]
    public async Task The_example_in_the_readme_recovers_the_speed()
    {
        var example = File.ReadAllText(Path.Combine(Checkout.Root, "README.md")).Split("```csharp")[1].Split("```")[0];
        Assert.Matches(@"^core (0\.\d|1\.[0-4])", (await kernel.RunAsync(example)).Text);
    }

    [Fact]
    public async Task Every_answer_of_the_library_by_task_runs()
    {
        using var folder = new TempFolder();
        await File.WriteAllTextAsync(folder["vp.csv"], "1500,1500,1500,1500\n1600,1610,1620,1630\n");
        var answers = File.ReadAllText(Path.Combine(Checkout.Root, "docs", "tasks.md")).Split("```csharp")[1..];
        const string Errors = "Console.Write(new[] { result.Speed, speed, fromShots.Speed, boxed.Speed }"
            + ".Max(map => map.CompareWith(medium).Core.Median));";
        string[] sources =
            [$"#load \"{Notebooks.PathOf("setup.csx")}\"", .. answers.Select(text => text.Split("```")[0]), Errors];
        List<Cell> cells = [.. sources.Select(code => new Cell("code", code))];

        var notebook = await new NotebookFile(folder["tasks.ipynb"], cells).ExecuteAsync();

        Assert.True(notebook.Error is null, notebook.Error);
        Assert.InRange(double.Parse(notebook.Cells[^1].Result.Text, null), 0, 3);
        Assert.True(File.Exists(folder["speeds.html"]) && File.Exists(folder["results/lens/speed.csv"]));
    }

    [Fact]
    public async Task The_call_of_each_step_has_an_example_that_runs_and_a_link_to_the_manual()
    {
        string[] inOrder =
        [
            "Controls.Tents", "Controls.Gaussians", "Shapes.Shifted", "Simulation.Plan", "Simulating.Simulate",
            "Preparing.Prepare", "GramSystem.From", "Tikhonov.Solve", "AmplitudeFormula.Images", "Images.Smooth",
            "Images.RayMap", "Differentiation.Differentiate", "Comparing.CompareWith", "Reconstruction.From",
            "Correcting.Correct", "Refining.Refine", "ShotSimulating.Simulate", "Converting.Convert",
        ];
        var api = ApiCatalog.Load();
        var comments = inOrder.Select(call => api.Members.Where(member => $"{member.Owner.Name}.{member.Name}" == call)
            .Select(member => api.CommentOf(member.Info))
            .Where(comment => comment.Element("seealso") is not null).ToList()).ToList();
        Assert.All(comments, Assert.NotEmpty);
        var examples = comments.SelectMany(overloads => overloads).Select(comment => comment.Element("example").Value);

        var result = await kernel.RunAsync(
            $"{{ {string.Join('\n', examples)} "
            + "Console.Write(Math.Max(median, fromShots.CompareWith(Media.Test1).Core.Median)); }");

        Assert.InRange(double.Parse(result.Text, System.Globalization.CultureInfo.InvariantCulture), 0, 3);
    }

    [Fact]
    public async Task A_moving_curve_plays_within_axes_that_stand_still()
    {
        const string Code = """
            Figure.Lines("x", "u", Curve.Of("still", x => 0, 0, 1),
                Curve.Moving("wave", new[] { 5, 2, 1 }.Select(top => new Curve($"top {top}", [0, 1], [0, top]))))
            """;
        var cell = await kernel.RunAsync(Code);
        await using var browser = await Browser.OpenAsync();
        await browser.Page.SetContentAsync(Views.Page.PlotlyScript + cell.Text);
        await browser.WaitForFiguresAsync(1);
        const string Plot = "document.querySelector('.js-plotly-plot')";
        Assert.Equal(1, await browser.Page.EvaluateAsync<int>($"{Plot}.data[1].y[1]"));
        await browser.Page.EvaluateAsync(
            $"window.tops = []; void {Plot}.on('plotly_animatingframe', e => tops.push(e.frame.data[0].y[1]))");

        await browser.Page.GetByText("Play").ClickAsync(new() { Force = true });

        await browser.Page.WaitForFunctionAsync("tops.join() === '5,2,1'");
        Assert.InRange(await browser.Page.EvaluateAsync<double>($"{Plot}.layout.yaxis.range[1]"), 5, 5.5);
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task Own_charts_draw_offline_before_and_after_a_first_cell_that_was_run_again()
    {
        List<Cell> cells = [];
        foreach (var code in new[] { OwnChart, $"Figure.From({OwnChart})", LoadedKernel.Setup, OwnChart })
        {
            cells.Add(new Cell("code", code, await kernel.RunAsync(code)));
        }

        Assert.InRange(cells[^1].Result.Text.Length, 1, 50_000);
        Assert.Equal(3, await Browser.AssertDrawsAsync(NotebookPage.Render(new NotebookFile("own.ipynb", cells))));
    }

    [Fact]
    public async Task Without_the_first_cells_output_every_figure_says_what_to_do_and_is_drawn_once_that_is_back()
    {
        var cell = await kernel.RunAsync($"display({OwnChart}); Media.Test1");
        await using var browser = await Browser.OpenAsync();
        await browser.Page.SetContentAsync(cell.Text);
        Assert.Equal(2, await browser.Page.GetByText("expand the output of the first cell").CountAsync());

        await browser.Page.AddScriptTagAsync(
            new() { Content = Views.Page.PlotlyScript["<script>".Length..^"</script>".Length] });
        Assert.Equal(2, await browser.WaitForFiguresAsync(2));
        Assert.Equal(0, await browser.Page.Locator(".bc-notice").CountAsync());
    }

    [Fact]
    public async Task Plotly_NET_works_as_its_manual_shows_with_or_without_its_namespace()
    {
        using var own = await KernelSession.StartAsync(Notebooks.PathOf("paper"));
        string[] sources =
        [
            LoadedKernel.Setup,
            """
            var dots = Chart.Scatter<double, double, string>([1.0, 2.0], [5.0, 9.0], StyleParam.Mode.Markers,
                    MarkerColor: Color.fromString("red"))
                .WithTraceInfo("dots", ShowLegend: true).WithXAxisStyle<double, double, string>(TitleText: "x");
            var surface = Chart.Surface<double, double, double, string>([[1.0, 2.0], [3.0, 5.0]]);
            var pie = Chart.Pie<int, string, string>([1, 2]);
            Figure.Grid(2, Figure.From(dots).WithTitle("Dots").WithLabels(y: "y"),
                Figure.From(surface), Figure.From(pie), Media.Test1.Plot())
            """,
            """
            using Plotly.NET;
            using Plotly.NET.LayoutObjects;
            using Plotly.NET.TraceObjects;
            GenericChart heat = Chart.Heatmap<double, double, double, string>([[1.0, 2.0], [3.0, 5.0]]);
            display(heat);
            display(Frame.FromRecords([new { x = 1 }]));
            var line = Chart.Line<double, double, string>([0.0, 1.0], [2.0, 3.0]);
            Figure.Row(Figure.From(heat).WithTitle("Heat"),
                Figure.From(Chart.Grid([line, dots], 1, 2)).WithLabels(x: "mine"))
            """,
        ];
        List<Cell> cells = [];
        foreach (var source in sources) cells.Add(new Cell("code", source, await own.RunAsync(source)));

        var notebook = new NotebookFile("plotly.ipynb", cells);
        Assert.True(notebook.Error is null, notebook.Error);
        Assert.Equal(3, await Browser.AssertDrawsAsync(NotebookPage.Render(notebook)));
    }

    [Fact]
    public async Task A_table_says_how_to_see_all_rows_and_that_works()
    {
        const string Table = "Enumerable.Range(0, 60).ToOrdinalSeries()";
        var advice = (await kernel.RunAsync(Table)).Text.Split("<code>")[1].Split("</code>")[0];
        var html = (await kernel.RunAsync($"{advice} display({Table}); Notebook.TableLimit = 24;")).Text;
        Assert.Equal(60, html.Split("<td>").Length - 1);
    }

    [Fact]
    public async Task Warnings_stand_beside_the_figure()
    {
        var html =
            (await kernel.RunAsync("Simulation.Plan(Media.Test1, Controls.Tents(31).Shifted(32, 1), cell: 0.03)")).Text;

        Assert.Contains("bc-figure", html);
        Assert.Matches("<b>Warning:</b> [^<]*coarse", html);
    }

    [Fact]
    public async Task Shot_records_show_a_slider_their_size_and_their_warnings()
    {
        var html = (await kernel.RunAsync(
            "ShotRecords.Simulate(Media.Test1, Spread.Over(Aperture.Unit, 1, 1, 5), Top.Free, cell: 0.05)")).Text;

        Assert.Contains("bc-sliders", html);
        Assert.Matches("<p>5 shots at [^<]*</p>.*<b>Warning:</b> [^<]*coarse", html);
    }

    [Fact]
    public async Task A_large_frame_is_a_small_table_whose_text_stays_text()
    {
        var html = (await kernel.RunAsync("""
            Frame.FromRecords(Enumerable.Range(0, 5000).Select(i => new { third = i / 3.0, note = "<img>" }))
            """)).Text;

        Assert.Contains("<td>0.33333</td><td>&lt;img&gt;</td>", html);
        Assert.Contains("<th>4999</th>", html);
        Assert.Contains("5000 rows × 2 columns", html);
        Assert.InRange(html.Length, 1, 5000);
    }

    [Fact]
    public async Task A_series_leaves_missing_values_blank() => Assert.Contains(
        "<tr><th>0</th><td>2.5</td></tr><tr><th>1</th><td></td></tr>",
        (await kernel.RunAsync("new[] { 2.5, double.NaN }.ToOrdinalSeries()")).Text);

    [Fact]
    public async Task A_large_matrix_shows_its_corners() =>
        Assert.InRange((await kernel.RunAsync("Matrix<double>.Build.DenseIdentity(500)")).Text.Length, 100, 3000);

    [Fact]
    public async Task Work_that_ends_at_once_shows_no_progress() =>
        Assert.Empty((await kernel.RunAsync("""WorkStatus.DefaultObserver.Report(new("Quick", 1));""")).History);

    [Fact]
    public async Task Long_work_shows_throttled_progress_and_a_preview_from_any_thread_and_then_clears_them()
    {
        var result = await kernel.RunAsync($$"""
            var preview = Figure.From({{OwnChart}});
            WorkStatus.DefaultObserver.Report(new("Start", 0));
            await Task.Delay(700);
            Parallel.For(0, 10_000, i => WorkStatus.DefaultObserver.Report(new("<Stage>", 0.5, "detail", preview)));
            """);

        Assert.Contains(result.History,
            output => output.Text.Contains("value=\"0.500\"></progress> &lt;Stage&gt;: detail"));
        Assert.Contains(result.History, output => output.Text.Contains("bc-figure"));
        Assert.InRange(result.History.Count, 4, 100);
        Assert.Equal("", result.Text);
    }
}
