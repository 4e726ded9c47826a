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

    /// <summary>The signed relative error, with the outline of the core. The largest twentieth of the errors saturates.</summary>
    public static Figure PlotError(this Score score) => new(Panel.Map(
        $"Error: core median {Numbers.Text(score.Core.Median)} %, 90th percentile {Numbers.Text(score.Core.P90)} %",
        MapPlots.Sample(score.Error, ColorScale.Diverging).Clipped(0.95) with { Label = "relative error [%]" },
        CoreOutline(score)));

    /// <summary>True and recovered speed down the vertical line at x¹, by default the middle of the aperture.</summary>
    public static Figure PlotProfile(this Score score, double? x1 = null)
    {
        var (at, x2) = (x1 ?? score.Recovered.Aperture.Centre, score.Truth.X2.ToArray());
        return Figure.Lines(
            Labels.Speed, Labels.X2,
            new Curve("true", x2.Select(z => score.Medium.SpeedAt(at, z)), x2, CurveStyle.Dashed, Palette.Ink),
            new Curve("recovered", x2.Select(z => score.Recovered.At(at, z)), x2)).WithTitle($"Profile at x¹ = {Numbers.Text(at)}");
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
