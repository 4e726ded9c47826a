namespace BcNotebooks.Views;

/// <summary>Which parts of a result to believe.</summary>
public static class TrustPlots
{
    /// <summary>The error estimates at which a map starts to fade, and at which it is palest.</summary>
    internal const double Trusted = 0.1, Untrusted = 0.3;

    /// <summary>The relative error to expect, in percent. The largest 2 % of the values saturate.</summary>
    public static Figure PlotErrorEstimate(this SpeedMap speed)
    {
        var estimate = speed.ErrorEstimate ?? throw new InputException(
            "This speed map has no error estimate. Take the speed of Reconstruction.From(survey), which has one.");
        var percent = estimate.Map("estimated error [%]", fraction => 100 * fraction);
        return new(Panel.Map("Error estimate, from the data alone",
            MapPlots.Sample(percent, ColorScale.Magnitude).Clipped(0.98)));
    }

    internal static Figure Faded(string title, Field values, Field? estimate)
    {
        var raster = MapPlots.Sample(values).Trimmed();
        if (estimate is null || !estimate.Values.Exists(error => error > Trusted)) return new(Panel.Map(title, raster));
        var veil = estimate.Map("", error => Math.Clamp((error - Trusted) / (Untrusted - Trusted), 0, 1));
        return new(Panel.Map($"{title}, paler where less certain", raster with { Veil = MapPlots.Sample(veil).Rows }));
    }
}
