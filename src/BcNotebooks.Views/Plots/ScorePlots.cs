namespace BcNotebooks.Views;

/// <summary>A result against the truth.</summary>
public static class ScorePlots
{
    /// <summary>True and recovered speed, the relative error with the score, and a profile.</summary>
    public static Figure Plot(this Score score) => Figure.Grid(2, score.PlotSpeeds(), score.PlotError(), score.PlotProfile());

    /// <summary>The true speed beside the recovered one, on one colour scale.</summary>
    public static Figure PlotSpeeds(this Score score) => Figure
        .Row(score.Truth.Plot().WithTitle($"True speed: {score.Medium.Name}"), score.Recovered.Plot())
        .WithSharedColors();

    /// <summary>The signed relative error, with the outline of the core. The largest 2 % of the errors saturate.</summary>
    public static Figure PlotError(this Score score) => new(Panel.Map(
        $"Error: core median {Numbers.Percent(score.Core.Median)}, 90th percentile {Numbers.Percent(score.Core.P90)}",
        MapPlots.Sample(score.Error, ColorScale.Diverging).Clipped(0.98) with { Label = "relative error [%]" },
        CoreOutline(score)));

    /// <summary>True and recovered speed down the vertical line at x¹, by default the middle of the aperture.</summary>
    public static Figure PlotProfile(this Score score, double? x1 = null)
    {
        var (at, x2) = (x1 ?? score.Recovered.Aperture.Center, score.Truth.X2.ToArray());
        double[] truth = Array.ConvertAll(x2, z => score.Medium.SpeedAt(at, z));
        double[] found = Array.ConvertAll(x2, z => score.Recovered.At(at, z));
        var (slowest, fastest) = Numbers.Extent(truth, found);
        var margin = 0.05 * (fastest - slowest) + 0.005 * fastest;
        Curve[] curves = [new("true", truth, x2, CurveStyle.Dashed, Palette.Ink), new("recovered", found, x2)];
        return Figure.Lines(Labels.Speed, Labels.X2, curves)
            .WithRange((slowest - margin, fastest + margin), (x2[^1], x2[0]))
            .WithTitle($"Profile at x¹ = {Numbers.Text(at)}");
    }

    private static Curve CoreOutline(Score score)
    {
        // The core is a square array of points, listed front by front.
        var points = score.CorePoints.ToArray();
        var fronts = points.Chunk((int)Math.Sqrt(points.Length)).ToArray();
        (double X1, double X2)[] outline =
        [
            .. fronts[0], .. fronts.Select(front => front[^1]),
            .. fronts[^1].Reverse(), .. fronts.Reverse().Select(front => front[0]),
        ];
        return new("core", outline.Select(point => point.X1), outline.Select(point => point.X2), CurveStyle.Thin, Palette.Ink);
    }
}
