namespace BcNotebooks;

/// <summary>What the maker of a survey knows of it, and its samples cannot show.</summary>
/// <param name="Noise">The level of a noise that was made reciprocal, in the measure of <see cref="Survey.HarmfulNoise"/>.</param>
/// <param name="Doubt">The relative error that may be hidden in the data at the greatest depth, although they fit a medium.</param>
/// <param name="RecordedBand">
/// If the echoes lack their low frequencies: the same data for a pulse that lacks them too, and so as a true response.
/// </param>
internal sealed record SurveyOrigin(double Noise = 0, double Doubt = 0, Survey? RecordedBand = null);
