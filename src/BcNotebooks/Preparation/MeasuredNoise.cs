namespace BcNotebooks;

/// <summary>The noise that was found in a survey. All three numbers are zero for clean data.</summary>
/// <param name="Level">The survey's <see cref="Survey.NoiseLevel"/>.</param>
/// <param name="Harmful">The survey's <see cref="Survey.HarmfulNoise"/>.</param>
/// <param name="Density">
/// The standard deviation of that harmful noise in a sample, times √(dγ dt). It does not depend on the sampling.
/// </param>
internal readonly record struct MeasuredNoise(double Level, double Harmful, double Density)
{
    public static MeasuredNoise Of(Survey survey)
    {
        if (survey.HarmfulNoise == 0) return default;
        double deviation = survey.HarmfulNoise * Noise.RmsOnAperture(survey);
        return new(survey.NoiseLevel, survey.HarmfulNoise, deviation * RootOfSampleArea(survey));
    }

    /// <summary>Adds a white noise that is just as harmful to another survey, whatever its sampling.</summary>
    public Survey AddedTo(Survey survey, int seed) =>
        Density == 0 ? survey : Noise.Add(survey, Density / RootOfSampleArea(survey), seed, bandLimited: false);

    private static double RootOfSampleArea(Survey survey) => Math.Sqrt(survey.Receivers.Step * survey.Times.Step);
}
