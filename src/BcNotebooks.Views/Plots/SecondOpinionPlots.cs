using static BcNotebooks.Views.Numbers;

namespace BcNotebooks.Views;

/// <summary>A direct result beside a brief fit of the traces.</summary>
public static class SecondOpinionPlots
{
    /// <summary>Both speeds, with the axes and the colours of the fit.</summary>
    public static Figure Plot(this SecondOpinion opinion)
    {
        // A wild direct result would leave the fit tiny, and in one colour.
        var fitted = opinion.Speed.Speed;
        var (slowest, fastest) = Extent(fitted.Values.ToRowArrays());
        var ring = opinion.Speed.Ring;
        var (low, high) = ring is null ? (0.95 * slowest, 1.1 * fastest) : (0.99 * slowest, 1.01 * fastest);
        var direct = Field.From("speed", fitted.X1, fitted.X2, opinion.Direct.At);
        return Figure.Row(direct.Plot().WithTitle("Direct result"), fitted.Plot().WithTitle("Brief fit of the traces"))
            .Around(ring).WithColorRange(low, high);
    }

    /// <summary>
    /// The echoes of the middle shot in the band of the fit: as recorded, and as simulated in each of the two speeds.
    /// </summary>
    public static Figure PlotGathers(this SecondOpinion opinion)
    {
        var (times, recorded, ofDirect, ofFit) = opinion.Gathers(CancellationToken.None);
        var first = Panel(recorded, "Recorded echoes");
        var (min, max) = first.Raster!.Range!.Value;
        return new Figure(first, Panel(ofDirect, "Simulated in the direct result"), Panel(ofFit, "Simulated in the brief fit"))
            .WithColorRange(min, max);

        Panel Panel(Gather gather, string title) => RecordPlots.Picture(gather, times, opinion.Speed.Ring, title, "echo");
    }

    internal static Section Section(SecondOpinion opinion) => new Section("Second opinion")
        .WithFigure(opinion.Plot(),
            $"The brief fit starts from {opinion.Start}, and owes nothing to the conversion or to the direct result. "
            + $"It is rough, {(opinion.Speed.Ring is null ? "above all at the bottom and the sides" : "and blurs edges")}. "
            + $"In the {(opinion.Speed.Ring is null ? "core" : "annulus")} the two differ by {Percent(100 * opinion.Distance)}, "
            + (opinion.Agrees ? "which that roughness explains." : "which is too much."))
        .WithFigure(opinion.PlotGathers(),
            "The middle shot less its direct wave, in the low band that was fitted. A speed that is right returns the echoes "
            + "at the recorded times. Colours are clipped.");
}
