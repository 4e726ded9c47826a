namespace BcNotebooks.Views;

/// <summary>Figures that show which parts of a result to believe.</summary>
public static class TrustPlots
{
    /// <summary>The error estimates above which a map is hatched, and cross-hatched.</summary>
    internal const double HatchedAbove = 0.1, CrossHatchedAbove = 0.3;

    /// <summary>The number of hatching lines along the longer side of a map.</summary>
    private const int HatchLines = 45;

    /// <summary>The relative error to expect, in percent. The largest 2 % of the values saturate.</summary>
    public static Figure PlotErrorEstimate(this SpeedMap speed)
    {
        var estimate = speed.ErrorEstimate ?? throw new InputException(
            "This speed map has no error estimate. Take the speed of Reconstruction.From(survey), which has one.");
        var percent = estimate.Map("estimated error [%]", fraction => 100 * fraction);
        var colours = MapPlots.Sample(percent, ColorScale.Magnitude).Clipped(quantile: 0.98);
        var panel = Panel.Map("Error estimate, from the data alone", colours);
        return new Figure(panel).WithRing(speed.Ring);
    }

    internal static string CaptionOfEstimate(SpeedMap speed) =>
        "The error estimate comes from the data alone; "
        + $"its median is {Numbers.Percent(100 * speed.MedianErrorEstimate)}.";

    /// <summary>The values in their true colours, under hatching where they are doubtful.</summary>
    internal static Figure Hatched(string title, Field values, Field? estimate)
    {
        var panel = Panel.Map(title, MapPlots.Sample(values).Trimmed());
        if (estimate is null) return new(panel);
        (double X1, double X2)[] points =
            [.. Strokes(estimate, HatchedAbove, slant: 1), .. Strokes(estimate, CrossHatchedAbove, slant: -1)];
        var name = $"error estimate above {Numbers.Text(100 * HatchedAbove)} %";
        var hatching = new Curve(
            name, points.Select(at => at.X1), points.Select(at => at.X2), CurveStyle.Thin, Palette.Coral)
        {
            IsHatching = true,
        };
        return new(points.Length == 0 ? panel : panel with { Curves = [hatching] });
    }

    /// <summary>
    /// The ends of the pieces of diagonal lines on which the estimate is above a level, each with a gap after it.
    /// </summary>
    private static IEnumerable<(double X1, double X2)> Strokes(Field estimate, double level, int slant)
    {
        double left = estimate.X1.Start, top = estimate.X2.Start;
        double width = estimate.X1.End - left, depth = top - estimate.X2.End;
        double spacing = Math.Max(width, depth) / HatchLines;
        var heights = Numbers.Spaced(top, estimate.X2.End, 2 * estimate.X2.Count);
        for (var offset = -depth; offset < width + depth; offset += spacing)
        {
            var line = Array.ConvertAll(heights, x2 => (X1: left + offset + slant * (x2 - top), X2: x2));
            for (var k = 0; k < line.Length; k++)
            {
                var first = k;
                while (k < line.Length && estimate.At(line[k].X1, line[k].X2) > level) k++;
                if (k - first < 2) continue;
                yield return line[first];
                yield return line[k - 1];
                yield return (double.NaN, double.NaN);
            }
        }
    }
}
