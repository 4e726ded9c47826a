namespace BcNotebooks.Views;

/// <summary>The step from shot records to a survey.</summary>
public static class ConversionPlots
{
    /// <summary>The middle shot less its direct wave, beside the response to one shape that the echoes became.</summary>
    public static Figure Plot(this ConvertedShots converted) => Figure.Row(
        new(RecordPlots.Picture(converted.Echoes.Shot, converted.Echoes.Times, converted.Records.Ring,
            "Echoes of the middle shot", "wave u / gain")),
        converted.Survey.PlotResponse());

    internal static Section Section(ConvertedShots converted) => new Section("Shot records")
        .WithFigure(converted.Records.Plot(converted.Records.Gathers.Count / 2), $"One of {converted.Records}.")
        .WithFigure(converted.Plot(), converted.Records.Ring is null
            ? "The direct wave is taken out, and what is left is brought to evenly spaced nodes. Dividing by the wavelet and "
                + "undoing the echo of the top then gives what controls on x² = 0 would have recorded. Colours are clipped."
            : "The water scan is subtracted. Dividing by the wavelet and taking away the water outside the ring then gives what "
                + "controls on its circle would have recorded. Colours are clipped.")
        .WithTable(["Found and chosen"], converted.Findings.Except(converted.Warnings).Select(finding => new[] { finding }));
}
