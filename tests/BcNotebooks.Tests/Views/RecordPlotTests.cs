using BcNotebooks.Views;
using MathNet.Numerics.LinearAlgebra;

namespace BcNotebooks.Tests.Views;

public sealed class RecordPlotTests
{
    [Fact]
    public void The_slider_starts_at_the_middle_shot_and_one_shot_stands_still()
    {
        var records = Records(5, 4, _ => [0, 100, 200, 300, 400], (source, _, _) => source);
        var raster = records.Plot().Panels[0].Raster!;
        Assert.Equal([0, 100, 200, 300, 400], raster.Variants.Select(rows => rows[0][0]));
        Assert.Equal(200, raster.Rows[0][0]);
        Assert.Equal("Shot 1, source at x¹ = 100, colours clipped", records.Plot(1).Panels[0].Title);
        Assert.DoesNotContain("bc-sliders", records.Plot(1).ToFragment());
        Fixtures.AssertRefused(() => records.Plot(5), "shot", "0 to 4");
    }

    [Fact]
    public void Moving_receivers_are_drawn_at_their_offsets_and_gaps_stay_empty()
    {
        var records = Records(3, 4, source => [source + 10, source + 20, source + 30, source + 70],
            (source, x, _) => x - source);
        var panel = records.Plot().Panels[0];
        Assert.StartsWith("receiver − source", panel.X.Label);
        Assert.Equal([10, 20, 30, 40, 50, 60, 70], panel.Raster!.X);
        Assert.All(panel.Raster.Variants, rows => Assert.Equal([10, 20, 30, 30, double.NaN, 70, 70], rows[0]));
        Assert.Equal((210, 270), records.Plot(2).Panels[0].XRange);
    }

    [Theory]
    [InlineData(60, 384, 512, 1e-20)]
    [InlineData(60, 100, 130, 1)]
    [InlineData(2, 1, 1, 0)]
    public void Records_of_any_size_make_a_small_figure_that_keeps_short_waves(
        int shots, int receivers, int samples, double gain)
    {
        var figure = Records(shots, samples, _ => Numbers.Spaced(0, 6000, receivers),
            (_, x, n) => gain * (n % 2 == 0 ? 1 : -1) * (2 + Math.Sin(x))).Plot();
        Assert.InRange(figure.ToFragment().Length, 1, 1_200_000);
        Assert.All(figure.Panels[0].Raster!.Rows[0],
            value => Assert.InRange(Math.Abs(value), 0.99 * gain, 3.01 * gain));
    }

    [Fact]
    public void A_matrix_is_drawn_with_its_rows_across()
    {
        var traces = Matrix<double>.Build.DenseOfRowArrays([1, 2, 3], [4, 5, 6]);
        var panel = RecordPlots.Picture(new(0, [5, 7], traces), new(0, 0.1, 3), ring: null, "Echoes", "δu");
        Assert.Equal([[1, 4], [2, 5], [3, 6]], panel.Raster!.Rows);
        Assert.Equal((0.2, 0), panel.YRange);
    }

    private static ShotRecords Records(int shots, int samples, Func<double, double[]> line,
        Func<double, double, int, double> wave) =>
        new(from source in Numbers.Spaced(0, 100 * (shots - 1), shots)
            let x = line(source)
            select new Gather(source, x,
                Matrix<double>.Build.Dense(x.Length, samples, (r, n) => wave(source, x[r], n))),
            new(0, 0.004, samples));
}
