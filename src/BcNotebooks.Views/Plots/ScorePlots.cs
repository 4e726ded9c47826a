namespace BcNotebooks.Views;

/// <summary>A result against the truth.</summary>
public static class ScorePlots
{
    /// <summary>True and recovered speed, the relative error with the score, and a profile.</summary>
    public static Figure Plot(this Score score) => Figure.Grid(2, score.PlotSpeeds(), score.PlotError(), score.PlotProfile());

    /// <summary>The true speed beside the recovered one, on one colour scale.</summary>
    public static Figure PlotSpeeds(this Score score) => Figure
        .Row(TrueSpeed(score), score.Recovered.Plot())
        .WithSharedColors();

    /// <summary>The signed relative error, with the outline of the core. The largest 2 % of the errors saturate.</summary>
    public static Figure PlotError(this Score score) => new Figure(Panel.Map(
        $"Error: {CoreName(score)} median {Numbers.Percent(score.Core.Median)}, "
            + $"90th percentile {Numbers.Percent(score.Core.P90)}",
        MapPlots.Sample(score.Error, ColorScale.Diverging).Clipped(0.98) with { Label = "relative error [%]" },
        score.Recovered.Ring is { } ring ? AnnulusOutline(ring) : CoreOutline(score))).Around(score.Recovered.Ring);

    /// <summary>
    /// True and recovered speed down the vertical line at x¹, by default the middle of the aperture or of the ring.
    /// </summary>
    public static Figure PlotProfile(this Score score, double? x1 = null)
    {
        var ring = score.Recovered.Ring;
        var (at, x2) = (x1 ?? ring?.CenterX1 ?? score.Recovered.Aperture.Center, score.Truth.X2.ToArray());
        var medium = ring is null ? score.Medium : score.Medium.InWater(ring);
        double[] truth = Array.ConvertAll(x2, z => medium.SpeedAt(at, z));
        double[] found = Array.ConvertAll(x2, z => score.Recovered.At(at, z));
        var (slowest, fastest) = Numbers.Extent(truth, found);
        var margin = 0.05 * (fastest - slowest) + 0.005 * fastest;
        Curve[] curves = [new("true", truth, x2, CurveStyle.Dashed, Palette.Ink), new("recovered", found, x2)];
        return Figure.Lines(Labels.Speed, Labels.X2, curves)
            .WithRange((slowest - margin, fastest + margin), (x2[^1], x2[0]))
            .WithTitle($"Profile at x¹ = {Numbers.Text(Math.Abs(at) < 1e-6 * score.Recovered.Size ? 0 : at)}");
    }

    internal static Figure TrueSpeed(Score score) =>
        (score.Recovered.Ring?.Cut(score.Truth) ?? score.Truth).Plot()
            .WithTitle($"True speed: {score.Medium.Name}").Around(score.Recovered.Ring);

    /// <summary>The core of a ring is an annulus.</summary>
    internal static string CoreName(Score score) => score.Center is null ? "core" : "annulus";

    /// <summary>The regions of a score, for a table.</summary>
    internal static (string Name, ErrorStatistics Errors)[] Regions(Score score) => score.Center is null
        ? [("Core", score.Core), ("Tube", score.Tube), ("Covered grid nodes", score.Covered)]
        : [("Annulus", score.Core), ("Centre", score.Center), ("Covered grid nodes", score.Covered)];

    private static Curve AnnulusOutline(Ring ring) => Curve.Bundle("annulus",
        [RingPlots.Circle(ring, Bath.InnerEdgeOfCore), RingPlots.Circle(ring, Bath.OuterEdgeOfCore)], color: Palette.Ink);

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
