using static BcNotebooks.Views.Numbers;

namespace BcNotebooks.Views;

/// <summary>Figures of a direct result from shot records beside a brief fit of their traces.</summary>
public static class SecondOpinionPlots
{
    /// <summary>The direct result beside the brief fit, both with the axes and the colours of the fit.</summary>
    public static Figure Plot(this SecondOpinion opinion)
    {
        // A wild direct result would leave the fit tiny, and in one colour. The colours reach a little beyond the fit.
        var fitted = opinion.Speed.Speed;
        var (slowest, fastest) = Extent(fitted.Values.ToRowArrays());
        var ring = opinion.Speed.Ring;
        var (low, high) = ring is null ? (0.95 * slowest, 1.1 * fastest) : (0.99 * slowest, 1.01 * fastest);
        var direct = Field.From("speed", fitted.X1, fitted.X2, opinion.Direct.At);
        return Figure.Row(direct.Plot().WithTitle("Direct result"), fitted.Plot().WithTitle("Brief fit of the traces"))
            .WithRing(ring).WithColorRange(low, high);
    }

    /// <summary>
    /// The echoes of the middle shot in the band of the fit: as recorded, and as simulated in each of the two speeds.
    /// </summary>
    public static Figure PlotGathers(this SecondOpinion opinion)
    {
        var (times, recorded, ofDirect, ofFit) = opinion.Gathers(CancellationToken.None);
        Panel[] panels =
        [
            Draw(recorded, "Recorded echoes"),
            Draw(ofDirect, "Simulated in the direct result"),
            Draw(ofFit, "Simulated in the brief fit"),
        ];
        var (min, max) = panels[0].Raster!.ColorRange();
        return new Figure(panels).WithColorRange(min, max);

        Panel Draw(Gather shot, string title) => RecordPlots.Picture(shot, times, opinion.Speed.Ring, title, "echo");
    }

    internal static Section Section(SecondOpinion opinion)
    {
        bool isInRing = opinion.Speed.Ring is not null;
        string weakness = isInRing ? "and blurs edges" : "above all at the bottom and the sides";
        string region = isInRing ? "annulus" : "core";
        string judgement = opinion.Agrees ? "which that roughness explains" : "which is too much";
        return new Section("Second opinion")
            .WithFigure(opinion.Plot(),
                $"The brief fit starts from {opinion.Start}, and owes nothing to the conversion or to the direct "
                + $"result. It is rough, {weakness}. "
                + $"In the {region} the two differ by {Percent(100 * opinion.Distance)}, {judgement}.")
            .WithFigure(opinion.PlotGathers(),
                "The middle shot less its direct wave, in the low band that was fitted. A speed that is right returns "
                + "the echoes at the recorded times. Colours are clipped.");
    }
}
