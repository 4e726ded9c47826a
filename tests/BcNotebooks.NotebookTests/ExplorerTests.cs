using BcNotebooks.Views;

namespace BcNotebooks.NotebookTests;

public class ExplorerTests
{
    private const string Pictures =
        "() => [...document.querySelectorAll('.hm image')].map(image => image.getAttribute('href'))";

    [Fact]
    public async Task Each_slider_redraws_the_page_with_the_values_of_its_reconstruction()
    {
        using var folder = new TempFolder();
        var survey = Survey.Simulate(Media.Test1, Controls.Tents(11).Shifted(12, 0.8));
        survey.Explore(Media.Test1, [1e-5, 1e-3, 0.1], [0.02, 0.1, 0.3]).WithUnits("", "").Save(folder["page.html"]);
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        await page.GotoAsync(new Uri(folder["page.html"]).AbsoluteUri);
        Assert.Equal(1, await browser.WaitForFiguresAsync(1));

        foreach (var (slider, key, alpha, width) in new[] { (0, "ArrowLeft", 1e-5, 0.1), (1, "ArrowRight", 1e-5, 0.3) })
        {
            var before = await page.EvaluateAsync<string[]>(Pictures);
            await page.Locator("input[type=range]").Nth(slider).PressAsync(key);
            await page.WaitForFunctionAsync($"first => ({Pictures})()[0] !== first", before[0]);

            var after = await page.EvaluateAsync<string[]>(Pictures);
            Assert.Equal([true, true, true, true, true], before.Zip(after, (old, now) => old != now));
            var expected = Reconstruction.From(survey, alpha, Smoothing.Constant(width));
            var median = Numbers.Percent(expected.CompareWith(Media.Test1).Core.Median);
            Assert.Contains($"median {median}", await page.Locator("[role=status]").TextContentAsync());
            var point = await page.EvaluateAsync<double[]>(
                "() => { const map = document.querySelector('.js-plotly-plot').data[3]; "
                + "return [map.x[30], map.y[20], map.z[20][30]]; }");
            Assert.Equal(expected.Speed.At(point[0], point[1]), point[2], tolerance: 1e-3);
        }
        Assert.Empty(browser.Problems);
    }

    [Fact]
    public async Task The_slider_of_shot_records_draws_the_gather_that_it_names()
    {
        using var folder = new TempFolder();
        var records = ShotRecords.Simulate(Media.Test1, Spread.Over(Aperture.Unit, 1, 1, sources: 5), Top.Rigid);
        records.Plot().Save(folder["page.html"]);
        await using var browser = await Browser.OpenAsync();
        var page = browser.Page;
        await page.GotoAsync(new Uri(folder["page.html"]).AbsoluteUri);
        Assert.Equal(1, await browser.WaitForFiguresAsync(1));

        var before = await page.EvaluateAsync<string[]>(Pictures);
        await page.Locator("input[type=range]").PressAsync("ArrowRight");
        await page.WaitForFunctionAsync($"first => ({Pictures})()[0] !== first", before[0]);

        Assert.Equal("Shot 3, source at x¹ = 0.5", await page.Locator("[role=status]").TextContentAsync());
        var drawn =
            await page.EvaluateAsync<double[]>("() => document.querySelector('.js-plotly-plot').data[0].z.flat()");
        var size = records.Plot().Panels[0].Raster!.ColorRange().Max;
        Assert.All(records.Plot(3).Panels[0].Raster!.Rows.SelectMany(row => row).Zip(drawn),
            pair => Assert.Equal(Math.Clamp(pair.First, -size, size), pair.Second, 0.03 * size));
        Assert.Empty(browser.Problems);
    }
}
