namespace BcNotebooks.Views;

/// <summary>Figures of what the preparation did to a survey.</summary>
public static class PreparationPlots
{
    /// <summary>
    /// The responses of all shapes added up, as measured and as prepared, so that a change to any of them shows. A
    /// survey that was left as it is gets one panel.
    /// </summary>
    public static Figure Plot(this PreparedSurvey prepared)
    {
        if (prepared.Applied == Repairs.None)
            return new(Sum(prepared.Measured, "All shapes at once, left as measured"));
        var after = Sum(prepared.Survey, "As prepared");
        var (min, max) = after.Raster!.ColorRange();
        return new Figure(Sum(prepared.Measured, "All shapes at once, as measured"), after)
            .WithRange(x: (prepared.Survey.Receivers.Start, prepared.Survey.Receivers.End)).WithColorRange(min, max);
    }

    private static Panel Sum(Survey survey, string title)
    {
        double[] sum = new double[survey.Samples[0].Length], response = new double[sum.Length];
        foreach (float[] samples in survey.Samples)
        {
            Simd.Widen(samples, response);
            Simd.AddScaled(sum, 1, response);
        }
        return SurveyPlots.Picture(survey, index => sum[index], title);
    }
}
