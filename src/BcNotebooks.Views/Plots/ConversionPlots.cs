namespace BcNotebooks.Views;

/// <summary>Figures of the conversion from shot records to a survey.</summary>
public static class ConversionPlots
{
    /// <summary>
    /// The middle shot less its direct wave, beside the response to one shape in the survey that the shots became.
    /// </summary>
    public static Figure Plot(this ConvertedShots converted)
    {
        var (shot, times) = (converted.Echoes.Shot, converted.Echoes.Times);
        var echoes = RecordPlots.Picture(
            shot, times, converted.Records.Ring, "Echoes of the middle shot", "wave u / gain");
        return Figure.Row(new(echoes), converted.Survey.PlotResponse());
    }

    internal static Section Section(ConvertedShots converted)
    {
        var records = converted.Records;
        string method = records.Ring is null
            ? "The direct wave is taken out, and what is left is brought to evenly spaced nodes. Dividing by the "
                + "wavelet and undoing the echo of the top then gives what controls on x² = 0 would have recorded."
            : "The water scan is subtracted. Dividing by the wavelet and taking away the water outside the ring then "
                + "gives what controls on its circle would have recorded.";
        return new Section("Shot records")
            .WithFigure(records.Plot(records.Gathers.Count / 2), $"One of {records}.")
            .WithFigure(converted.Plot(), $"{method} Colours are clipped.")
            .WithList("Found and chosen", converted.Findings.Except(converted.Warnings));
    }
}
