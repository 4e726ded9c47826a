namespace BcNotebooks.Views;

/// <summary>Figures of a result against the true medium.</summary>
public static class ScorePlots
{
    /// <summary>The true and the recovered speed, the relative error with the score, and a profile.</summary>
    public static Figure Plot(this Score score) =>
        Figure.Grid(2, score.PlotSpeeds(), score.PlotError(), score.PlotProfile());

    /// <summary>The true speed beside the recovered one, on one colour scale.</summary>
    public static Figure PlotSpeeds(this Score score) =>
        Figure.Row(TrueSpeed(score), score.Recovered.Plot()).WithSharedColors();

    /// <summary>
    /// The signed relative error, with the outline of the core. The largest 2 % of the errors take the end colours.
    /// </summary>
    public static Figure PlotError(this Score score)
    {
        var ring = score.Recovered.Ring;
        string title = $"Error: {CoreName(score)} {InWords(score.Core)}";
        var errors = MapPlots.Sample(score.Error, ColorScale.Diverging).Clipped(quantile: 0.98);
        var outline = ring is null ? CoreOutline(score) : AnnulusOutline(ring);
        return new Figure(Panel.Map(title, errors with { Label = "relative error [%]" }, outline)).WithRing(ring);
    }

    /// <summary>
    /// True and recovered speed down the vertical line at x¹, by default the middle of the aperture or of the ring.
    /// </summary>
    public static Figure PlotProfile(this Score score, double? x1 = null)
    {
        var ring = score.Recovered.Ring;
        double at = x1 ?? ring?.CenterX1 ?? score.Recovered.Aperture.Center;
        var medium = ring is null ? score.Medium : score.Medium.InWater(ring);
        double[] x2 = score.Truth.X2.ToArray();
        double[] truth = Array.ConvertAll(x2, z => medium.SpeedAt(at, z));
        double[] found = Array.ConvertAll(x2, z => score.Recovered.At(at, z));
        Curve[] curves = [new("true", truth, x2, CurveStyle.Dashed, Palette.Ink), new("recovered", found, x2)];

        // The second term gives a constant speed a range too.
        var (slowest, fastest) = Numbers.Extent(truth, found);
        double margin = 0.05 * (fastest - slowest) + 0.005 * fastest;
        return Figure.Lines(Labels.Speed, Labels.X2, curves)
            .WithRange((slowest - margin, fastest + margin), (x2[^1], x2[0]))
            .WithTitle($"Profile at x¹ = {Numbers.Position(at, score.Recovered.Size)}");
    }

    internal static Figure TrueSpeed(Score score)
    {
        var ring = score.Recovered.Ring;
        var speed = ring?.Cut(score.Truth) ?? score.Truth;
        return speed.Plot().WithTitle($"True speed: {score.Medium.Name}").WithRing(ring);
    }

    internal static string InWords(ErrorStatistics errors) =>
        $"median {Numbers.Percent(errors.Median)}, 90th percentile {Numbers.Percent(errors.P90)}";

    /// <summary>What to call the core, which in a ring is an annulus.</summary>
    internal static string CoreName(Score score) => score.Center is null ? "core" : "annulus";

    /// <summary>The regions of a score, for a table.</summary>
    internal static (string Name, ErrorStatistics Errors)[] Regions(Score score) => score.Center is null
        ? [("Core", score.Core), ("Tube", score.Tube), ("Covered grid nodes", score.Covered)]
        : [("Annulus", score.Core), ("Centre", score.Center), ("Covered grid nodes", score.Covered)];

    private static Curve AnnulusOutline(Ring ring)
    {
        Curve[] edges = [RingPlots.Circle(ring, Bath.InnerEdgeOfCore), RingPlots.Circle(ring, Bath.OuterEdgeOfCore)];
        return Curve.Bundle("annulus", edges, color: Palette.Ink);
    }

    private static Curve CoreOutline(Score score)
    {
        // The core is a square array of points, listed front by front.
        var points = score.CorePoints.ToArray();
        var fronts = points.Chunk((int)Math.Sqrt(points.Length)).ToArray();
        (double, double)[] outline =
        [
            .. fronts[0], .. fronts.Select(front => front[^1]),
            .. fronts[^1].Reverse(), .. fronts.Reverse().Select(front => front[0]),
        ];
        return Curve.Through("core", outline, CurveStyle.Thin, Palette.Ink);
    }
}
